"""SciPy's `*_zeros` functions, and their like for real orders and spherical Bessel functions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats, allocate
from phaseroots._zeros.modes import bessel_modes
from phaseroots.special._arguments import real, scalar, whole

__all__ = [
    "ai_zeros",
    "bi_zeros",
    "jn_zeros",
    "jnjnp_zeros",
    "jnp_zeros",
    "jnyn_zeros",
    "jv_zeros",
    "jvp_zeros",
    "spherical_jn_zeros",
    "spherical_yn_zeros",
    "y0_zeros",
    "y1_zeros",
    "y1p_zeros",
    "yn_zeros",
    "ynp_zeros",
    "yv_zeros",
    "yvp_zeros",
]

_MAX_ORDER = int(_core.zeros.max_order)

Complexes = NDArray[np.complex128]
Integers = NDArray[np.int32]


def _count(nt: float) -> int:
    return whole("nt", scalar("nt", nt))


def _integer_order(name: str, value: object) -> float:
    """|n|, since the orders n and -n have the same zeros."""
    return float(abs(whole(name, value, -_MAX_ORDER, _MAX_ORDER)))


def _real_order(name: str, value: object) -> float:
    order = real(name, value)
    if not abs(order) <= _MAX_ORDER:
        raise ValueError(refusal(name, value, f"from {-_MAX_ORDER:g} to {_MAX_ORDER:g}"))
    return order


def _bessel(
    convert: Callable[[str, object], float],
    name: str,
    orders: Any,
    nt: float,
    second_kind: bool = False,
    derivative: bool = False,
    spherical: bool = False,
) -> Floats:
    """A row of zeros for each order."""
    if type(orders) is int or np.isscalar(orders):
        order, zeros = convert(name, orders), allocate(_count(nt))
        _core.zeros.write_bessel_zeros(order, zeros, second_kind, derivative, spherical)
        return zeros
    given, count = np.asarray(orders), _count(nt)
    if given.dtype == object and given.ndim == 0:
        raise ValueError(refusal(name, orders, "a number or an array of numbers"))
    rows = allocate(given.size * count).reshape(given.size, count)
    flat = np.array([convert(name, order) for order in given.ravel().tolist()], dtype=np.float64)
    _core.zeros.write_bessel_rows(flat, rows, second_kind, derivative, spherical)
    return rows.reshape(*given.shape, count)


def jn_zeros(n: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of J_n, for an integer n or an array of them."""
    return _bessel(_integer_order, "n", n, nt)


def jnp_zeros(n: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of J_n', for an integer n or an array of them. x = 0 does not count."""
    return _bessel(_integer_order, "n", n, nt, derivative=True)


def yn_zeros(n: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_n, for an integer n or an array of them."""
    return _bessel(_integer_order, "n", n, nt, second_kind=True)


def ynp_zeros(n: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_n', for an integer n or an array of them."""
    return _bessel(_integer_order, "n", n, nt, second_kind=True, derivative=True)


def jv_zeros(v: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of J_v, for any real v or an array of them."""
    return _bessel(_real_order, "v", v, nt)


def jvp_zeros(v: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of J_v', for any real v or an array of them."""
    return _bessel(_real_order, "v", v, nt, derivative=True)


def yv_zeros(v: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_v, for any real v or an array of them."""
    return _bessel(_real_order, "v", v, nt, second_kind=True)


def yvp_zeros(v: ArrayLike, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_v', for any real v or an array of them."""
    return _bessel(_real_order, "v", v, nt, second_kind=True, derivative=True)


def jnyn_zeros(n: ArrayLike, nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` positive zeros of each of J_n, J_n', Y_n and Y_n', for an integer n or an array."""
    return jn_zeros(n, nt), jnp_zeros(n, nt), yn_zeros(n, nt), ynp_zeros(n, nt)


def spherical_jn_zeros(n: ArrayLike, nt: float, derivative: bool = False) -> Floats:
    """The first `nt` positive zeros of the spherical Bessel function j_n, or of its derivative."""
    return _bessel(_real_order, "n", n, nt, derivative=bool(derivative), spherical=True)


def spherical_yn_zeros(n: ArrayLike, nt: float, derivative: bool = False) -> Floats:
    """The first `nt` positive zeros of the spherical Bessel function y_n, or of its derivative."""
    return _bessel(_real_order, "n", n, nt, second_kind=True, derivative=bool(derivative), spherical=True)


def jnjnp_zeros(nt: float) -> tuple[Floats, Integers, Integers, Integers]:
    """The first `nt` zeros of all J_n and J_n' together, ascending: the modes of a circular waveguide.

    Returns the zeros; their orders n; their numbers m among those of one function, from 1; and t, which is
    0 for J_n and 1 for J_n'. As in SciPy, the first is the zero of J_0' at 0, with m = 0, and a zero of J_1
    comes before the same zero of J_0'.
    """
    count = _count(nt)
    # Each zero of J_n follows one of J_n', or for n = 0 that at 0, so at most half are zeros of a function.
    plain = bessel_modes(count // 2 + 1)
    turning = bessel_modes(below=np.nextafter(plain.roots[-1], np.inf), derivative=True)
    # The zeros of J_0' are those of J_1, and must sort as equal whatever their rounding.
    shared = turning.orders == 0
    turning.roots[shared] = jn_zeros(1, max(shared.sum(), 1))[: shared.sum()]
    roots = np.concatenate([[0.0], plain.roots, turning.roots])
    first = np.argsort(roots, kind="stable")[:count]
    orders = np.concatenate([[0], plain.orders, turning.orders], dtype=np.int32)
    numbers = np.concatenate([[-1], plain.indices, turning.indices], dtype=np.int32)
    kinds = np.repeat(np.array([1, 0, 1], np.int32), [1, len(plain.roots), len(turning.roots)])
    return roots[first], orders[first], numbers[first] + np.int32(1), kinds[first]


def _read(array: _core.LazyArray, count: int, together: int = 1) -> Floats:
    values = allocate(count, together)
    array.read(0, values, 0)
    return values


def _of_y(order: float, nt: float, derivative: bool, off_axis: bool) -> tuple[Complexes, Complexes]:
    """The zeros of Y or Y' and the other of the two there, as complex arrays."""
    if off_axis:
        raise ValueError(refusal("complex", off_axis, "False, since only the real zeros are computed"))
    count = _count(nt)
    zeros = _core.zeros.bessel_zeros(order, count, True, derivative, False)
    roots = _read(zeros.roots(), count, together=5).astype(np.complex128)
    return roots, _read(zeros.values() if derivative else zeros.slopes(), count).astype(np.complex128)


def y0_zeros(nt: float, complex: bool = False) -> tuple[Complexes, Complexes]:
    """The first `nt` positive zeros z of Y_0, and Y_1(z) = -Y_0'(z), which is the sign that SciPy returns."""
    roots, slopes = _of_y(0, nt, False, complex)
    slopes.real *= -1
    return roots, slopes


def y1_zeros(nt: float, complex: bool = False) -> tuple[Complexes, Complexes]:
    """The first `nt` positive zeros z of Y_1, and Y_1'(z). Both arrays are complex, as SciPy's are."""
    return _of_y(1, nt, False, complex)


def y1p_zeros(nt: float, complex: bool = False) -> tuple[Complexes, Complexes]:
    """The first `nt` positive zeros z of Y_1', and Y_1(z). Both arrays are complex, as SciPy's are."""
    return _of_y(1, nt, True, complex)


def _airy_pair(count: int, second_kind: bool, derivative: bool) -> tuple[Floats, Floats]:
    roots, others = allocate(count, 2 if derivative else 4), allocate(count)
    if not _core.zeros.write_few_airy_zeros(roots, others, second_kind, derivative):
        zeros = _core.zeros.airy_zeros(count, second_kind, derivative)
        zeros.roots().read(0, roots, 0)
        (zeros.values() if derivative else zeros.slopes()).read(0, others, 0)
    return roots, others


def _airy(nt: float, second_kind: bool) -> tuple[Floats, Floats, Floats, Floats]:
    count = _count(nt)
    roots, slopes = _airy_pair(count, second_kind, False)
    return roots, *_airy_pair(count, second_kind, True), slopes


def ai_zeros(nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` zeros a of Ai and a' of Ai', then Ai(a') and Ai'(a)."""
    return _airy(nt, second_kind=False)


def bi_zeros(nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` zeros b of Bi and b' of Bi', then Bi(b') and Bi'(b)."""
    return _airy(nt, second_kind=True)
