"""Single nodes and weights in high precision, by Newton's method on the polynomial itself.

The engine supplies only the starting point. The polynomials come from their hypergeometric
series, whose length depends on the distance from an end rather than on n, and inside a long
Jacobi rule from Hahn's expansion.
"""

from __future__ import annotations

from typing import NamedTuple

from phaseroots._rules.families import GaussHermite, GaussLaguerre, GaussNormal
from phaseroots._rules.gauss_rule import GaussRule
from phaseroots.validation._measure import exponents, fixed_ends
from phaseroots.validation._precise import Context, OutOfReachError, Real, newton

# A series of this many terms takes up to a second or two, and the cost grows as the square.
MAX_TERMS = 10_000
# Hahn's terms fall to about exp(-2 n angle), so past this product they reach the tolerance.
HAHN_PHASE = 100
_HAHN_TOLERANCE = 1e-60


class Point(NamedTuple):
    """A node, its weight, W there (None at a fixed node), and whether its slope fits its index."""

    node: Real
    weight: Real
    density: Real
    in_step: bool


def _series(mp: Context, n: int, upper: list[Real], a: Real, z: Real, phase: Real) -> Real:
    """binomial(n + a, n) F(-n, upper; a + 1; z), whose terms die out after 1.5 phase or so."""
    terms = int(min(n, 1.5 * phase))
    if terms > MAX_TERMS:
        raise OutOfReachError
    room = 10 * terms + 100 * mp.prec
    total = mp.hyper([-n, *upper], [a + 1], z, maxterms=room, maxprec=room, zeroprec=room // 3)
    return mp.binomial(n + a, n) * total


def _hahn(mp: Context, n: int, a: Real, b: Real, angle: Real) -> Real:
    """DLMF 18.15.1. Each term is the real part of a product of two complex sequences."""
    sine, cosine = mp.sin(angle / 2), mp.cos(angle / 2)
    twice_rho, turn = 2 * n + a + b + 1, mp.expj(angle / 2)
    near, far = [mp.one], [mp.one]
    factor = mp.expj(twice_rho * angle / 2 - (a + 0.5) * mp.pi / 2)
    total, m = factor.real, 0
    while abs(factor) * (abs(near[-1]) + abs(far[-1])) > _HAHN_TOLERANCE:
        m += 1
        near.append(near[-1] * ((m - 0.5) ** 2 - a * a) / (m * sine * mp.j))
        far.append(far[-1] * ((m - 0.5) ** 2 - b * b) / (m * cosine))
        factor *= turn / (2 * (twice_rho + m))
        total += (factor * mp.fdot(near, far[::-1])).real
    amplitude = 2**twice_rho * mp.beta(n + a + 1, n + b + 1) / mp.pi
    return amplitude * total / (sine ** (a + 0.5) * cosine ** (b + 0.5))


def _jacobi(mp: Context, n: int, a: Real, b: Real, x: Real) -> Real:
    if x < 0:
        return (-1) ** (n % 2) * _jacobi(mp, n, b, a, -x)
    if x == 0 and a == b and n % 2:
        return mp.zero
    angle = mp.acos(min(x, 1))
    if n * angle > HAHN_PHASE + a * a + b * b:
        return _hahn(mp, n, a, b, angle)
    return _series(mp, n, [n + a + b + 1], a, (1 - x) / 2, (n + a + b + 1) * angle)  # DLMF 18.5.7


def _laguerre(mp: Context, n: int, a: Real, x: Real) -> Real:
    return _series(mp, n, [], a, x, 2 * mp.sqrt(n * abs(x)))  # DLMF 18.5.12


def _jacobi_point(mp: Context, n: int, a: Real, b: Real, index: int, start: Real) -> Point:
    def polynomial(x: Real) -> tuple[Real, Real]:
        slope = (n + a + b + 1) / 2 * _jacobi(mp, n - 1, a + 1, b + 1, x)  # DLMF 18.9.15
        return _jacobi(mp, n, a, b, x), slope

    x, slope = newton(polynomial, start, lambda x: abs(1 - x * x) / (n + a + b + 2))
    # Szego, Orthogonal Polynomials, (15.3.1)
    gammas = mp.gammaprod([n + a + 1, n + b + 1], [n + 1, n + a + b + 1])
    weight = 2 ** (a + b + 1) * gammas / ((1 - x * x) * slope**2)
    return Point(x, weight, (1 - x) ** a * (1 + x) ** b, (slope > 0) == ((n - index) % 2 == 1))


def _laguerre_point(mp: Context, n: int, a: Real, index: int, start: Real) -> Point:
    def polynomial(x: Real) -> tuple[Real, Real]:
        return _laguerre(mp, n, a, x), -_laguerre(mp, n - 1, a + 1, x)  # DLMF 18.9.23

    x, slope = newton(polynomial, start, lambda x: abs(x) / (n + a + 1))
    weight = mp.gammaprod([n + a + 1], [n + 1]) / (x * slope**2)  # Szego (15.3.5)
    return Point(x, weight, x**a * mp.exp(-x), (slope > 0) == (index % 2 == 1))


def _hermite_point(mp: Context, n: int, index: int, start: Real) -> Point:
    """From the Laguerre rule in x^2, with a = 1/2 for odd n and -1/2 for even n (DLMF 18.7.19)."""
    half, odd = divmod(n, 2)
    if odd and index == half:
        weight = mp.pi / 2 * mp.gammaprod([half + 1], [mp.mpf(half) + 1.5])
        return Point(mp.zero, weight, mp.one, True)
    sign, outward = (1, index - half - odd) if index >= half else (-1, half - 1 - index)
    square = _laguerre_point(mp, half, mp.mpf(odd - 0.5), outward, start**2)
    weight = square.weight / (2 * square.node**odd)
    return Point(sign * mp.sqrt(square.node), weight, mp.exp(-square.node), square.in_step)


def _radau_end_weight(mp: Context, free: int, a: Real, b: Real) -> Real:
    """The weight at -1 of the Radau rule with this many other nodes."""
    gammas = mp.gammaprod([b + 1, b + 2, free + 1, free + a + 1], [free + b + 2, free + a + b + 2])
    return 2 ** (a + b + 1) * gammas


def _interval_point(mp: Context, rule: GaussRule, index: int) -> Point:
    """On [-1, 1]. Fixing an end raises that end's exponent by 1 for the nodes that stay free."""
    (a, b), (lower, upper) = map(mp.mpf, exponents(rule)), map(int, fixed_ends(rule))
    free = rule.n - lower - upper
    if lower and index == 0:
        return Point(-mp.one, _radau_end_weight(mp, free, a + upper, b) / 2**upper, None, True)
    if upper and index == rule.n - 1:
        return Point(mp.one, _radau_end_weight(mp, free, b + lower, a) / 2**lower, None, True)
    middle = a + upper == b + lower and 2 * (index - lower) + 1 == free
    start = mp.zero if middle else mp.cos(float(rule.angles[index]))
    x, weight, density, in_step = _jacobi_point(mp, free, a + upper, b + lower, index - lower, start)
    weight /= (1 + x) ** lower * (1 - x) ** upper
    return Point(x, weight, None if lower or upper else density, in_step)


def _normal_point(mp: Context, rule: GaussNormal, index: int) -> Point:
    """Hermite's, moved and scaled. Its own nodes may be too close together to start from."""
    x, weight, density, in_step = precise_point(mp, GaussHermite(rule.n), index)
    scale, root_pi = mp.sqrt(2) * rule.std, mp.sqrt(mp.pi)
    return Point(rule.mean + scale * x, weight / root_pi, density / (scale * root_pi), in_step)


def precise_point(mp: Context, rule: GaussRule, index: int) -> Point:
    if isinstance(rule, GaussNormal):
        return _normal_point(mp, rule, index)
    if isinstance(rule, GaussHermite):
        return _hermite_point(mp, rule.n, index, mp.mpf(float(rule.nodes[index])))
    if isinstance(rule, GaussLaguerre):
        return _laguerre_point(mp, rule.n, mp.mpf(rule.a), index, mp.mpf(float(rule.nodes[index])))
    x, weight, density, in_step = _interval_point(mp, rule, index)
    lo, hi = map(mp.mpf, rule.interval)
    half = (hi - lo) / 2
    stretch = half ** mp.fsum(exponents(rule))
    node = (lo * (1 - x) + hi * (1 + x)) / 2
    return Point(node, weight * stretch * half, density and density * stretch, in_step)


def barycentric_size(mp: Context, rule: GaussRule, point: Point) -> Real:
    """1 / |prod(x_j - x_k)| up to a common factor: the root of w times the distances to the free ends."""
    square = point.weight
    for end, exponent, fixed in zip(rule.interval, exponents(rule)[::-1], fixed_ends(rule), strict=True):
        if fixed and point.node == end:
            square *= mp.mpf(exponent) + 1
        elif not fixed and mp.isfinite(end):
            square *= abs(point.node - end)
    return mp.sqrt(square)


def precise_mass(mp: Context, rule: GaussRule) -> Real:
    if isinstance(rule, GaussNormal):
        return mp.one
    if isinstance(rule, GaussHermite):
        return mp.sqrt(mp.pi)
    if isinstance(rule, GaussLaguerre):
        return mp.gamma(mp.mpf(rule.a) + 1)
    a, b, lo, hi = map(mp.mpf, (*exponents(rule), *rule.interval))
    return (hi - lo) ** (a + b + 1) * mp.beta(a + 1, b + 1)
