"""What every Gauss rule offers, whatever its weight function."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._rules import weight_range
from phaseroots._rules.integrand import Function
from phaseroots._rules.integrate import BLOCK, weighted_sum
from phaseroots._support.arguments import flag, index_range, refusal, thread_count
from phaseroots._support.buffers import Floats, allocate, checked_out_pair
from phaseroots._support.parametrized import Parametrized


class GaussRule(Parametrized):
    """The base of the n-point rules that approximate the integral of W(x) f(x) by the sum of w f(x)."""

    __module__ = "phaseroots"
    __slots__ = ("__weakref__", "_interval", "_n", "_rule")

    _interval: tuple[float, float]
    _n: int
    _rule: _core.rules.GaussRule

    def __len__(self) -> int:
        return self._n

    def __iter__(self) -> NoReturn:
        raise TypeError(f"a rule cannot be unpacked or iterated: write x, w = {self!r}.compute()")

    @property
    def n(self) -> int:
        """The number of nodes, fixed ones included."""
        return self._n

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the domain, which may be infinite."""
        return self._interval

    @property
    def nodes(self) -> LazyArray:
        """The nodes x, ascending. Those of a symmetric rule are exactly symmetric."""
        return LazyArray(self._rule.nodes(), self, "nodes")

    @property
    def weights(self) -> LazyArray:
        """The weights w. They underflow gradually to 0; reading one that overflows raises OverflowError."""
        advice = "" if self._rule.has_ordinary_mass() else weight_range.advice(self)
        return LazyArray(self._rule.weights(advice), self, "weights")

    @property
    def scaled_weights(self) -> LazyArray:
        """w / W(x), which neither overflows nor underflows. Radau and Lobatto rules have none."""
        return LazyArray(self._rule.scaled_weights(), self, "scaled_weights")

    @property
    def normalized_weights(self) -> LazyArray:
        """w / mass, which sum to 1."""
        return LazyArray(self._rule.normalized_weights(), self, "normalized_weights")

    @property
    def log_weights(self) -> LazyArray:
        """ln w, which is finite even where w overflows or underflows."""
        return LazyArray(self._rule.log_weights(), self, "log_weights")

    @property
    def barycentric_weights(self) -> LazyArray:
        """Proportional to 1 / prod(x_j - x_k) over the other exact nodes, for barycentric interpolation.

        The largest is of the order of 1, the last is not negative, and small ones underflow gradually to 0.
        """
        return LazyArray(self._rule.barycentric_weights(), self, "barycentric_weights")

    @property
    def angles(self) -> LazyArray:
        """arccos of the exact nodes on [-1, 1], descending. Only rules on a finite interval have them."""
        return LazyArray(self._rule.angles(), self, "angles")

    @property
    def mass(self) -> float:
        """The integral of W. Raises OverflowError if it is too large for a float."""
        return weight_range.mass(self._rule, self)

    @property
    def log_mass(self) -> float:
        """The logarithm of the integral of W."""
        return self._rule.log_mass()

    def compute(
        self,
        start: float = 0,
        stop: float | None = None,
        *,
        out: Sequence[Floats] | Floats | None = None,
        threads: int | None = None,
    ) -> tuple[Floats, Floats]:
        """The arrays (nodes, weights) from `start` up to but not including `stop`; by default all.

        `out` is a pair of contiguous float64 arrays of that length. `threads=None` follows OpenMP.
        A RuntimeWarning says if every weight of the rule underflows.
        """
        if stop is None and out is None and threads is None and type(start) is int and start == 0:
            arrays = self._rule.short_arrays()
            if arrays is not None:
                return arrays
        first, count = index_range(start, stop, self._n)
        nodes, weights = (
            (allocate(count, 2), allocate(count)) if out is None else checked_out_pair(out, count)
        )
        team = thread_count(threads)
        weight_range.warn_if_all_underflow(self._rule, self)
        weight_range.fill(self._rule, self, first, nodes, weights, threads=team, normalized=False)
        return nodes, weights

    def integrate(self, f: Function, *, threads: int | None = None, vectorized: bool | None = None) -> Any:
        """The sum of w f(x), taken a block at a time in constant memory, with compensated summation.

        With `vectorized=True`, `f` is given an array of nodes, and returns a constant or an array whose last
        axis runs over them. With False it is given one float at a time. With None the first calls decide, and
        an `f` that works both ways with different meanings is called on arrays, with a RuntimeWarning.

        The result is a float, a complex, or an array if `f` has components. Nodes whose weight has
        underflowed to 0 are left out, with a RuntimeWarning if that is all of them. A value that is not
        finite raises ValueError, and a sum that overflows raises OverflowError.
        """
        return self._sum(f, threads, vectorized, normalized=False)

    def expect(self, f: Function, *, threads: int | None = None, vectorized: bool | None = None) -> Any:
        """The mean of f under W: `integrate` with the normalized weights, whatever the size of the mass."""
        return self._sum(f, threads, vectorized, normalized=True)

    def _sum(self, f: Function, threads: int | None, vectorized: bool | None, normalized: bool) -> Any:
        if not callable(f):
            raise TypeError(refusal("f", f, "callable"))
        team, way = thread_count(threads), None if vectorized is None else flag("vectorized", vectorized)
        if not normalized:
            weight_range.warn_if_all_underflow(self._rule, self)
        # One block is read sooner than its support is found.
        indices = range(self._n) if self._n <= BLOCK else weight_range.support(self._rule, self, normalized)
        fill = partial(weight_range.fill, self._rule, self, threads=team, normalized=normalized)
        return weighted_sum(fill, indices, f, team, way)
