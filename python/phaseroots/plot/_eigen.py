"""Pictures of eigenvalue problems."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np

from phaseroots._eigen import ProlateZeros, SturmLiouville
from phaseroots._equations.solution import Solution
from phaseroots._equations.stretch import checked_stretch, finite_stretch
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots.plot._canvas import CURVE_POINTS, MAX_MARKS, labelled_axes
from phaseroots.plot._equations import plot_solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DEFAULT_LEVELS = 8
# The height of each eigenfunction, and the room above and below the levels, in mean gaps between them.
_HEIGHT = 0.4
_ROOM = 1.5


def _draw_function(
    axes: Axes, function: Solution, x: Floats, level: float, height: float, color: str
) -> None:
    """About its level; as its envelope, if it is too fast to draw."""
    x = x[(function.interval[0] < x) & (x < function.interval[1])]
    if not len(x):
        return
    fast = function.count(x[0], x[-1]) > MAX_MARKS
    y = function.envelope(x) if fast else function(x)
    y *= height / (np.abs(y).max() or 1)
    if fast:
        axes.fill_between(x, level - y, level + y, color=color, alpha=0.45, linewidth=0)
    else:
        axes.plot(x, level + y, color=color, linewidth=1.2)


def plot_levels(
    problem: SturmLiouville,
    indices: Iterable[SupportsIndex] | None = None,
    interval: tuple[float, float] | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draws the potential q / w, and each eigenfunction about the level of its eigenvalue.

    By default these are the first 8, with an infinite end cut where they have faded.
    """
    if not isinstance(problem, SturmLiouville):
        raise TypeError(refusal("problem", problem, "a SturmLiouville"))
    chosen: list[int] = []
    for k in range(min(len(problem), _DEFAULT_LEVELS)) if indices is None else indices:
        chosen.append(problem._position(k))
        if len(chosen) > MAX_MARKS:
            raise ValueError(refusal("indices", indices, f"at most {MAX_MARKS} indices"))
    if not chosen:
        raise ValueError("there is no eigenvalue to draw")
    levels, functions = problem.eigenvalues[chosen], [problem.eigenfunction(k) for k in chosen]
    if interval is None:
        stretches = np.array([finite_stretch(function) for function in functions])
        lo, hi = stretches.min(), stretches.max()
    else:
        lo, hi = sorted(checked_stretch("interval", interval, problem.interval))
    # Midpoints, because an end may be singular.
    x = lo + (hi - lo) * (np.arange(CURVE_POINTS) + 0.5) / CURVE_POINTS
    potential = np.array([problem._problem.potential(point) for point in x])

    gap = np.ptp(levels) / max(len(chosen) - 1, 1) or abs(levels[0]) or 1
    axes = labelled_axes(ax, f"Levels: {len(chosen)} of {len(problem):,}", "x", r"$\lambda$")
    axes.plot(x, potential, color="black", linewidth=1.5, label="q / w")
    axes.hlines(levels, lo, hi, colors="0.8", linewidth=0.6)
    for i, (level, function) in enumerate(zip(levels, functions, strict=True)):
        _draw_function(axes, function, x, level, _HEIGHT * gap, f"C{i % 10}")
    if math.isfinite(problem.continuum):
        axes.axhline(problem.continuum, color="0.3", linestyle=":", label="continuum")
    # The bottom of a well is shown, unless it is a pole or lies far below the levels.
    floor = max(np.nanmin([*potential, levels.min()]), levels.min() - _ROOM * gap)
    axes.set(xlim=(lo, hi), ylim=(floor - gap / 2, levels.max() + _ROOM * gap))
    axes.legend(loc="lower right", ncols=2, fontsize="small")
    return axes


def plot_prolate(zeros: ProlateZeros, *, ax: Axes | None = None) -> Axes:
    """Draws a prolate spheroidal wave function and its zeros."""
    if not isinstance(zeros, ProlateZeros):
        raise TypeError(refusal("zeros", zeros, "a ProlateZeros"))
    axes = plot_solution(zeros.function, ax=ax)
    axes.set(title=repr(zeros), xlabel="x")
    return axes
