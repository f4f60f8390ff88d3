"""The arguments that several checks share."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from phaseroots._equations.coefficient import Coefficient
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.buffers import Floats

Function = Callable[[Any], Any]


def positive(name: str, value: object) -> float:
    number = real_number(name, value)
    if not 0 < number < math.inf:
        raise ValueError(refusal(name, value, "positive and finite"))
    return number


def column(name: str, values: ArrayLike, size: int) -> Floats:
    """Another library's values. A NaN among them is for the check to report."""
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if array.shape != (size,):
        raise ValueError(f"{name} must have shape ({size},), not {array.shape}")
    return array.astype(np.float64, copy=False)


def chosen_indices(indices: ArrayLike, size: int) -> list[int]:
    chosen = np.ravel(indices)
    if chosen.size == 0:
        raise ValueError("indices must hold at least one index, but is empty")
    if chosen.dtype.kind not in "iu":
        raise TypeError(refusal("indices", indices, "integers of at most 64 bits"))
    for index in chosen.tolist():
        if not -size <= index < size:
            raise IndexError(refusal("indices", index, f"from {-size} to {size - 1}"))
    return sorted({index % size for index in chosen.tolist()})


def given_rule(
    rule: GaussRule, nodes: ArrayLike | None, weights: ArrayLike | None
) -> tuple[Floats, Floats] | None:
    """Another library's version of `rule` in ascending order, or None if none was given."""
    if not isinstance(rule, GaussRule):
        allowed = "a Gauss rule such as GaussLegendre(n), followed by any arrays to check against it"
        raise TypeError(refusal("rule", rule, allowed))
    if nodes is None and weights is None:
        return None
    if nodes is None or weights is None:
        raise TypeError("nodes and weights must be given together, but one of them is None")
    x, w = column("nodes", nodes, rule.n), column("weights", weights, rule.n)
    if x[0] > x[-1]:
        # Reversing keeps the weights in order where several nodes round to one double.
        x, w = x[::-1], w[::-1]
    if np.any(x[1:] < x[:-1]):
        order = np.argsort(x, kind="stable")
        x, w = x[order], w[order]
    return x, w


def coefficients(
    q: Function, p: Function | None, interval: tuple[float, float]
) -> tuple[Coefficient, Coefficient]:
    """q and p as functions of arrays. A first call on many points shows how each wants to be called."""
    pair = Coefficient("q", q), Coefficient("p", np.zeros_like if p is None else p)
    with np.errstate(all="ignore"):
        for coefficient in pair:
            coefficient(np.linspace(*interval, 18)[1:-1])
    return pair


def subject(ours: object, given: bool) -> str:
    """How a report's title names what was checked."""
    return f"the values given for {ours!r}" if given else repr(ours)
