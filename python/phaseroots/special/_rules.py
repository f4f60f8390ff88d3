"""SciPy's `roots_*` functions. They call the core directly, since most calls are small."""

from __future__ import annotations

import math
from typing import Any

from phaseroots import _core
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import allocate
from phaseroots.special._arguments import real, whole

# (nodes, weights) or (nodes, weights, mass), as `mu` decides. A union of the two could not be unpacked.
Roots = tuple[Any, ...]

# An exponent of -1 + d puts a node about d / n^2 from its end, and the engine needs that far above underflow.
# Only `roots_sh_jacobi`, whose exponents are unrounded differences, can come this near.
LEAST_GAP = 1e-200


def _exponent(name: str, value: Any, shift: float = 0.0) -> float:
    """A parameter that is `shift` more than an exponent of W, refused under the name that SciPy gives it."""
    number = real(name, value)
    if not shift - 1 < number <= shift + _core.rules.max_exponent:
        allowed = f"greater than {shift - 1:g} and at most {shift + _core.rules.max_exponent:.10g}"
        raise ValueError(refusal(name, value, allowed))
    return number


def _roots(rule: _core.rules.GaussRule, n: int, mu: bool) -> Roots:
    nodes, weights = allocate(n, 2), allocate(n)
    rule.compute(0, nodes, weights, 0)
    return (nodes, weights, rule.mass()) if mu else (nodes, weights)


def _symmetric(n: float, exponent: float, lo: float, mu: bool) -> Roots:
    """The rule for W(x) = ((1 - x) (x - lo))^exponent on [lo, 1]."""
    size = whole("n", n)
    return _roots(_core.rules.jacobi(size, exponent, exponent, lo, 1.0), size, mu)


def roots_legendre(n: float, mu: bool = False) -> Roots:
    """The Gauss-Legendre rule: W(x) = 1 on [-1, 1]."""
    return _symmetric(n, 0.0, -1.0, mu)


def roots_sh_legendre(n: float, mu: bool = False) -> Roots:
    """The shifted Gauss-Legendre rule: W(x) = 1 on [0, 1]."""
    return _symmetric(n, 0.0, 0.0, mu)


def roots_chebyt(n: float, mu: bool = False) -> Roots:
    """The Gauss-Chebyshev rule of the first kind: W(x) = (1 - x^2)^(-1/2) on [-1, 1]."""
    return _symmetric(n, -0.5, -1.0, mu)


def roots_chebyu(n: float, mu: bool = False) -> Roots:
    """The Gauss-Chebyshev rule of the second kind: W(x) = (1 - x^2)^(1/2) on [-1, 1]."""
    return _symmetric(n, 0.5, -1.0, mu)


def roots_sh_chebyt(n: float, mu: bool = False) -> Roots:
    """The shifted Gauss-Chebyshev rule of the first kind: W(x) = (x - x^2)^(-1/2) on [0, 1]."""
    return _symmetric(n, -0.5, 0.0, mu)


def roots_sh_chebyu(n: float, mu: bool = False) -> Roots:
    """The shifted Gauss-Chebyshev rule of the second kind: W(x) = (x - x^2)^(1/2) on [0, 1]."""
    return _symmetric(n, 0.5, 0.0, mu)


def _doubled(roots: Roots) -> Roots:
    """The rule for W(x / 2) on [-2, 2]. Doubling is exact, and in place it needs no more memory."""
    nodes, weights, *mass = roots
    nodes *= 2
    weights *= 2
    return (nodes, weights, 2 * mass[0]) if mass else (nodes, weights)


def roots_chebyc(n: float, mu: bool = False) -> Roots:
    """The Gauss-Chebyshev rule of the first kind on [-2, 2]: W(x) = (1 - x^2 / 4)^(-1/2)."""
    return _doubled(roots_chebyt(n, mu))


def roots_chebys(n: float, mu: bool = False) -> Roots:
    """The Gauss-Chebyshev rule of the second kind on [-2, 2]: W(x) = (1 - x^2 / 4)^(1/2)."""
    return _doubled(roots_chebyu(n, mu))


def roots_jacobi(n: float, alpha: float, beta: float, mu: bool = False) -> Roots:
    """The Gauss-Jacobi rule: W(x) = (1 - x)^alpha (1 + x)^beta on [-1, 1], for -1 < alpha, beta <= 1e5."""
    size = whole("n", n)
    return _roots(
        _core.rules.jacobi(size, _exponent("alpha", alpha), _exponent("beta", beta), -1.0, 1.0), size, mu
    )


def roots_gegenbauer(n: float, alpha: float, mu: bool = False) -> Roots:
    """The Gauss-Gegenbauer rule: W(x) = (1 - x^2)^(alpha - 1/2) on [-1, 1], for -1 < alpha - 1/2 <= 1e5."""
    size = whole("n", n)
    exponent = _exponent("alpha", alpha, shift=0.5), -0.5
    return _roots(_core.rules.unrounded_jacobi(size, exponent, exponent, -1.0, 1.0), size, mu)


def roots_sh_jacobi(n: float, p1: float, q1: float, mu: bool = False) -> Roots:
    """The shifted Gauss-Jacobi rule: W(x) = (1 - x)^(p1 - q1) x^(q1 - 1) on [0, 1].

    Both exponents must exceed -1 by at least 1e-200, and be at most 1e5.
    """
    size, p, q = whole("n", n), real("p1", p1), _exponent("q1", q1, shift=1.0)
    if q < LEAST_GAP:
        raise ValueError(refusal("q1", q1, f"at least {LEAST_GAP:g}"))
    if not (p - q <= _core.rules.max_exponent and math.fsum((p, -q, 1.0)) >= LEAST_GAP):
        allowed = f"greater than -1 by at least {LEAST_GAP:g}, and at most {_core.rules.max_exponent:g}"
        raise ValueError(refusal("p1 - q1", p - q, allowed))
    return _roots(_core.rules.unrounded_jacobi(size, (p, -q), (q, -1.0), 0.0, 1.0), size, mu)


def roots_laguerre(n: float, mu: bool = False) -> Roots:
    """The Gauss-Laguerre rule: W(x) = exp(-x) on [0, inf)."""
    return roots_genlaguerre(n, 0.0, mu)


def roots_genlaguerre(n: float, alpha: float, mu: bool = False) -> Roots:
    """The generalized Gauss-Laguerre rule: W(x) = x^alpha exp(-x) on [0, inf), for -1 < alpha <= 1e5."""
    size = whole("n", n)
    return _roots(_core.rules.laguerre(size, _exponent("alpha", alpha)), size, mu)


def roots_hermite(n: float, mu: bool = False) -> Roots:
    """The physicists' Gauss-Hermite rule: W(x) = exp(-x^2) on the real line."""
    size = whole("n", n)
    return _roots(_core.rules.hermite(size, 1.0), size, mu)


def roots_hermitenorm(n: float, mu: bool = False) -> Roots:
    """The statisticians' Gauss-Hermite rule: W(x) = exp(-x^2 / 2) on the real line."""
    size = whole("n", n)
    return _roots(_core.rules.hermite(size, 0.5), size, mu)


__all__ = [
    "roots_chebyc",
    "roots_chebys",
    "roots_chebyt",
    "roots_chebyu",
    "roots_gegenbauer",
    "roots_genlaguerre",
    "roots_hermite",
    "roots_hermitenorm",
    "roots_jacobi",
    "roots_laguerre",
    "roots_legendre",
    "roots_sh_chebyt",
    "roots_sh_chebyu",
    "roots_sh_jacobi",
    "roots_sh_legendre",
]
