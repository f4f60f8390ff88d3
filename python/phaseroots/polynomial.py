"""Gauss rules under the names of `numpy.polynomial`, with its order of nodes and its exceptions.

Each function returns the arrays (nodes, weights) of the rule with `deg` nodes, if they fit in memory.
"""

from __future__ import annotations

import operator
from typing import SupportsIndex

import numpy as np

from phaseroots._core import rules as _rules
from phaseroots._rules.arrays import whole_rule as _whole_rule
from phaseroots._support import arguments as _arguments
from phaseroots._support.buffers import Floats as _Floats

__all__ = ["chebgauss", "hermegauss", "hermgauss", "laggauss", "leggauss"]


def _size(deg: SupportsIndex) -> int:
    """As in NumPy, a float is refused even if it is whole."""
    try:
        size = operator.index(deg)
    except TypeError:
        raise TypeError(_arguments.refusal("deg", deg, "an integer")) from None
    if not 1 <= size <= _arguments.MAX_SIZE:
        raise ValueError(_arguments.refusal("deg", size, "a positive integer, and at most 10**15"))
    return size


def leggauss(deg: SupportsIndex) -> tuple[_Floats, _Floats]:
    """The Gauss-Legendre rule: W(x) = 1 on [-1, 1]."""
    rule = _size(deg), 0.0, 0.0, -1.0, 1.0
    return _rules.jacobi_arrays(*rule) or _whole_rule(_rules.jacobi(*rule))


def hermgauss(deg: SupportsIndex) -> tuple[_Floats, _Floats]:
    """The physicists' Gauss-Hermite rule: W(x) = exp(-x^2) on the real line."""
    size = _size(deg)
    return _rules.hermite_arrays(size) or _whole_rule(_rules.hermite(size))


def hermegauss(deg: SupportsIndex) -> tuple[_Floats, _Floats]:
    """The statisticians' Gauss-Hermite rule: W(x) = exp(-x^2 / 2) on the real line."""
    size = _size(deg)
    return _rules.wide_hermite_arrays(size) or _whole_rule(_rules.wide_hermite(size))


def laggauss(deg: SupportsIndex) -> tuple[_Floats, _Floats]:
    """The Gauss-Laguerre rule: W(x) = exp(-x) on [0, inf)."""
    size = _size(deg)
    return _rules.laguerre_arrays(size, 0.0) or _whole_rule(_rules.laguerre(size, 0.0))


def chebgauss(deg: SupportsIndex) -> tuple[_Floats, _Floats]:
    """The Gauss-Chebyshev rule: W(x) = (1 - x^2)^(-1/2) on [-1, 1]. Its nodes descend."""
    nodes, weights = _whole_rule(_rules.jacobi(_size(deg), -0.5, -0.5, -1.0, 1.0))
    # The rule is exactly symmetric, so this reverses it in place, and leaves a middle node at +0.
    return np.subtract(0.0, nodes, out=nodes), weights
