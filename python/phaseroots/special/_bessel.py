"""SciPy's Bessel functions of a real argument."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats, allocate
from phaseroots._support.caller import warn_caller
from phaseroots.special._arguments import whole

__all__ = ["jv", "jvp", "spherical_jn", "spherical_yn", "yv", "yvp"]

_MAX_ORDER = _core.zeros.max_order
# The weights of a derivative, down to 2^-n, are still normal numbers.
_MAX_DERIVATIVE = 1000
# A result whose terms are within this factor of it is not worth computing a second way.
_HARMLESS_CANCELLATION = 2
# Up to this derivative, no result cancels by much except beside its own zeros.
_LOW_DERIVATIVE = 12
# Past it, terms this many times the result leave under seven digits, which calls for a warning.
_SEVERE_CANCELLATION = 2.0**30
# Scalars with which NumPy computes in double precision.
_DOUBLES = frozenset({int, float, np.int64, np.float64})


def _reals(name: str, value: ArrayLike) -> NDArray[Any]:
    array = np.asarray(float(value) if type(value) is int else value)  # An int may exceed 64 bits.
    if array.dtype.kind not in "biuf":
        raise TypeError(refusal(name, value, "real"))
    return array


def _orders(name: str, value: ArrayLike) -> Floats:
    if isinstance(value, int | float) and abs(value) <= _MAX_ORDER:
        return np.array(value, np.float64)
    orders = _reals(name, value).astype(np.float64, copy=False)
    allowed = np.abs(orders) <= _MAX_ORDER
    if not allowed.all():
        raise ValueError(refusal(name, float(orders[~allowed][0]), f"from {-_MAX_ORDER:g} to {_MAX_ORDER:g}"))
    return orders


def _is_one_value(v: Any, z: Any) -> bool:
    """Whether these are two valid numbers whose result is a double. They need none of the work on arrays."""
    return type(v) in _DOUBLES and type(z) in _DOUBLES and abs(v) <= _MAX_ORDER


def _one_value(v: Any, z: Any, *options: bool) -> np.float64:
    return np.float64(_core.zeros.bessel_value(v, float(z), *options))


def _values(orders: Floats, x: NDArray[Any], *options: bool) -> Floats:
    """Broadcasts, and brings the points of each order together so that it is set up once."""
    shape = np.broadcast(orders, x).shape
    size = math.prod(shape)
    if orders.size == 1 or size == 0:
        values = allocate(size)
        if size:
            points = np.asarray(x, np.float64, "C") if x.flags.aligned else x.astype(np.float64, "C")
            _core.zeros.write_bessel_values(orders.ravel(), np.array([0, size]), points, values, *options)
        return values.reshape(shape)

    # A row for each element of `orders`: the axes along which it varies come first.
    lengths = (1,) * (len(shape) - orders.ndim) + orders.shape
    axes = sorted(range(len(shape)), key=lambda axis: lengths[axis] == 1)
    flat = orders.ravel()
    ascending = bool((flat[:-1] <= flat[1:]).all())
    rows = allocate(size, 1 if ascending else 2).reshape(flat.size, -1)
    result = rows.reshape([shape[axis] for axis in axes]).transpose([axes.index(i) for i in range(len(axes))])
    result[...] = x
    by_order = slice(None) if ascending else np.argsort(flat)
    flat, grouped = flat[by_order], rows[by_order]
    (starts,) = np.concatenate(([True], flat[1:] != flat[:-1], [True])).nonzero()
    _core.zeros.write_bessel_values(flat[starts[:-1]], starts * rows.shape[1], grouped, grouped, *options)
    if not ascending:
        rows[by_order] = grouped
    return np.asarray(result, order="C")


def _deliver(values: Floats, v: ArrayLike, z: ArrayLike, out: Any = None) -> Any:
    """As a ufunc would: into `out`, or in single precision if that holds the arguments; a scalar if 0-d."""
    if out is not None:
        (target,) = out if isinstance(out, tuple) and len(out) == 1 else (out,)
        if not isinstance(target, np.ndarray):
            raise TypeError(refusal("out", out, "a NumPy array"))
        with np.errstate(over="ignore"):
            np.copyto(target, values, casting="same_kind")
        return target
    if np.can_cast(
        np.result_type(*(a if isinstance(a, int | float) else np.asarray(a) for a in (v, z))), np.float32
    ):
        with np.errstate(over="ignore"):
            return values.astype(np.float32)[()]
    return values[()]


def _masked_like(values: Any, v: Any, z: Any) -> Any:
    """The values, masked wherever an argument is."""
    if not (isinstance(v, np.ma.MaskedArray) or isinstance(z, np.ma.MaskedArray)):
        return values
    return np.ma.masked_array(values, np.ma.getmaskarray(v) | np.ma.getmaskarray(z))


def _cylinder(v: ArrayLike, z: ArrayLike, second_kind: bool, out: object) -> Any:
    if out is None and _is_one_value(v, z):
        return _one_value(v, z, second_kind, False, False)
    orders, x = _orders("v", v), _reals("z", z)
    values = _values(orders, x, second_kind, False, False)
    result = _deliver(values, v, z if isinstance(z, int | float) else x, out)
    return _masked_like(result, v, z) if out is None else result


def jv(v: ArrayLike, z: ArrayLike, out: NDArray[Any] | None = None) -> Any:
    """J_v(z) for real z and |v| <= 1e11, with broadcasting. It is NaN for z < 0 unless v is an integer."""
    return _cylinder(v, z, False, out)


def yv(v: ArrayLike, z: ArrayLike, out: NDArray[Any] | None = None) -> Any:
    """Y_v(z) for real z and |v| <= 1e11, with broadcasting. It is NaN for z < 0."""
    return _cylinder(v, z, True, out)


def _by_equation(orders: Floats, x: Floats, n: int, second_kind: bool) -> tuple[Floats, Floats]:
    """Derivative n, and the size of the terms that cancel in it. Derivative k of Bessel's equation is

    x^2 f(k+2) + (2k + 1) x f(k+1) + (k^2 + x^2 - v^2) f(k) + 2k x f(k-1) + k (k - 1) f(k-2) = 0.
    """
    values = [np.zeros_like(x)] * 2 + [_values(orders, x, second_kind, d, False) for d in (False, True)]
    # A value that has underflowed is as uncertain as the least normal one.
    sizes = [*values[:2], *(np.abs(value) + np.finfo(float).tiny for value in values[2:])]
    q = (x - orders) / x * ((x + orders) / x)
    for k in range(n - 1):
        weights = k * (k - 1) / x / x, 2 * k / x, q + k * k / x / x, (2 * k + 1) / x
        values = [*values[1:], -np.sum(np.multiply(weights, values), axis=0)]
        sizes = [*sizes[1:], np.sum(np.abs(weights) * sizes, axis=0)]
    return values[-1], sizes[-1]


def _by_orders(orders: Floats, x: Floats, n: int, second_kind: bool) -> tuple[Floats, Floats]:
    """The same from the sum over k of (-1)^k C(n, k) 2^-n f_(v-n+2k) (DLMF 10.6.7)."""
    total, size, pole = np.zeros((3, *x.shape))
    for k in range(n + 1):
        step = 2 * k - n
        shifted = np.clip(orders + step, -_MAX_ORDER, _MAX_ORDER)
        term = (-1) ** k * math.comb(n, k) / 2**n * _values(shifted, x, second_kind, False, False)
        total += term
        # f goes like x^v, so the rounding of an order counts ln x times.
        slip = np.abs((shifted - step - orders) * np.log(np.abs(x))) / np.finfo(float).eps
        size += np.abs(term) * (1 + np.nan_to_num(slip))
        # Among infinite terms, the one of the highest order decides.
        pole = np.where(
            np.isinf(term) & ((pole == 0) | (np.abs(orders + step) > np.abs(orders - n))), term, pole
        )
    return np.where(pole == 0, total, pole), size


def _higher_derivative(orders: Floats, x: Floats, n: int, second_kind: bool) -> Floats:
    """Whichever cancels less: the equation does so near 0, and the sum over orders near the turning point."""
    values, sizes = _by_equation(orders, x, n, second_kind)
    doubtful = ~(sizes < _HARMLESS_CANCELLATION * np.abs(values))
    if n <= _LOW_DERIVATIVE:
        doubtful &= np.abs(x) <= np.maximum(n, np.abs(orders))
    if not doubtful.any():
        return values
    first, first_sizes = values[doubtful], sizes[doubtful]
    second, second_sizes = _by_orders(orders[doubtful], x[doubtful], n, second_kind)
    kept = np.isfinite(first) & (first_sizes < second_sizes)
    values[doubtful] = best = np.where(kept, first, second)
    lost = np.where(kept, first_sizes, second_sizes) > _SEVERE_CANCELLATION * np.abs(best)
    lost |= np.isinf(best) & (x[doubtful] != 0)  # A term overflows, but perhaps not the sum.
    if n > _LOW_DERIVATIVE and lost.any():
        where = f"v = {float(orders[doubtful][lost][0])!r}, z = {float(x[doubtful][lost][0])!r}"
        message = f"derivative n = {n} loses most of its digits at {where}: its terms cancel or overflow"
        warn_caller(message, RuntimeWarning)
    return values


def _derivative(v: ArrayLike, z: ArrayLike, n: float, second_kind: bool) -> Any:
    if type(n) is int and n == 1 and _is_one_value(v, z):
        return _one_value(v, z, second_kind, True, False)
    if isinstance(n, float | np.floating) and not float(n).is_integer():
        raise ValueError(refusal("n", n, "a whole number"))
    n, orders, x = whole("n", n, 0, _MAX_DERIVATIVE), _orders("v", v), _reals("z", z)
    if n <= 1:
        values = _values(orders, x, second_kind, n == 1, False)
    else:
        orders, points = np.broadcast_arrays(orders, x.astype(np.float64))
        with np.errstate(all="ignore"):
            values = _higher_derivative(orders.ravel(), points.ravel(), n, second_kind).reshape(points.shape)
    return _masked_like(_deliver(values, np.asarray(v), x), v, z)


def jvp(v: ArrayLike, z: ArrayLike, n: int = 1) -> Any:
    """Derivative number n of J_v at real z, with broadcasting."""
    return _derivative(v, z, n, False)


def yvp(v: ArrayLike, z: ArrayLike, n: int = 1) -> Any:
    """Derivative number n of Y_v at real z, with broadcasting."""
    return _derivative(v, z, n, True)


def _spherical(n: ArrayLike, z: ArrayLike, second_kind: bool, derivative: bool) -> Any:
    if _is_one_value(n, z):
        return _one_value(n, z, second_kind, derivative, True)
    return _masked_like(_values(_orders("n", n), _reals("z", z), second_kind, derivative, True)[()], n, z)


def spherical_jn(n: ArrayLike, z: ArrayLike, derivative: bool = False) -> Any:
    """The spherical Bessel function j_n or its derivative, for real z and any real |n| <= 1e11."""
    return _spherical(n, z, False, bool(derivative))


def spherical_yn(n: ArrayLike, z: ArrayLike, derivative: bool = False) -> Any:
    """The spherical Bessel function y_n or its derivative, for real z and any real |n| <= 1e11."""
    return _spherical(n, z, True, bool(derivative))
