"""The roots and values of a solution of any equation y'' + p y' + q y = 0."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._equations.coefficient import Coefficient
from phaseroots._equations.solution import IllConditionedWarning, Solution
from phaseroots._equations.tables import real_array
from phaseroots._support.arguments import choice, real_number, real_pair, refusal, whole_number


def solve(
    q: Callable[[Any], Any],
    interval: Iterable[float],
    y0: float,
    dy0: float,
    *,
    t0: float | None = None,
    p: Callable[[Any], Any] | None = None,
    breakpoints: ArrayLike | None = None,
    method: Literal["auto", "windowed"] = "auto",
    order: int | None = None,
    tol: float | None = None,
) -> Solution:
    """Solves y'' + p(t) y' + q(t) y = 0 with y(t0) = y0 and y'(t0) = dy0, at a cost free of the frequency.

    q may change sign, have kinks and jumps, and be singular at the ends, where it is never called.

    Args:
        q, p: Real functions, given arrays. One that takes only scalars, or returns a constant, works too.
        interval: The finite ends (lo, hi).
        y0, dy0: The initial values, not both 0.
        t0: Anywhere in the interval; its left end by default.
        breakpoints: Points at which panels must end. Give them around features of q that are narrower than
            1/200 of the interval.
        method: "auto", or "windowed" for Bremer's windowed algorithm, which needs q > 0.
        order: Chebyshev points a panel, from 4 to 64; 24 by default.
        tol: The relative tolerance for splitting a panel, from 1e-16 to 1e-3. By default 1e-15, or 1e-13
            for "windowed", and more at orders below 9.

    Raises:
        ValueError: For a q that is NaN or complex, a pole inside the interval, or over 10**15 roots.
        ConvergenceError: For a q that is noisy, or oscillates too fast to resolve.

    Warns:
        IllConditionedWarning: If rounding is magnified enough to matter. See `Solution.error_estimate`.
    """
    points = real_array("breakpoints", () if breakpoints is None else breakpoints)
    if points.ndim > 1:
        raise ValueError(refusal("breakpoints", breakpoints, "a flat sequence of points"))
    arguments = (
        Coefficient("q", q),
        None if p is None else Coefficient("p", p),
        *real_pair("interval", interval),
        real_number("y0", y0),
        real_number("dy0", dy0),
        None if t0 is None else real_number("t0", t0),
        points.ravel(),
        choice("method", method, ("auto", "windowed")) == "windowed",
        None
        if order is None
        else whole_number("order", order, _core.solve.least_order, _core.solve.greatest_order),
        None if tol is None else real_number("tol", tol),
    )
    # Samples next to a singular end may overflow. The core judges every value that it uses.
    with np.errstate(all="ignore"):
        solution = _core.solve.solve(*arguments)
    if message := solution.warning():
        warnings.warn(message, IllConditionedWarning, stacklevel=2)
    return Solution(solution)
