"""SciPy's Bessel functions of a real argument."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats, allocate
from phaseroots.special._arguments import whole

_MAX_ORDER = _core.zeros.max_order
# The weights of a derivative, down to 2^-n, are still normal numbers.
_MAX_DERIVATIVE = 1000


def _reals(name: str, value: ArrayLike) -> NDArray[Any]:
    array = np.asarray(value)
    if array.dtype.kind not in "biuf":
        raise TypeError(refusal(name, value, "real"))
    return array


def _orders(name: str, value: ArrayLike) -> Floats:
    orders = _reals(name, value).astype(np.float64, copy=False)
    allowed = np.abs(orders) <= _MAX_ORDER
    if not allowed.all():
        raise ValueError(refusal(name, float(orders[~allowed][0]), f"from {-_MAX_ORDER:g} to {_MAX_ORDER:g}"))
    return orders


def _values(orders: Floats, x: NDArray[Any], *options: bool) -> Floats:
    """Broadcasts, and brings the points of each order together so that it is set up once."""
    shape = np.broadcast(orders, x).shape
    size = math.prod(shape)
    if orders.size == 1 or size == 0:
        values = allocate(size)
        if size:
            points = np.require(x, np.float64, ["C", "A"])
            _core.zeros.write_bessel_values(orders.ravel(), np.array([0, size]), points, values, *options)
        return values.reshape(shape)

    # A row for each element of `orders`: the axes along which it varies come first.
    varying = [axis for axis in range(-orders.ndim, 0) if orders.shape[axis] > 1]
    front = range(len(varying))
    moved = np.moveaxis(np.broadcast_to(x, shape), varying, front)
    flat = orders.ravel()
    ascending = bool((flat[:-1] <= flat[1:]).all())
    rows = allocate(size, 1 if ascending else 2).reshape(flat.size, -1)
    rows.reshape(moved.shape)[...] = moved
    by_order = slice(None) if ascending else np.argsort(flat)
    flat, grouped = flat[by_order], rows[by_order]
    starts = np.flatnonzero(np.r_[True, flat[1:] != flat[:-1], True])
    _core.zeros.write_bessel_values(flat[starts[:-1]], starts * rows.shape[1], grouped, grouped, *options)
    if not ascending:
        rows[by_order] = grouped
    return np.asarray(np.moveaxis(rows.reshape(moved.shape), front, varying), order="C")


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


def _cylinder(v: ArrayLike, z: ArrayLike, second_kind: bool, out: object) -> Any:
    orders, x = _orders("v", v), _reals("z", z)
    return _deliver(
        _values(orders, x, second_kind, False, False), v, z if isinstance(z, int | float) else x, out
    )


def jv(v: ArrayLike, z: ArrayLike, out: NDArray[Any] | None = None) -> Any:
    """J_v(z) for real z and |v| <= 1e11, with broadcasting. It is NaN for z < 0 unless v is an integer."""
    return _cylinder(v, z, False, out)


def yv(v: ArrayLike, z: ArrayLike, out: NDArray[Any] | None = None) -> Any:
    """Y_v(z) for real z and |v| <= 1e11, with broadcasting. It is NaN for z < 0."""
    return _cylinder(v, z, True, out)


def _by_equation(orders: Floats, x: Floats, n: int, second_kind: bool) -> Floats:
    """Bessel's equation, differentiated k times, gives derivative k + 2 from the four before it:

    x^2 f(k+2) + (2k + 1) x f(k+1) + (k^2 + x^2 - v^2) f(k) + 2k x f(k-1) + k (k - 1) f(k-2) = 0.
    """
    window = [np.zeros_like(x)] * 2 + [_values(orders, x, second_kind, d, False) for d in (False, True)]
    q = (x - orders) / x * ((x + orders) / x)
    for k in range(n - 1):
        oldest, older, old, last = window
        rest = (2 * k + 1) * last + 2 * k * older + k * (k * old + (k - 1) * oldest) / x
        window = [older, old, last, -q * old - rest / x]
    return window[-1]


def _by_orders(orders: Floats, x: Floats, n: int, second_kind: bool) -> Floats:
    """The sum over k of (-1)^k C(n, k) 2^-n f_(v-n+2k) (DLMF 10.6.7)."""
    total, largest = np.zeros_like(x), np.zeros_like(x)
    for k in range(n + 1):
        step = 2 * k - n
        shifted = np.clip(orders + step, -_MAX_ORDER, _MAX_ORDER)
        term = (-1) ** k * math.comb(n, k) / 2**n * _values(shifted, x, second_kind, False, False)
        total += term
        # Among infinite terms, the one of the highest order decides.
        outranks = np.isinf(term) & ((largest == 0) | (np.abs(orders + step) > np.abs(orders - n)))
        largest = np.where(outranks, term, largest)
    return np.where(largest == 0, total, largest)


def _derivative(v: ArrayLike, z: ArrayLike, n: float, second_kind: bool) -> Any:
    if isinstance(n, float | np.floating) and not float(n).is_integer():
        raise ValueError(refusal("n", n, "a whole number"))
    n, orders, x = whole("n", n, 0, _MAX_DERIVATIVE), _orders("v", v), _reals("z", z)
    if n <= 1:
        return _deliver(_values(orders, x, second_kind, n == 1, False), np.asarray(v), x)
    orders, points = np.broadcast_arrays(orders, x.astype(np.float64))
    values = np.empty(points.shape)
    # The equation cancels near 0, and the sum over orders near the turning point.
    inner = ~(np.abs(points) > np.maximum(n, np.abs(orders) / 2))
    with np.errstate(all="ignore"):
        values[~inner] = _by_equation(orders[~inner], points[~inner], n, second_kind)
        inner |= ~np.isfinite(values)
        values[inner] = _by_orders(orders[inner], points[inner], n, second_kind)
    return _deliver(values, np.asarray(v), x)


def jvp(v: ArrayLike, z: ArrayLike, n: int = 1) -> Any:
    """Derivative number n of J_v at real z, with broadcasting."""
    return _derivative(v, z, n, False)


def yvp(v: ArrayLike, z: ArrayLike, n: int = 1) -> Any:
    """Derivative number n of Y_v at real z, with broadcasting."""
    return _derivative(v, z, n, True)


def spherical_jn(n: ArrayLike, z: ArrayLike, derivative: bool = False) -> Any:
    """The spherical Bessel function j_n or its derivative, for real z and any real |n| <= 1e11."""
    return _values(_orders("n", n), _reals("z", z), False, bool(derivative), True)[()]


def spherical_yn(n: ArrayLike, z: ArrayLike, derivative: bool = False) -> Any:
    """The spherical Bessel function y_n or its derivative, for real z and any real |n| <= 1e11."""
    return _values(_orders("n", n), _reals("z", z), True, bool(derivative), True)[()]
