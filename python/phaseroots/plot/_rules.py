"""The picture of a rule."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.arguments import refusal
from phaseroots.plot._canvas import (
    LARGEST_DRAWN,
    MAX_MARKS,
    labelled_axes,
    spread_indices,
    stems,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Weights go on a logarithmic scale if most are below this share of the largest.
_LEAST_VISIBLE_WEIGHT = 1e-3


def plot_rule(rule: GaussRule, *, log: bool | None = None, ax: Axes | None = None) -> Axes:
    """Draws the weights against the nodes.

    With `log`, it draws their logarithms, which never underflow or overflow. None chooses from their range.
    """
    if not isinstance(rule, GaussRule):
        raise TypeError(refusal("rule", rule, "a Gauss rule, such as GaussLegendre(n)"))
    indices = spread_indices(rule.n)
    nodes, decades = rule.nodes[indices], rule.log_weights[indices] / math.log(10)
    if log is None:
        hidden = np.median(decades) < decades.max() + math.log10(_LEAST_VISIBLE_WEIGHT)
        log = bool(hidden or abs(decades.max()) > math.log10(LARGEST_DRAWN))
    heights = decades if log else rule.weights[indices]
    axes = labelled_axes(ax, repr(rule), "node", r"$\log_{10}$ weight" if log else "weight")
    if rule.n > MAX_MARKS:
        axes.plot(nodes, heights)
    elif log:
        axes.plot(nodes, heights, "o", markersize=4)
    else:
        stems(axes, nodes, heights)
    return axes
