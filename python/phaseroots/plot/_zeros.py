"""The picture of a set of zeros."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from phaseroots._zeros.families import Zeros, checked_zeros, companion_of
from phaseroots.plot._canvas import (
    MAX_MARKS,
    labelled_axes,
    spread_indices,
    stems,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_zeros(zeros: Zeros, *, ax: Axes | None = None) -> Axes:
    """Draws the slope or the value at each zero; of many, only its size.

    The zeros of a cross product have neither, so it draws the gap from the zero before, or from 0.
    """
    companion = companion_of(checked_zeros(zeros))
    indices = spread_indices(len(zeros))
    roots = zeros.roots[indices]
    if companion is None:
        # Far out, neighbours differ by few ulp, so the gap is the mean since the last zero that is drawn.
        name, heights = "gap", np.diff(roots, prepend=0) / np.diff(indices, prepend=-1)
    else:
        name, heights = companion.removesuffix("s"), getattr(zeros, companion)[indices]
    few = len(indices) <= MAX_MARKS
    axes = labelled_axes(ax, repr(zeros), "zero", name if few or companion is None else f"|{name}|")
    if few:
        stems(axes, roots, heights)
    elif companion is None:
        axes.plot(roots, heights)
        axes.set_ylim(0, 1.1 * heights.max())
    else:
        axes.semilogy(roots, np.abs(heights))
    return axes
