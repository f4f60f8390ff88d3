"""Pictures of solutions and phases."""

from __future__ import annotations

import contextlib
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from phaseroots._equations.phase import PhaseFunction
from phaseroots._equations.solution import Solution
from phaseroots._equations.stretch import half_turns, is_complex, shown_stretch
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots.plot._canvas import (
    CURVE_POINTS,
    LARGEST_DRAWN,
    MAX_MARKS,
    labelled_axes,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A solution is drawn in strips a few pixels wide; with more roots than this in one, the curve is a smear.
_STRIPS = 150
_MAX_ROOTS_A_STRIP = 2
_POINTS_A_STRIP = 48
# Averaging the counts of this many strips keeps the picture from flickering between its two forms.
_SMOOTHED_STRIPS = 7
# Oscillations are hard to see beside values this many times as large.
_MAX_GROWTH_SHOWN = 20


def _fast_strips(counts: Floats) -> NDArray[np.bool_]:
    padded = np.pad(counts, _SMOOTHED_STRIPS // 2, mode="edge")
    smoothed = np.convolve(padded, np.ones(_SMOOTHED_STRIPS) / _SMOOTHED_STRIPS, mode="valid")
    crowded = (smoothed > _MAX_ROOTS_A_STRIP + 0.5) & (counts >= _MAX_ROOTS_A_STRIP)
    return np.asarray(crowded | (counts > 2 * _MAX_ROOTS_A_STRIP))


def _strip_values(solution: Solution, points: Floats, fast: NDArray[np.bool_]) -> NDArray[Any]:
    """The envelope in the fast strips and y in the others, or NaN where it is too large to draw."""
    missing = solution.y0 * math.nan
    values = np.full(points.shape, missing)
    for row, t, too_fast in zip(values, points, fast, strict=True):
        with contextlib.suppress(OverflowError):
            row[:] = solution.envelope(t) if too_fast else solution(t)
    with np.errstate(over="ignore"):
        return np.where(np.abs(values) < LARGEST_DRAWN, values, missing)


def _mark_roots(axes: Axes, solution: Solution, edges: Floats, fast: NDArray[np.bool_]) -> None:
    # Roots up to each edge, but for the first, whose own root belongs to the first strip.
    passed = solution.count(-math.inf, edges)
    passed[0] -= solution.count(edges[0], edges[0])
    roots = [solution.roots[passed[i] : passed[i + 1]] for i in np.flatnonzero(~fast & (np.diff(passed) > 0))]
    if roots:
        marks = np.concatenate(roots)
        size = 4 if len(marks) <= MAX_MARKS / 2 else 2
        axes.plot(marks, np.zeros_like(marks), "o", color="C1", markersize=size, label="roots")


def _frame_oscillations(axes: Axes, values: NDArray[Any], counts: Floats) -> None:
    """Lets growth in a barrier run off the picture, where it would flatten the oscillations."""
    sizes, with_roots = np.nan_to_num(np.abs(values)).max(axis=1), np.flatnonzero(counts)
    amplitude = sizes[with_roots[0] : with_roots[-1] + 1].max() if counts.sum() > 1 else 0
    if 0 < amplitude < sizes.max() / _MAX_GROWTH_SHOWN:
        axes.set_ylim(-2 * amplitude, 2 * amplitude)
    else:
        axes.margins(y=0.15)


def plot_solution(
    solution: Solution, interval: tuple[float, float] | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draws y and its roots over `interval`, or all of its own; where y is too fast to draw, its envelope.

    An infinite end is cut where y has faded. A complex y is drawn as its real and imaginary parts.
    """
    if not isinstance(solution, Solution):
        raise TypeError(refusal("solution", solution, "a Solution, as solve returns"))
    lo, hi = shown_stretch(solution, interval)
    edges = np.linspace(lo, hi, _STRIPS + 1)
    counts = half_turns(solution, edges)
    fast = _fast_strips(counts)

    # Midpoints, because an end of the interval may be singular.
    offsets = (np.arange(_POINTS_A_STRIP) + 0.5) / _POINTS_A_STRIP
    points = edges[:-1, None] + np.diff(edges)[:, None] * offsets
    values = _strip_values(solution, points, fast).ravel()
    t, banded = points.ravel(), np.repeat(fast, _POINTS_A_STRIP)

    where = f"[{lo:.12g}, {hi:.12g}]"
    if is_complex(solution):
        title, curves = f"A complex solution on {where}", {"Re y": values.real, "Im y": values.imag}
    else:
        title, curves = f"Roots in {where}: {solution.count(lo, hi):,}", {"y": values}
    axes = labelled_axes(ax, title, "t", "y")
    if not fast.all():
        for (label, curve), color in zip(curves.items(), ("C0", "C2"), strict=False):
            axes.plot(t, np.where(banded, np.nan, curve), color=color, linewidth=1, label=label)
    if fast.any():
        band = np.where(banded, values.real, np.nan)
        axes.fill_between(t, -band, band, color="C0", alpha=0.45, linewidth=0, label="envelope")
    if not is_complex(solution):
        _mark_roots(axes, solution, edges, fast)
    if np.isnan(values).any():
        across = axes.get_xaxis_transform()
        axes.fill_between(
            t, 0, 1, np.isnan(values).tolist(), transform=across, color="0.85", label="too large"
        )
    axes.set_xlim(lo, hi)
    _frame_oscillations(axes, values.reshape(points.shape), counts)
    axes.legend(loc="upper right", ncols=4, fontsize="small")
    return axes


def plot_phase(phase: PhaseFunction, *, ax: Axes | None = None) -> Axes:
    """Draws a phase, its derivative on a second scale, and a line where each panel ends."""
    if not isinstance(phase, PhaseFunction):
        raise TypeError(refusal("phase", phase, "a PhaseFunction, one of a Solution's phases"))
    edges = np.asarray(phase.breakpoints)
    panels = len(edges) - 1
    t = np.interp(np.linspace(0, panels, max(CURVE_POINTS, 8 * panels)), np.arange(panels + 1), edges)
    axes = labelled_axes(ax, f"Panels of the phase: {panels:,}", "t", r"$\alpha$")
    axes.vlines(edges, 0, 1, transform=axes.get_xaxis_transform(), colors="0.8", linewidth=0.6)
    axes.plot(t, phase.alpha(t), color="C0")
    axes.yaxis.label.set_color("C0")
    second = axes.twinx()
    second.semilogy(t, phase.alpha_prime(t), color="C1")
    second.set_ylabel(r"$\alpha'$", color="C1")
    return axes
