"""What every Gauss rule offers, whatever its weight function."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._rules.integrate import weighted_sum
from phaseroots._support.arguments import index_range, refusal, thread_count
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
        return LazyArray(self._rule.weights(), self, "weights")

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
    def angles(self) -> LazyArray:
        """arccos of the exact nodes on [-1, 1], descending. Only rules on a finite interval have them."""
        return LazyArray(self._rule.angles(), self, "angles")

    @property
    def mass(self) -> float:
        """The integral of W. Raises OverflowError if it is too large for a float."""
        return self._rule.mass()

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
        """
        first, count = index_range(start, stop, self._n)
        nodes, weights = (
            (allocate(count, 2), allocate(count)) if out is None else checked_out_pair(out, count)
        )
        self._rule.compute(first, nodes, weights, thread_count(threads))
        return nodes, weights

    def integrate(self, f: Callable[[Any], ArrayLike], *, threads: int | None = None) -> Any:
        """The sum of w f(x), taken a block at a time in constant memory, with compensated summation.

        `f` is given an array of nodes. It returns a real or complex array whose last axis runs over them, or
        a constant; the result is a float, a complex, or an array of the shape of the other axes. An `f` that
        takes only scalars works too, slowly. Nodes whose weight has underflowed to 0 are left out. A value
        that is not finite raises ValueError, and a sum that overflows raises OverflowError.
        """
        if not callable(f):
            raise TypeError(refusal("f", f, "callable"))
        return weighted_sum(self._rule, self._support(), f, thread_count(threads))

    def _support(self) -> range:
        """Indices that include those of all weights that do not underflow to 0."""
        return range(self._n)
