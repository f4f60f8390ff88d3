"""What all pictures share."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from phaseroots._support.buffers import Floats
from phaseroots._support.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More marks than this across a figure run together.
MAX_MARKS = 120
# Points of a smooth curve.
CURVE_POINTS = 1500
# Matplotlib's own arithmetic overflows on values much larger than this.
LARGEST_DRAWN = 1e300


def labelled_axes(ax: Axes | None, title: str, xlabel: str, ylabel: str) -> Axes:
    axes: Axes = ax or require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    axes.set(title=textwrap.fill(title, 60), xlabel=xlabel, ylabel=ylabel)
    return axes


def spread_indices(size: int) -> NDArray[np.int64]:
    """Every index of a short array; of a long one, an even spread and more towards both ends."""
    if size <= CURVE_POINTS:
        return np.arange(size, dtype=np.int64)
    even = np.linspace(0, size - 1, CURVE_POINTS).astype(np.int64)
    graded = np.geomspace(1, even[1], 50).astype(np.int64)
    return np.unique(np.concatenate([even, graded, size - 1 - graded]))


def stems(axes: Axes, x: Floats, y: Floats) -> None:
    (marks,) = axes.plot(x, y, "o", markersize=4)
    axes.vlines(x, 0, y, colors=marks.get_color(), linewidth=0.8)
    axes.axhline(0, color="0.5", linewidth=0.5)
