"""The families of Gauss rules."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Any

from phaseroots import _core
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._rules.integrate import BLOCK
from phaseroots._support.arguments import real_number, real_pair, whole_number

_STANDARD_INTERVAL = (-1.0, 1.0)

# A weight whose logarithm is below this rounds to 0: the least positive float is exp(-744.4).
_LOG_UNDERFLOW = -746.0


class GaussLegendre(GaussRule):
    """The n-point Gauss rule for W(x) = 1 on [-1, 1], or on `interval`, for n from 1 to 10**15."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, n: float, *, interval: Sequence[float] | None = None) -> None:
        self._n = whole_number("n", n, 1)
        self._interval = lo, hi = _STANDARD_INTERVAL if interval is None else real_pair("interval", interval)
        self._rule = _core.rules.legendre(self._n, lo, hi)

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "interval": self._interval}


class _JacobiWeightRule(GaussRule):
    """A rule for W(x) = (hi - x)^a (x - lo)^b."""

    __slots__ = ("_a", "_b")

    def _build(
        self,
        family: Callable[[int, float, float, float, float], _core.rules.GaussRule],
        n: int,
        a: float,
        b: float,
        interval: Sequence[float] | None,
    ) -> None:
        self._n, self._a, self._b = n, real_number("a", a), real_number("b", b)
        self._interval = lo, hi = _STANDARD_INTERVAL if interval is None else real_pair("interval", interval)
        self._rule = family(n, self._a, self._b, lo, hi)

    @property
    def a(self) -> float:
        """The exponent of W at the right end."""
        return self._a

    @property
    def b(self) -> float:
        """The exponent of W at the left end."""
        return self._b

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "a": self._a, "b": self._b, "interval": self._interval}


class GaussJacobi(_JacobiWeightRule):
    """The n-point Gauss rule for W(x) = (1 - x)^a (1 + x)^b on [-1, 1], for -1 < a, b <= 1e5.

    With `interval=(lo, hi)`, W is (hi - x)^a (x - lo)^b.
    """

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, n: float, a: float, b: float, *, interval: Sequence[float] | None = None) -> None:
        self._build(_core.rules.jacobi, whole_number("n", n, 1), a, b, interval)


class GaussRadau(_JacobiWeightRule):
    """The rule for the weight function of `GaussJacobi` with one of its n nodes fixed at the left end."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(
        self, n: float, a: float = 0, b: float = 0, *, interval: Sequence[float] | None = None
    ) -> None:
        self._build(_core.rules.radau, whole_number("n", n, 1), a, b, interval)


class GaussLobatto(_JacobiWeightRule):
    """The rule for the weight function of `GaussJacobi` with two of its n >= 2 nodes fixed at the ends."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(
        self, n: float, a: float = 0, b: float = 0, *, interval: Sequence[float] | None = None
    ) -> None:
        self._build(_core.rules.lobatto, whole_number("n", n, 2), a, b, interval)


def _end_of_support(rule: GaussRule, peak: float) -> int:
    """The index from which all weights underflow, given a point beyond which they only decrease."""
    if len(rule) <= BLOCK:
        return len(rule)
    nodes, logs = rule.nodes, rule.log_weights
    return bisect_left(
        range(len(rule)), True, key=lambda i: bool(nodes[i] > peak and logs[i] < _LOG_UNDERFLOW)
    )


class GaussLaguerre(GaussRule):
    """The n-point Gauss rule for W(x) = x^a exp(-x) on [0, inf), for -1 < a <= 1e5."""

    __module__ = "phaseroots"
    __slots__ = ("_a",)

    def __init__(self, n: float, a: float = 0) -> None:
        self._n, self._a, self._interval = whole_number("n", n, 1), real_number("a", a), (0.0, math.inf)
        self._rule = _core.rules.laguerre(self._n, self._a)

    @property
    def a(self) -> float:
        """The exponent of W at 0."""
        return self._a

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "a": self._a}

    def _support(self) -> range:
        return range(_end_of_support(self, peak=self._a + 1))


class GaussHermite(GaussRule):
    """The n-point Gauss rule for W(x) = exp(-x^2) on the real line."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, n: float) -> None:
        self._n, self._interval = whole_number("n", n, 1), (-math.inf, math.inf)
        self._rule = _core.rules.hermite(self._n, 1.0)

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n}

    def _support(self) -> range:
        stop = _end_of_support(self, peak=0.0)
        return range(self._n - stop, stop)
