"""Whether a phase solves Kummer's equation on each panel, and whether its panels join."""

from __future__ import annotations

import sys
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from phaseroots._equations.coefficient import Coefficient
from phaseroots._equations.phase import PhaseFunction
from phaseroots._support.arguments import refusal
from phaseroots.validation._inputs import Function, coefficients, positive
from phaseroots.validation._report import Finding, Report, worst

EPSILON = sys.float_info.epsilon
# Differentiating twice magnifies rounding most at a panel's ends, so the residual is taken inside.
_INNER = 0.9
# A panel that spans fewer doubles than this has too few to sample it at.
_LEAST_DOUBLES = 10_000
# The rounding of t is multiplied by about this, the steepness of a coefficient that one panel resolves.
_STEEPNESS = 100


class _Panel(NamedTuple):
    """One panel's errors, all relative, and what it gives for beta and beta'/beta at its two ends."""

    lo: float
    hi: float
    residual: float
    integral: float
    inverse: float
    frequency: tuple[float, float]
    log_slope: tuple[float, float]


def _examine(
    phase: PhaseFunction, q: Coefficient, p: Coefficient, lo: float, hi: float, order: int
) -> _Panel:
    """Everything is in the panel's own variable x, from -1 to 1, and refitted from the public methods."""
    half = hi / 2 - lo / 2
    t = lo + half * (1 + chebyshev.chebpts1(order))
    x = (t - lo) / half - 1
    frequency, damping = phase.alpha_prime(t) * half, p(t) * half
    series, damping_series = np.linalg.solve(chebyshev.chebvander(x, order - 1), np.c_[frequency, damping]).T
    log_slope, bend = (chebyshev.chebval(x, chebyshev.chebder(series, m)) / frequency for m in (1, 2))

    # β² = Q - β''/(2β) + (3/4)(β'/β)², with β = alpha' and Q = q - p²/4 - p'/2.
    damping_slope = chebyshev.chebval(x, chebyshev.chebder(damping_series))
    terms = [
        q(t) * half * half,
        -(damping**2) / 4,
        -damping_slope / 2,
        -bend / 2,
        0.75 * log_slope**2,
        -(frequency**2),
    ]
    residual = np.abs(sum(terms)) / (1 + np.abs(terms).sum(axis=0))

    alpha, start = phase.alpha(t), phase.alpha(lo)
    integral = start + chebyshev.chebval(x, chebyshev.chebint(series, lbnd=-1))
    size = integral[-1] + frequency.max() * np.abs(t).max() / half * EPSILON
    at_ends = chebyshev.chebval([-1.0, 1.0], series)
    return _Panel(
        lo,
        hi,
        residual[np.abs(x) < _INNER].max(),
        np.abs(alpha - integral).max() / size,
        (np.abs(phase.inverse(alpha) - t) / half * frequency).max() / size,
        tuple(at_ends / half),
        tuple(chebyshev.chebval([-1.0, 1.0], chebyshev.chebder(series)) / at_ends / half),
    )


def _jump(left: _Panel, right: _Panel) -> float:
    """Of beta and beta' where two panels meet, each beside what the narrower panel can resolve."""
    rate = right.frequency[0] + 2 / min(left.hi - left.lo, right.hi - right.lo)
    return max(
        abs(left.frequency[1] / right.frequency[0] - 1), abs(left.log_slope[1] - right.log_slope[0]) / rate
    )


def check_phase(phase: PhaseFunction, q: Function, *, p: Function | None = None, tol: float = 1e-9) -> Report:
    """Checks one of a solution's `phases` against the `q` and `p` of its equation.

    The findings are "residual", of Kummer's equation beside the size of its terms; "joins", the jumps of
    alpha' and alpha'' between panels; "alpha", against the integral of alpha'; and "inverse". Each passes if
    it is at most `tol`, plus what the rounding of t explains on a narrow panel. If every panel is too narrow
    to sample, the report fails with the one finding "unchecked panels".
    """
    if not isinstance(phase, PhaseFunction):
        raise TypeError(refusal("phase", phase, "a PhaseFunction, one of a Solution's phases"))
    tol, (q, p), edges = positive("tol", tol), coefficients(q, p, phase.interval), phase.breakpoints.tolist()
    order = phase.alpha_table.shape[1]
    wide = [(lo, hi) for lo, hi in pairwise(edges) if hi - lo > _LEAST_DOUBLES * np.spacing(max(-lo, hi))]
    with np.errstate(all="ignore"):
        panels = [_examine(phase, q, p, lo, hi, order) for lo, hi in wide]
    title = "Kummer's equation for the phase on [{:g}, {:g}]".format(*phase.interval)
    notes = (f"Checked {len(panels)} of {len(edges) - 1} panels.",)
    if not panels:
        where = f"all are narrower than {_LEAST_DOUBLES} doubles, so nothing is known"
        return Report(title, (Finding("unchecked panels", len(edges) - 1, 0, where),), notes)

    limits = [tol + _STEEPNESS * EPSILON * max(-lo, hi) / (hi - lo) for lo, hi in wide]
    joins = [0.0, *(_jump(a, b) if a.hi == b.lo else 0.0 for a, b in pairwise(panels))]

    def on_panel(i: int) -> str:
        return "on [{:g}, {:g}]".format(*wide[i])

    findings = (
        worst("residual", [panel.residual for panel in panels], limits, on_panel),
        worst("joins", joins, tol, lambda i: f"at t = {wide[i][0]:g}"),
        worst("alpha", [panel.integral for panel in panels], limits, on_panel),
        worst("inverse", [panel.inverse for panel in panels], limits, on_panel),
    )
    return Report(title, findings, notes)
