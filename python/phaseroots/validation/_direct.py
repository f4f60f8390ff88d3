"""A solution beside step-by-step integration of its equation, by SciPy's Runge-Kutta method of order 8."""

from __future__ import annotations

import math
import sys
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from phaseroots._equations.coefficient import Coefficient
from phaseroots._equations.solution import Solution
from phaseroots._equations.stretch import checked_stretch, finite_stretch, half_turns, is_complex
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots._support.extras import require
from phaseroots.validation._inputs import Function, coefficients, positive
from phaseroots.validation._report import Finding, Report, worst

EPSILON = sys.float_info.epsilon
# An oscillation takes about 35 steps, and a thousand steps take about a second.
DEFAULT_STEPS = 1000
MAX_STEPS = 30_000
MAX_ROOTS = 1000
# Integration ends once the solution has grown or shrunk by this factor, well before anything overflows.
MAX_GROWTH = 1e50
# The integrator's error a step, which is near the least that SciPy accepts.
_STEP_TOLERANCE = 1e-13
# At least this many steps cross a stretch, so that none jumps over a bump that solve is sure to find.
_LEAST_STEPS = 200
# A singular end is avoided by this share of the stretch.
_MARGIN = 1e-6
# The first step is sought among this many halvings of the stretch, which reach below its rounding.
_HALVINGS = 60
# A phase may be off by this many roundings of itself: the accuracy of solve's roots, with some to spare.
_PHASE_ROUNDINGS = 64


class _Path(NamedTuple):
    """y and y' at the integrator's steps, their local scales, and its interpolants of y / size."""

    t: Floats
    y: NDArray[Any]
    dy: NDArray[Any]
    amplitude: Floats
    frequency: Floats
    size: float
    interpolants: list[Any]

    def y_within(self, step: int, t: float) -> float:
        return self.size * float(self.interpolants[step](t)[0])


def _off_singularity(q: Coefficient, p: Coefficient, end: float, other: float) -> float:
    try:
        regular = all(math.isfinite(coefficient(np.array([end]))[0]) for coefficient in (q, p))
    except (ArithmeticError, ValueError):
        regular = False
    return end if regular else end + _MARGIN * (other - end)


def _time_scale(q: Coefficient, p: Coefficient, start: float, stop: float) -> float:
    """About the longest distance from `start` over which a solution changes by no more than its own size."""
    distances = (stop - start) * 2.0 ** np.arange(-_HALVINGS, 1)
    t = np.clip(start + distances, min(start, stop), max(start, stop))
    rates = np.maximum.accumulate(np.sqrt(np.abs(q(t))) + np.abs(p(t)))
    return float(np.abs(distances[max(int(np.sum(rates * np.abs(distances) <= 1)) - 1, 0)]))


def _integrate(
    q: Coefficient, p: Coefficient, start: float, stop: float, y0: complex, dy0: complex, steps: int
) -> _Path:
    """A second solution runs beside y, a quarter turn ahead. Together they give the size of y's errors."""

    def slopes(t: float, state: NDArray[Any]) -> list[complex]:
        point, (y, other, dy, other_slope) = np.array([t]), state.tolist()
        stiffness, damping = q(point).item(), p(point).item()
        return [dy, other_slope, -stiffness * y - damping * dy, -stiffness * other - damping * other_slope]

    scale = _time_scale(q, p, start, stop)
    size = math.hypot(abs(y0), abs(dy0) * scale)
    if size < sys.float_info.min:
        raise ValueError(
            f"the solution has underflowed at t = {start!r}; start the stretch where it is larger"
        )
    stepper = require("scipy.integrate", "validation").DOP853(
        slopes,
        start,
        np.array([y0, dy0.conjugate() * scale, dy0, -y0.conjugate() / scale]) / size,
        stop,
        first_step=min(scale / 10, abs(stop - start)),
        max_step=abs(stop - start) / _LEAST_STEPS,
        rtol=_STEP_TOLERANCE,
        atol=sys.float_info.min,
    )
    times, states, interpolants = [start], [stepper.y], []
    while stepper.status == "running" and len(times) <= steps:
        if stepper.step() or not 1 / MAX_GROWTH < np.abs(stepper.y * [1, 1, scale, scale]).max() < MAX_GROWTH:
            break
        times.append(stepper.t)
        states.append(stepper.y)
        interpolants.append(stepper.dense_output())
    if len(times) == 1:
        raise ValueError(f"direct integration cannot take a step from t = {start!r}; choose another stretch")

    t, (y, other, dy, other_slope) = np.array(times), size * np.array(states).T
    frequency = np.sqrt(np.abs(q(t))) + np.abs(p(t)) + 1 / abs(t[-1] - start)
    amplitude = np.hypot.reduce(np.abs([y, other, dy / frequency, other_slope / frequency])) / math.sqrt(2)
    return _Path(t, y, dy, amplitude, frequency, size, interpolants)


def _root_findings(solution: Solution, path: _Path, limits: Floats) -> list[Finding]:
    """Roots are counted between the first and last steps at which the sign of y is beyond doubt."""
    sure = np.flatnonzero(np.abs(path.y) > 2 * limits * path.amplitude)
    if len(sure) < 2:
        return []
    lo, hi = sorted(path.t[sure[[0, -1]]].tolist())
    crossings, claimed = np.count_nonzero(np.diff(np.sign(path.y[sure]))), solution.count(lo, hi)
    where = f"{claimed} roots, and {crossings} by integration"
    findings = [Finding("count", abs(claimed - int(crossings)), 0, where)]
    if 0 < claimed <= len(path.t):
        first = solution.count(solution.interval[0], hi) - claimed
        roots, direction = solution.roots[first : first + claimed], np.sign(path.t[-1] - path.t[0])
        steps = np.searchsorted(direction * path.t[1:-1], direction * roots)
        values = np.array([path.y_within(step, root) for step, root in zip(steps, roots, strict=True)])
        errors = values / path.amplitude[steps]
        findings.append(worst("roots", errors, limits[steps], lambda i: f"at index {first + i}"))
    return findings


def check_solution(
    solution: Solution,
    q: Function,
    *,
    p: Function | None = None,
    stretch: tuple[float, float] | None = None,
    tol: float = 1e-9,
) -> Report:
    """Checks a solution against direct integration of the `q` and `p` of its equation. Needs SciPy.

    By default the integration starts from the initial values at t0 and lasts for about 50 roots at most.
    With `stretch=(start, stop)`, of up to 1000 roots in either direction, it starts from the solution's own
    values. The findings are "y" and "derivative", beside their local amplitudes; the "count" of roots; and y
    at the "roots". A complex solution has only the first two. Each passes if it is at most `tol`, plus what
    the rounding of a large phase explains.
    """
    if not isinstance(solution, Solution):
        raise TypeError(refusal("solution", solution, "a Solution, as solve returns"))
    whole = finite_stretch(solution)
    tol, (q, p), t0 = positive("tol", tol), coefficients(q, p, whole), solution.t0
    if stretch is None:
        start, stop = t0, max(whole, key=lambda end: abs(end - t0))
    else:
        start, stop = checked_stretch("stretch", stretch, solution.interval)
        if (roots := round(half_turns(solution, np.sort([start, stop]))[0])) > MAX_ROOTS:
            raise ValueError(
                refusal("stretch", stretch, f"a range with at most {MAX_ROOTS} roots, not {roots}")
            )

    with np.errstate(all="ignore"):
        start, stop = _off_singularity(q, p, start, stop), _off_singularity(q, p, stop, start)
        y0, dy0 = solution(start).item(), solution.derivative(start).item()
        path = _integrate(q, p, start, stop, y0, dy0, DEFAULT_STEPS if stretch is None else MAX_STEPS)

    t = path.t
    passed = half_turns(solution, np.sort([t0, t[0], t[-1]])).sum()
    limits = tol + _PHASE_ROUNDINGS * EPSILON * (math.pi * passed + path.frequency * np.abs(t))

    def at(i: int) -> str:
        return f"at t = {t[i]:.12g}"

    findings = (
        worst("y", (solution(t) - path.y) / path.amplitude, limits, at),
        worst("derivative", (solution.derivative(t) - path.dy) / path.frequency / path.amplitude, limits, at),
        *([] if is_complex(solution) else _root_findings(solution, path, limits)),
    )
    note = f"Integrated from t = {start:.12g} to {t[-1]:.12g} in {len(t) - 1} steps."
    if stretch is not None and t[-1] != stop:
        raise ValueError(
            refusal("stretch", stretch, f"one that direct integration can finish; it ends at {t[-1]}")
        )
    return Report("The solution against direct integration", findings, (note,))
