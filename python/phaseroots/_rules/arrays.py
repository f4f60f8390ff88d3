"""A whole rule as two arrays, for the functions that need no rule object."""

from __future__ import annotations

from phaseroots._rules import weight_range
from phaseroots._rules.weight_range import CoreRule
from phaseroots._support.buffers import Floats, allocate


def whole_rule(rule: CoreRule, owner: object = None) -> tuple[Floats, Floats]:
    """The arrays (nodes, weights). `owner` is needed only where the mass is not ordinary."""
    if (arrays := rule.short_arrays()) is not None:
        return arrays
    size = rule.size()
    nodes, weights = allocate(size, 2), allocate(size)
    weight_range.warn_if_all_underflow(rule, owner)
    weight_range.fill(rule, owner, 0, nodes, weights, threads=0, normalized=False)
    return nodes, weights
