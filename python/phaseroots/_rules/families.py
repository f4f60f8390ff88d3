"""The families of Gauss rules."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal

from phaseroots import _core
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.arguments import choice, real_number, real_pair, whole_number

_STANDARD_INTERVAL = (-1.0, 1.0)
_REAL_LINE = (-math.inf, math.inf)


class GaussLegendre(GaussRule):
    """The n-point Gauss rule for W(x) = 1 on [-1, 1], or on `interval`, for n from 1 to 10**15."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, n: float, *, interval: Sequence[float] | None = None) -> None:
        self._n = whole_number("n", n, 1)
        self._interval = lo, hi = _STANDARD_INTERVAL if interval is None else real_pair("interval", interval)
        self._rule = _core.rules.jacobi(self._n, 0.0, 0.0, lo, hi)

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "interval": self._interval}


class _JacobiWeightRule(GaussRule):
    """A rule for W(x) = (hi - x)^a (x - lo)^b."""

    __slots__ = ("_a", "_b")

    def _keep(
        self, n: int, a: float, b: float, interval: Sequence[float] | None
    ) -> tuple[int, float, float, float, float]:
        """Stores the arguments, and returns them as the core takes them."""
        self._n, self._a, self._b = n, real_number("a", a), real_number("b", b)
        self._interval = lo, hi = _STANDARD_INTERVAL if interval is None else real_pair("interval", interval)
        return n, self._a, self._b, lo, hi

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
        self._rule = _core.rules.jacobi(*self._keep(whole_number("n", n, 1), a, b, interval))


class GaussRadau(_JacobiWeightRule):
    """The rule for the weight function of `GaussJacobi` with one of its n nodes fixed at an end.

    `fixed` names that end: "left" or "right".
    """

    __module__ = "phaseroots"
    __slots__ = ("_fixed",)

    def __init__(
        self,
        n: float,
        a: float = 0,
        b: float = 0,
        *,
        interval: Sequence[float] | None = None,
        fixed: Literal["left", "right"] = "left",
    ) -> None:
        self._fixed = choice("fixed", fixed, ("left", "right"))
        self._rule = _core.rules.radau(*self._keep(whole_number("n", n, 1), a, b, interval), fixed == "right")

    @property
    def fixed(self) -> str:
        """The end that is a node: "left" or "right"."""
        return self._fixed

    def _arguments(self) -> dict[str, Any]:
        """The default end is left out, so that its pickle has the fields that every release reads."""
        return super()._arguments() | ({} if self._fixed == "left" else {"fixed": self._fixed})


class GaussLobatto(_JacobiWeightRule):
    """The rule for the weight function of `GaussJacobi` with two of its n >= 2 nodes fixed at the ends."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(
        self, n: float, a: float = 0, b: float = 0, *, interval: Sequence[float] | None = None
    ) -> None:
        self._rule = _core.rules.lobatto(*self._keep(whole_number("n", n, 2), a, b, interval))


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


class GaussHermite(GaussRule):
    """The n-point Gauss rule for W(x) = exp(-x^2) on the real line."""

    __module__ = "phaseroots"
    __slots__ = ()

    def __init__(self, n: float) -> None:
        self._n, self._interval = whole_number("n", n, 1), _REAL_LINE
        self._rule = _core.rules.hermite(self._n)

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n}


class GaussNormal(GaussRule):
    """The n-point Gauss rule whose W is the density of a normal distribution, so that its weights sum to 1.

    `std` is from 1e-200 to 1e200, and `mean` at most 1e200 in size.
    """

    __module__ = "phaseroots"
    __slots__ = ("_mean", "_std")

    def __init__(self, n: float, mean: float = 0, std: float = 1) -> None:
        self._n, self._interval = whole_number("n", n, 1), _REAL_LINE
        self._mean, self._std = real_number("mean", mean), real_number("std", std)
        self._rule = _core.rules.normal(self._n, self._mean, self._std)

    @property
    def mean(self) -> float:
        """The mean of the distribution."""
        return self._mean

    @property
    def std(self) -> float:
        """Its standard deviation."""
        return self._std

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "mean": self._mean, "std": self._std}
