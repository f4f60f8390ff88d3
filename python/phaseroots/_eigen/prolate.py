"""Prolate spheroidal wave functions and their zeros."""

from __future__ import annotations

from typing import Any, NoReturn

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._equations.solution import Solution
from phaseroots._support.arguments import real_number, whole_number
from phaseroots._support.parametrized import Parametrized


class ProlateZeros(Parametrized):
    """The n - m zeros in (-1, 1) of the prolate spheroidal function of degree n, bandwidth c and order m.

    That is the bounded solution of -((1 - x^2) y')' + (c^2 x^2 + m^2 / (1 - x^2)) y = lambda y.
    n and c go to 10**12, and m to 10**9.
    """

    __module__ = "phaseroots"
    __slots__ = ("__weakref__", "_c", "_eigenvalue", "_m", "_n", "_solution")

    def __init__(self, n: float, c: float, m: float = 0) -> None:
        self._n = whole_number("n", n, 0, _core.eigen.max_degree)
        self._m, self._c = whole_number("m", m, 0, self._n), real_number("c", c)
        built = _core.eigen.prolate(self._n, self._c, self._m)
        self._eigenvalue, self._solution = built.eigenvalue(), built.function()

    def __len__(self) -> int:
        return self._n - self._m

    def __iter__(self) -> NoReturn:
        raise TypeError("a ProlateZeros cannot be unpacked or iterated: use its roots")

    @property
    def n(self) -> int:
        """The degree."""
        return self._n

    @property
    def c(self) -> float:
        """The bandwidth."""
        return self._c

    @property
    def m(self) -> int:
        """The order."""
        return self._m

    @property
    def roots(self) -> LazyArray:
        """The zeros, ascending."""
        return LazyArray(self._solution.roots(), self, "roots")

    @property
    def slopes(self) -> LazyArray:
        """y' at the zeros."""
        return LazyArray(self._solution.slopes(), self, "slopes")

    @property
    def eigenvalue(self) -> float:
        """lambda, which is SciPy's `pro_cv(m, n, c)`."""
        return self._eigenvalue

    @property
    def function(self) -> Solution:
        """y on [-1, 1], positive near 1, whose square integrates to 1."""
        return Solution(self._solution)

    def _arguments(self) -> dict[str, Any]:
        return {"n": self._n, "c": self._c, "m": self._m}
