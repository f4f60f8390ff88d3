"""SciPy's `*_zeros` functions, and their like for real orders and spherical Bessel functions."""

from __future__ import annotations

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats, allocate
from phaseroots.special._arguments import real, scalar, whole

_MAX_ORDER = int(_core.zeros.max_order)


def _count(nt: float) -> int:
    return whole("nt", scalar("nt", nt))


def _integer_order(n: float) -> float:
    """|n|, since the orders n and -n have the same zeros."""
    return float(abs(whole("n", scalar("n", n), -_MAX_ORDER, _MAX_ORDER)))


def _real_order(name: str, value: float) -> float:
    order = real(name, scalar(name, value))
    if not abs(order) <= _MAX_ORDER:
        raise ValueError(refusal(name, value, f"from {-_MAX_ORDER:g} to {_MAX_ORDER:g}"))
    return order


def _read(array: _core.LazyArray, count: int, together: int = 1) -> Floats:
    values = allocate(count, together)
    array.read(0, values, 0)
    return values


def _bessel(order: float, nt: float, kind: str, derivative: bool = False, spherical: bool = False) -> Floats:
    count = _count(nt)
    return _read(_core.zeros.bessel_zeros(order, count, kind == "Y", derivative, spherical).roots(), count)


def jn_zeros(n: float, nt: float) -> Floats:
    """The first `nt` positive zeros of J_n, for an integer n."""
    return _bessel(_integer_order(n), nt, "J")


def jnp_zeros(n: float, nt: float) -> Floats:
    """The first `nt` positive zeros of J_n', for an integer n. The zero of J_0' at 0 does not count."""
    return _bessel(_integer_order(n), nt, "J", derivative=True)


def yn_zeros(n: float, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_n, for an integer n."""
    return _bessel(_integer_order(n), nt, "Y")


def ynp_zeros(n: float, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_n', for an integer n."""
    return _bessel(_integer_order(n), nt, "Y", derivative=True)


def jnyn_zeros(n: float, nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` positive zeros of each of J_n, J_n', Y_n and Y_n', for an integer n."""
    return jn_zeros(n, nt), jnp_zeros(n, nt), yn_zeros(n, nt), ynp_zeros(n, nt)


def jv_zeros(v: float, nt: float) -> Floats:
    """The first `nt` positive zeros of J_v, for any real v."""
    return _bessel(_real_order("v", v), nt, "J")


def jvp_zeros(v: float, nt: float) -> Floats:
    """The first `nt` positive zeros of J_v', for any real v."""
    return _bessel(_real_order("v", v), nt, "J", derivative=True)


def yv_zeros(v: float, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_v, for any real v."""
    return _bessel(_real_order("v", v), nt, "Y")


def yvp_zeros(v: float, nt: float) -> Floats:
    """The first `nt` positive zeros of Y_v', for any real v."""
    return _bessel(_real_order("v", v), nt, "Y", derivative=True)


def spherical_jn_zeros(n: float, nt: float, derivative: bool = False) -> Floats:
    """The first `nt` positive zeros of the spherical Bessel function j_n, or of its derivative."""
    return _bessel(_real_order("n", n), nt, "J", bool(derivative), spherical=True)


def spherical_yn_zeros(n: float, nt: float, derivative: bool = False) -> Floats:
    """The first `nt` positive zeros of the spherical Bessel function y_n, or of its derivative."""
    return _bessel(_real_order("n", n), nt, "Y", bool(derivative), spherical=True)


def _airy(nt: float, kind: str) -> tuple[Floats, Floats, Floats, Floats]:
    count = _count(nt)
    zeros, extrema = (_core.zeros.airy_zeros(count, kind == "Bi", derivative) for derivative in (False, True))
    roots = _read(zeros.roots(), count, together=4)
    return roots, _read(extrema.roots(), count), _read(extrema.values(), count), _read(zeros.slopes(), count)


def ai_zeros(nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` zeros a of Ai and a' of Ai', then Ai(a') and Ai'(a)."""
    return _airy(nt, "Ai")


def bi_zeros(nt: float) -> tuple[Floats, Floats, Floats, Floats]:
    """The first `nt` zeros b of Bi and b' of Bi', then Bi(b') and Bi'(b)."""
    return _airy(nt, "Bi")


__all__ = [
    "ai_zeros",
    "bi_zeros",
    "jn_zeros",
    "jnp_zeros",
    "jnyn_zeros",
    "jv_zeros",
    "jvp_zeros",
    "spherical_jn_zeros",
    "spherical_yn_zeros",
    "yn_zeros",
    "ynp_zeros",
    "yv_zeros",
    "yvp_zeros",
]
