"""The eigenvalues and eigenfunctions of -(p y')' + q y = lambda w y."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Iterable
from typing import Any, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._eigen.conditions import Condition, factors
from phaseroots._equations.coefficient import Coefficient, CoefficientLike, all_breakpoints
from phaseroots._equations.solution import IllConditionedWarning, Solution
from phaseroots._equations.tables import packed_tables, unpacked_tables
from phaseroots._support.arguments import count_or_bound, real_pair, refusal, whole_number

_FORMAT = 1


class SturmLiouville:
    """The first `count` eigenvalues of -(p y')' + q y = lambda w y, or all that are less than `below`.

    This is the notation of the textbooks, so p and q are not those of `solve`. The object holds only tables:
    it pickles without its coefficients, and any number of threads may read it.

    Args:
        q, p, w: Numbers, splines or real functions, as for `solve`. p and w are positive inside the interval.
        interval: The ends (lo, hi). Either may be singular or infinite.
        count: The number of eigenvalues, up to 10**15.
        below: In place of `count`. It may be where the continuum starts, which gives all bound states.
        left, right: "dirichlet", "neumann" or `Robin(a, b)`. None takes the recessive solution, which at an
            ordinary end has y = 0.
        breakpoints: Kinks, jumps, and the sides of features too narrow to be seen.

    Raises:
        ValueError: For eigenvalues that do not exist, a condition that an end does not admit, or a
            coefficient that is not finite, or not positive, where an eigenfunction lives.
        ConvergenceError: For coefficients that are noisy or have too much detail.
    """

    __module__ = "phaseroots"
    __slots__ = ("__weakref__", "_problem")

    def __init__(
        self,
        q: CoefficientLike,
        interval: Iterable[float],
        count: float | None = None,
        *,
        below: float | None = None,
        p: CoefficientLike = 1,
        w: CoefficientLike = 1,
        left: Condition = None,
        right: Condition = None,
        breakpoints: ArrayLike | None = None,
    ) -> None:
        extent = count_or_bound(count, below)
        coefficients = [
            Coefficient(name, function, variable="x", lenient=True)
            for name, function in (("q", q), ("p", p), ("w", w))
        ]
        points = all_breakpoints(breakpoints, *coefficients)
        arguments = (
            [coefficient.for_core for coefficient in coefficients],
            *real_pair("interval", interval),
            None if count is None else int(extent),
            None if below is None else extent,
            factors("left", left),
            factors("right", right),
            points,
        )
        # Samples far out or next to a singular end may overflow. The core judges every value that it uses.
        with np.errstate(all="ignore"):
            self._problem = _core.eigen.build(*arguments)
        if message := self._problem.warning():
            warnings.warn(message, IllConditionedWarning, stacklevel=2)

    def __len__(self) -> int:
        return self._problem.size()

    def __iter__(self) -> NoReturn:
        raise TypeError("a SturmLiouville cannot be unpacked or iterated: use its eigenvalues")

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the interval."""
        return self._problem.interval()

    @property
    def continuum(self) -> float:
        """Where the continuous spectrum starts, or infinity."""
        return self._problem.continuum()

    @property
    def eigenvalues(self) -> LazyArray:
        """One for each index from 0, ascending to within their errors."""
        return LazyArray(self._problem.eigenvalues(), self, "eigenvalues")

    def eigenfunction(self, k: SupportsIndex) -> Solution:
        """The one with k inner roots, positive beside the left end, whose w y^2 integrates to 1.

        Warns:
            IllConditionedWarning: If a neighbouring eigenvalue is too close to tell the functions apart.
        """
        solution = self._problem.eigenfunction(self._position(k))
        if message := solution.warning():
            warnings.warn(message, IllConditionedWarning, stacklevel=2)
        return Solution(solution)

    def error_estimate(self, k: SupportsIndex) -> float:
        """An estimate from above of the absolute error of eigenvalue k."""
        return self._problem.error_estimate(self._position(k))

    def _position(self, k: Any) -> int:
        """An index that may count from the end, or be a float such as 1e9."""
        size = len(self)
        index = whole_number("k", k, -(10**15)) if isinstance(k, float | bool) else operator.index(k)
        if not -size <= index < size:
            raise IndexError(refusal("k", k, f"the index of one of the {size} eigenvalues"))
        return index % size

    def __repr__(self) -> str:
        return f"<SturmLiouville on {self.interval} with {len(self)} eigenvalues>"

    def __getstate__(self) -> dict[str, Any]:
        return packed_tables(_FORMAT, self._problem.save())

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._problem = _core.eigen.SturmLiouville.load(unpacked_tables(state, _FORMAT)[0])
