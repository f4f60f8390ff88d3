"""SciPy's `roots_*` functions. Most calls are small, so the commonest first try the core's shortest way."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from phaseroots._core import rules as core
from phaseroots._rules import weight_range
from phaseroots._rules.arrays import whole_rule
from phaseroots._rules.families import GaussJacobi, GaussLaguerre, GaussLobatto, GaussRadau
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots._support.arguments import refusal
from phaseroots.special._arguments import real, whole

# (nodes, weights) or (nodes, weights, mass), as `mu` decides. A union of the two could not be unpacked.
Roots = tuple[Any, ...]

# An exponent of -1 + d puts a node about d / n^2 from its end, and the engine needs that far above underflow.
# Only `roots_sh_jacobi`, whose exponents are unrounded differences, can come this near.
LEAST_GAP = 1e-200


def _exponent(name: str, value: Any, shift: float = 0.0) -> float:
    """A parameter that is `shift` more than an exponent of W, refused under the name that SciPy gives it."""
    number = real(name, value)
    if not shift - 1 < number <= shift + core.max_exponent:
        allowed = f"greater than {shift - 1:g} and at most {shift + core.max_exponent:.10g}"
        raise ValueError(refusal(name, value, allowed))
    return number


def _roots(rule: core.GaussRule, mu: bool, owner: Callable[[], GaussRule] | None = None) -> Roots:
    """`owner` builds the same rule as an object, for the advice on weights beyond the range of a float."""
    named = None if owner is None or rule.has_ordinary_mass() else owner()
    arrays = whole_rule(rule, named)
    return (*arrays, weight_range.mass(rule, named)) if mu else arrays


def _symmetric(n: float, exponent: float, lo: float, mu: bool) -> Roots:
    """The rule for W(x) = ((1 - x) (x - lo))^exponent on [lo, 1]."""
    rule = whole("n", n), exponent, exponent, lo, 1.0
    return (not mu and core.jacobi_arrays(*rule)) or _roots(core.jacobi(*rule), mu)


def roots_legendre(n: float, mu: bool = False) -> Roots:
    """The Gauss-Legendre rule: W(x) = 1 on [-1, 1]."""
    return (not mu and core.jacobi_arrays(whole("n", n), 0.0, 0.0, -1.0, 1.0)) or _symmetric(n, 0.0, -1.0, mu)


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
    size, a, b = whole("n", n), _exponent("alpha", alpha), _exponent("beta", beta)
    return (not mu and core.jacobi_arrays(size, a, b, -1.0, 1.0)) or _roots(
        core.jacobi(size, a, b, -1.0, 1.0), mu, lambda: GaussJacobi(size, a, b)
    )


def roots_radau(n: float, alpha: float = 0, beta: float = 0, mu: bool = False) -> Roots:
    """The rule for the W of `roots_jacobi` with one of its n nodes fixed at -1. SciPy has none."""
    size, a, b = whole("n", n), _exponent("alpha", alpha), _exponent("beta", beta)
    return _roots(core.radau(size, a, b, -1.0, 1.0, False), mu, lambda: GaussRadau(size, a, b))


def roots_lobatto(n: float, alpha: float = 0, beta: float = 0, mu: bool = False) -> Roots:
    """The rule for the W of `roots_jacobi` with two of its n >= 2 nodes fixed at -1 and 1. SciPy has none."""
    size, a, b = whole("n", n, 2), _exponent("alpha", alpha), _exponent("beta", beta)
    return _roots(core.lobatto(size, a, b, -1.0, 1.0), mu, lambda: GaussLobatto(size, a, b))


def roots_gegenbauer(n: float, alpha: float, mu: bool = False) -> Roots:
    """The Gauss-Gegenbauer rule: W(x) = (1 - x^2)^(alpha - 1/2) on [-1, 1], for -1 < alpha - 1/2 <= 1e5."""
    size = whole("n", n)
    exponent = _exponent("alpha", alpha, shift=0.5), -0.5
    return _roots(core.unrounded_jacobi(size, exponent, exponent, -1.0, 1.0), mu)


def roots_sh_jacobi(n: float, p1: float, q1: float, mu: bool = False) -> Roots:
    """The shifted Gauss-Jacobi rule: W(x) = (1 - x)^(p1 - q1) x^(q1 - 1) on [0, 1].

    Both exponents must exceed -1 by at least 1e-200, and be at most 1e5.
    """
    size, p, q = whole("n", n), real("p1", p1), _exponent("q1", q1, shift=1.0)
    if q < LEAST_GAP:
        raise ValueError(refusal("q1", q1, f"at least {LEAST_GAP:g}"))
    if not (p - q <= core.max_exponent and math.fsum((p, -q, 1.0)) >= LEAST_GAP):
        allowed = f"greater than -1 by at least {LEAST_GAP:g}, and at most {core.max_exponent:g}"
        raise ValueError(refusal("p1 - q1", p - q, allowed))
    rule = core.unrounded_jacobi(size, (p, -q), (q, -1.0), 0.0, 1.0)
    return _roots(rule, mu, lambda: GaussJacobi(size, p - q, q - 1, interval=(0, 1)))


def roots_laguerre(n: float, mu: bool = False) -> Roots:
    """The Gauss-Laguerre rule: W(x) = exp(-x) on [0, inf)."""
    return roots_genlaguerre(n, 0.0, mu)


def roots_genlaguerre(n: float, alpha: float, mu: bool = False) -> Roots:
    """The generalized Gauss-Laguerre rule: W(x) = x^alpha exp(-x) on [0, inf), for -1 < alpha <= 1e5."""
    size, a = whole("n", n), _exponent("alpha", alpha)
    return (not mu and core.laguerre_arrays(size, a)) or _roots(
        core.laguerre(size, a), mu, lambda: GaussLaguerre(size, a)
    )


def roots_hermite(n: float, mu: bool = False) -> Roots:
    """The physicists' Gauss-Hermite rule: W(x) = exp(-x^2) on the real line."""
    size = whole("n", n)
    return (not mu and core.hermite_arrays(size)) or _roots(core.hermite(size), mu)


def roots_hermitenorm(n: float, mu: bool = False) -> Roots:
    """The statisticians' Gauss-Hermite rule: W(x) = exp(-x^2 / 2) on the real line."""
    size = whole("n", n)
    return (not mu and core.wide_hermite_arrays(size)) or _roots(core.wide_hermite(size), mu)


# SciPy's older names.
p_roots = roots_legendre
t_roots = roots_chebyt
u_roots = roots_chebyu
c_roots = roots_chebyc
s_roots = roots_chebys
j_roots = roots_jacobi
l_roots = roots_laguerre
la_roots = roots_genlaguerre
h_roots = roots_hermite
he_roots = roots_hermitenorm
cg_roots = roots_gegenbauer
ps_roots = roots_sh_legendre
ts_roots = roots_sh_chebyt
us_roots = roots_sh_chebyu
js_roots = roots_sh_jacobi

__all__ = [
    "c_roots",
    "cg_roots",
    "h_roots",
    "he_roots",
    "j_roots",
    "js_roots",
    "l_roots",
    "la_roots",
    "p_roots",
    "ps_roots",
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
    "roots_lobatto",
    "roots_radau",
    "roots_sh_chebyt",
    "roots_sh_chebyu",
    "roots_sh_jacobi",
    "roots_sh_legendre",
    "s_roots",
    "t_roots",
    "ts_roots",
    "u_roots",
    "us_roots",
]
