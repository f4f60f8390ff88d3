"""The roots and values of a solution of any equation y'' + p y' + q y = 0."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._equations.coefficient import Coefficient, CoefficientLike, all_breakpoints
from phaseroots._equations.solution import IllConditionedWarning, Solution
from phaseroots._support.arguments import choice, real_number, real_pair, refusal, whole_number
from phaseroots._support.memory import free_bytes

# The memory that a panel takes at the peak of a solve, with its fit, its cell and its segment.
_PANEL_BYTES = 1500
# With no more breakpoints than this, the limit on panels keeps a solve within about 600 MB.
_FEW_BREAKPOINTS = 1000
_AUTO = "auto"


def _solve_in_errstate(*arguments: Any) -> Any:
    with np.errstate(all="ignore"):
        return _core.solve.solve(*arguments)


# Samples next to a singular end may overflow, and the core judges every value that it uses. The decorator is
# the quicker form, but threads cannot share it before NumPy 2.
_quiet_solve: Callable[..., Any] = (
    _solve_in_errstate if np.__version__.startswith("1.") else np.errstate(all="ignore")(_core.solve.solve)
)


def solve(
    q: CoefficientLike,
    interval: Iterable[float],
    y0: complex | None = None,
    dy0: complex | None = None,
    *,
    t0: float | None = None,
    recessive_at: float | None = None,
    p: CoefficientLike | None = None,
    breakpoints: ArrayLike | None = None,
    method: Literal["auto", "windowed"] = "auto",
    order: int | None = None,
    tol: float | None = None,
) -> Solution:
    """Solves y'' + p(t) y' + q(t) y = 0, at a cost free of the frequency.

    The solution is the one with y(t0) = y0 and y'(t0) = dy0, or the one that is recessive at an end. q may
    change sign, have kinks and jumps, and be singular at the ends, where it is never called.

    Args:
        q, p: Real numbers, functions of an array or of one point, or SciPy's splines and interpolants.
        interval: The two ends, in either order. Only the one that is `recessive_at` may be infinite.
        y0, dy0: The initial values, not both 0. They may be complex.
        t0: Anywhere in the interval; by default the end that is named first.
        recessive_at: An end. y is the solution that is smallest towards it: the regular one at a pole, the
            decaying one at infinity, the one with y = 0 at an ordinary end. Leave out dy0. y0 and t0 together
            set its scale; without them, y / s**r tends to 1 where y follows a power r of the distance s from
            a finite end.
        breakpoints: Up to 10**6 points at which panels must end. Give them around features of q that are
            narrower than 1/200 of the interval, and at the points of a table.
        method: "auto", or "windowed" for Bremer's windowed algorithm, which needs q > 0.
        order: Chebyshev points a panel, from 4 to 64; 24 by default.
        tol: The relative tolerance for splitting a panel, from 1e-16 to 1e-3. By default 1e-15, or 1e-13
            for "windowed", and more at orders below 9.

    Raises:
        ValueError: For a q that is NaN or complex, a pole inside the interval, or over 10**15 roots.
        ConvergenceError: For a q that is noisy, or has too many periods or kinks to find without help.

    Warns:
        IllConditionedWarning: If errors are magnified or add up enough to matter, or thin layers may have
            been missed. See `Solution.error_estimate`.
    """
    lenient = recessive_at is not None
    stiffness = Coefficient("q", q, "t", lenient)
    damping = None if p is None else Coefficient("p", p, "t", lenient)
    lo, hi = real_pair("interval", interval)
    if recessive_at is None and (y0 is None or dy0 is None):
        raise TypeError("solve needs y0 and dy0, or else recessive_at")
    value, slope = _initial_value("y0", y0), _initial_value("dy0", dy0)
    plain = breakpoints is None and stiffness.knots is None and damping is None
    points = None if plain else all_breakpoints(breakpoints, stiffness, damping)
    arguments = (
        stiffness.for_core,
        None if damping is None else damping.for_core,
        lo,
        hi,
        value,
        slope,
        type(value) is complex or type(slope) is complex,
        None if t0 is None else real_number("t0", t0),
        None if recessive_at is None else real_number("recessive_at", recessive_at),
        points,
        method is not _AUTO and choice("method", method, (_AUTO, "windowed")) == "windowed",
        None
        if order is None
        else whole_number("order", order, _core.solve.least_order, _core.solve.greatest_order),
        None if tol is None else real_number("tol", tol),
        None if points is None or len(points) <= _FEW_BREAKPOINTS else _most_panels(),
    )
    solution = _quiet_solve(*arguments)
    if message := solution.warning():
        warnings.warn(message, IllConditionedWarning, stacklevel=2)
    return Solution(solution)


def _initial_value(name: str, value: Any) -> float | complex | None:
    if value is None or type(value) is float:
        return value
    if type(value) is not int:
        number = value[()] if isinstance(value, np.ndarray) else value
        if isinstance(number, numbers.Complex) and not isinstance(number, numbers.Real):
            return complex(number)
    try:
        return real_number(name, value)
    except TypeError:
        raise TypeError(refusal(name, value, "a real or complex number")) from None


def _most_panels() -> int:
    return int(min(free_bytes(), 2**62)) // _PANEL_BYTES
