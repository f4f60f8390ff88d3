"""The picture of a set of zeros."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from phaseroots._support.arguments import refusal
from phaseroots._zeros.families import AiryZeros, BesselZeros
from phaseroots.plot._canvas import (
    MAX_MARKS,
    labelled_axes,
    spread_indices,
    stems,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["plot_zeros"]


def plot_zeros(zeros: BesselZeros | AiryZeros, *, ax: Axes | None = None) -> Axes:
    """Draws the slope at each zero, or the value at each zero of a derivative; of many, only its size."""
    if not isinstance(zeros, BesselZeros | AiryZeros):
        raise TypeError(refusal("zeros", zeros, "BesselZeros or AiryZeros"))
    name, companion = ("value", zeros.values) if zeros.derivative else ("slope", zeros.slopes)
    indices = spread_indices(len(zeros.roots))
    roots, heights = zeros.roots[indices], companion[indices]
    few = len(indices) <= MAX_MARKS
    axes = labelled_axes(ax, repr(zeros), "zero", name if few else f"|{name}|")
    if few:
        stems(axes, roots, heights)
    else:
        axes.semilogy(roots, np.abs(heights))
    return axes
