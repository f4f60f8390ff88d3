"""Pictures of solutions and phases."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from phaseroots._equations.phase import PhaseFunction
from phaseroots._equations.solution import Solution
from phaseroots._equations.stretch import checked_stretch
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

__all__ = ["plot_phase", "plot_solution"]

# A solution is drawn in strips a few pixels wide; with more roots than this in one, the curve is a smear.
_STRIPS = 150
_MAX_ROOTS_A_STRIP = 2
_POINTS_A_STRIP = 48
# Oscillations are hard to see beside values this many times as large.
_MAX_GROWTH_SHOWN = 20


def _strip_values(solution: Solution, points: Floats, fast: NDArray[np.bool_]) -> Floats:
    """The envelope in the fast strips and y in the others, or NaN where it is too large to draw."""
    values = np.full(points.shape, np.nan)
    for row, t, too_fast in zip(values, points, fast, strict=True):
        with contextlib.suppress(OverflowError):
            row[:] = solution.envelope(t) if too_fast else solution(t)
    return np.where(np.abs(values) < LARGEST_DRAWN, values, np.nan)


def _frame_oscillations(axes: Axes, values: Floats, counts: NDArray[np.int64]) -> None:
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
    """Draws y and its roots over `interval`, or all of its own; where y is too fast to draw, its envelope."""
    if not isinstance(solution, Solution):
        raise TypeError(refusal("solution", solution, "a Solution, as solve returns"))
    whole = solution.interval
    lo, hi = whole if interval is None else sorted(checked_stretch("interval", interval, whole))
    edges = np.linspace(lo, hi, _STRIPS + 1)
    # Roots before each edge, of which the last counts those on it too.
    passed = solution.count(whole[0], edges)
    passed[0] -= solution.count(lo, lo)
    counts = np.diff(passed)
    # Averaging over neighbours keeps the picture from flickering between its two forms at the threshold.
    smoothed = np.convolve(np.pad(counts, 3, mode="edge"), np.ones(7) / 7, mode="valid")
    fast = (smoothed > _MAX_ROOTS_A_STRIP + 0.5) & (counts >= _MAX_ROOTS_A_STRIP)
    fast |= counts > 2 * _MAX_ROOTS_A_STRIP

    # Midpoints, because an end of the interval may be singular.
    offsets = (np.arange(_POINTS_A_STRIP) + 0.5) / _POINTS_A_STRIP
    points = edges[:-1, None] + np.diff(edges)[:, None] * offsets
    values = _strip_values(solution, points, fast).ravel()
    t, banded = points.ravel(), np.repeat(fast, _POINTS_A_STRIP)

    axes = labelled_axes(ax, f"Roots in [{lo:.12g}, {hi:.12g}]: {counts.sum():,}", "t", "y")
    if not fast.all():
        axes.plot(t, np.where(banded, np.nan, values), color="C0", linewidth=1, label="y")
    if fast.any():
        band = np.where(banded, values, np.nan)
        axes.fill_between(t, -band, band, color="C0", alpha=0.45, linewidth=0, label="envelope")
    roots = [solution.roots[passed[i] : passed[i + 1]] for i in np.flatnonzero(~fast & (counts > 0))]
    if roots:
        marks = np.concatenate(roots)
        size = 4 if len(marks) <= MAX_MARKS / 2 else 2
        axes.plot(marks, np.zeros_like(marks), "o", color="C1", markersize=size, label="roots")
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
