"""Finds out whether a user's function is to be called on arrays or on single points.

That a call on an array succeeds proves little. A function of one point may reduce the array to one number
(np.linalg.norm, np.all), or pair it with a vector of its own that happens to be as long. So the first call is
watched for reductions, and its values are compared with those at single points.
"""

from __future__ import annotations

import enum
import threading
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

Function = Callable[[Any], Any]
Points = NDArray[np.float64]

# What a function written for arrays raises when it is given one number.
_WANTS_ARRAYS = (TypeError, IndexError, AttributeError)

# Values this close, relative to their size, are the same but for rounding, even in single precision.
_AGREEMENT = 1e-6

# An array this long passes for no single point, pair or vector of space.
_REPEATS = 8

# Functions of NumPy that answer with one truth value without looking at the elements.
_TYPE_QUERIES = frozenset({np.iscomplexobj, np.isrealobj, np.can_cast, np.may_share_memory})


class Kind(enum.Enum):
    """What the first calls showed."""

    ELEMENTWISE = "on an array it gives a value for each point, and on a point the same or an error"
    CONSTANT = "it never looks at its argument"
    POINTWISE = "on a point it works, and on an array it fails or gives no value for each point"
    REDUCING = "it works both ways and agreed where tried, but it reduces an array to one number on the way"
    AMBIGUOUS = "it works both ways, with different meanings"
    MISSHAPEN = "on a point it fails, and on an array it gives no value for each point"


class Trial(NamedTuple):
    """The kind of a function, and its result on the array of points, or None if that call failed."""

    kind: Kind
    result: Any

    @property
    def needs_points(self) -> bool:
        """Whether only calls on single points are sure to give the function's value at each point."""
        return self.kind in (Kind.POINTWISE, Kind.REDUCING, Kind.AMBIGUOUS)


class _Watch(threading.local):
    """Whether a watched array has been reduced to one number on this thread."""

    reduced = False


_watch = _Watch()


def _watching(name: str) -> Callable[..., Any]:
    method = getattr(np.ndarray, name)

    def watched(*arguments: Any, **options: Any) -> Any:
        result = method(*arguments, **options)
        if getattr(result, "ndim", None) == 0:
            _watch.reduced = True
            return np.asarray(result)[()]
        return result

    return watched


class _Watched(np.ndarray[Any, np.dtype[Any]]):
    """An array that notes when it, or an array computed from it, is reduced to one number.

    Arithmetic and ufuncs hand the class on by themselves, at almost no cost.
    """

    all, any, sum, prod, max, min = map(_watching, ("all", "any", "sum", "prod", "max", "min"))
    mean, std, var, dot, __matmul__ = map(_watching, ("mean", "std", "var", "dot", "__matmul__"))

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        before = _watch.reduced
        result = super().__array_function__(function, types, arguments, options)
        _watch.reduced = before  # NumPy's own reductions leave the meaning of its functions alone.
        if isinstance(result, np.ndarray) and result.ndim:
            return result.view(_Watched) if type(result) is np.ndarray else result
        if isinstance(result, bool | np.generic | np.ndarray) and function not in _TYPE_QUERIES:
            _watch.reduced = True
        return result


class _Untouchable(NDArrayOperatorsMixin):
    """An argument that refuses and notes every use."""

    touched = False

    def _refuse(self, *_arguments: object, **_options: object) -> NoReturn:
        self.touched = True
        raise TypeError("this argument only tests whether the function is a constant")

    __getattr__ = __array__ = __array_ufunc__ = __bool__ = __float__ = _refuse


def _ignores_argument(function: Function) -> bool:
    argument = _Untouchable()
    try:
        function(argument)
    except Exception:
        return False
    return not argument.touched


def _as_array(result: object) -> NDArray[Any] | None:
    """The result as an array, unless it is ragged."""
    try:
        return np.asarray(result)
    except (TypeError, ValueError):
        return None


def _agree(column: Any, result: Any) -> bool:
    """Whether a result for one point is this column of an array's. It may keep an axis for the point."""
    expected, found = np.asarray(column), _as_array(result)
    if found is None or found.shape not in (expected.shape, (*expected.shape, 1)):
        return False
    found = found.reshape(expected.shape)
    if (found == expected).all():
        return True
    try:
        expected, found = expected.astype(complex), found.astype(complex)
    except (TypeError, ValueError):
        return False
    finite = np.isfinite(expected)
    size = np.abs(expected[finite]).max(initial=0)
    return bool((np.abs(found[finite] - expected[finite]) <= _AGREEMENT * size).all())


def _differs_by_rounding(function: Function, column: Any, result: Any, point: float) -> bool:
    """Cancellation magnifies the rounding by which scalar and array code differ. An array of one tells."""
    if np.size(column) != np.size(_as_array(result)):  # type: ignore[arg-type]
        return False
    try:
        return _agree(column, function(np.array([point])))
    except Exception:
        return False


def agrees_at_points(
    function: Function,
    points: Points,
    values: NDArray[Any],
    indices: Iterable[int],
    number: Callable[[Any], Any] = np.float64,
) -> bool | None:
    """Whether calls at these single points give values[..., i], or None if all of them fail."""
    verdict = None
    for i in indices:
        try:
            result = function(number(points[i]))
        except Exception:
            continue
        if not (isinstance(result, float) and values.ndim == 1 and result == values[i]):
            column = values[..., i]
            if not (_agree(column, result) or _differs_by_rounding(function, column, result, points[i])):
                return False
        verdict = True
    return verdict


def _after_failure(function: Function, points: Points, point: Any, error: Exception) -> Trial:
    """If a point fails too, raises the error of the way for which the function seems to be written."""
    try:
        function(point)
    except _WANTS_ARRAYS:
        pass
    else:
        return Trial(Kind.POINTWISE, None)
    try:
        return Trial(Kind.ELEMENTWISE, function(points.copy()))  # It may take no subclass of ndarray.
    except Exception:
        raise error from error.__cause__


def _watched_call(function: Function, points: Points) -> tuple[Any, bool, Exception | None]:
    """The result on a copy of the points, whether they were reduced on the way, and any error."""
    outer, _watch.reduced = _watch.reduced, False  # The function may itself solve or integrate.
    try:
        return function(points.copy().view(_Watched)), _watch.reduced, None
    except Exception as error:
        return None, False, error
    finally:
        _watch.reduced = outer


def try_function(function: Function, points: Points, number: Callable[[Any], Any] = np.float64) -> Trial:
    """Calls a function on a copy of the points and on one or two of them, each of the type `number`.

    A value for each point is an array whose last axis runs over the points; a constant has no axis, or a last
    one of length 1. The caller checks the rest of the shape and the type, and refuses a MISSHAPEN result.
    """
    result, reduced, failure = _watched_call(function, points)
    if failure is not None:
        return _after_failure(function, points, number(points[0]), failure)
    return _judge(function, points, number, result, reduced)


def try_coefficient(function: Function, points: Points) -> Trial:
    """`try_function` for a function that must give one number for each point.

    No vector of its own can then pass for the points, so one that looks elementwise is never given a single
    number. It is checked on an array that repeats one point, of which any reduction differs.
    """
    result, reduced, failure = _watched_call(function, points)
    if failure is not None:
        return _after_failure(function, points, points[0], failure)
    if not reduced and isinstance(result, np.ndarray) and result.shape == points.shape:
        result = np.array(result, subok=type(result) is not _Watched)  # The next call may reuse the array.
        index = len(points) // 3
        again = function(points[index : index + 1].repeat(_REPEATS))
        if np.shape(again) == (_REPEATS,) and (again[0] == result[index] or _agree(result[index], again[0])):
            return Trial(Kind.ELEMENTWISE, result)
    return _judge(function, points, np.float64, result, reduced)


def _judge(
    function: Function, points: Points, number: Callable[[Any], Any], result: Any, reduced: bool
) -> Trial:
    values = _as_array(result)
    if type(result) is _Watched:
        result = values
    if values is not None and values.shape[-1:] == points.shape:
        if hasattr(
            result, "mask"
        ):  # Masked arithmetic reduces its masks, and has no value at a masked point.
            return Trial(Kind.ELEMENTWISE, result)
        # Off the centre and the ends, where symmetry or a zero could hide a difference.
        count = len(points)
        agrees = agrees_at_points(function, points, values, (count // 3, count * 6 // 7), number)
        if agrees is False:
            return Trial(Kind.AMBIGUOUS, result)
        return Trial(Kind.REDUCING if agrees and reduced else Kind.ELEMENTWISE, result)
    if values is not None and values.shape[-1:] in ((), (1,)) and not reduced and _ignores_argument(function):
        return Trial(Kind.CONSTANT, result)
    try:
        function(number(points[0]))
    except _WANTS_ARRAYS:
        return Trial(Kind.MISSHAPEN, result)
    return Trial(Kind.POINTWISE, result)
