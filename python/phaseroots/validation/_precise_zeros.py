"""Single zeros of Bessel and Airy functions in high precision, by Newton's method.

The engine supplies only the starting point. The functions come from mpmath, and for large orders,
where its series are too long, from Sommerfeld's integral.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

from phaseroots._support.extras import require
from phaseroots._zeros.families import AiryZeros, BesselZeros
from phaseroots.validation._precise import Context, OutOfReachError, Real, new_context, newton

# From this argument on, the integrand dies away so near its saddle that straight paths will do.
INTEGRAL_FROM = 1000
# The paths also serve this many times |nu|^(1/3) below the turning point x = |nu|, before J is lost beside Y.
TURNING_WIDTHS = 3
# Further below only the power series serves; this long, it takes a second.
MAX_SERIES_ARGUMENT = 20_000
# The integral is cut where its integrand is exp(-80) of its peak. Gauss-Legendre quadrature of
# mpmath's degree 6, which has 96 points, integrates the rest to better than 30 digits.
_DECAY = 80
_QUADRATURE_DEGREE = 6


class Zero(NamedTuple):
    """A zero, the slope or value that goes with it, and whether its function rises through it."""

    root: Real
    companion: Real
    rising: bool


@functools.cache
def _quadrature() -> list[tuple[Real, Real]]:
    """mpmath's own Gauss-Legendre rule, so that the reference does not rest on ours."""
    mp = new_context()
    rule = require("mpmath.calculus.quadrature", "validation").GaussLegendre(mp)
    return list(rule.calc_nodes(_QUADRATURE_DEGREE, mp.prec))


def _hankel(mp: Context, nu: Real, x: Real) -> tuple[Real, Real]:
    """J + iY and its derivative for x above or near |nu|, from DLMF 10.9.18.

    The path is two rays from the saddle of x sinh t - nu t. Their directions descend whether the
    saddle is simple or, near x = nu, double.
    """
    order = abs(nu)
    saddle = mp.j * mp.acos(min(order / x, 1))

    def exponent(t: Real) -> Real:
        return x * mp.sinh(t) - order * t

    value = slope = mp.zero
    for sign, direction in (-1, mp.expjpi(mp.mpf(13) / 12)), (1, mp.expjpi(mp.one / 3)):
        length = 1 / mp.sqrt(x)
        while exponent(saddle + direction * length).real > -_DECAY:
            length *= 1.1
        half = direction * length / 2
        for node, weight in _quadrature():
            t = saddle + half * (1 + mp.mpf(node))
            term = sign * half * mp.mpf(weight) * mp.exp(exponent(t))
            value, slope = value + term, slope + term * mp.sinh(t)
    factor = mp.expjpi(order if nu < 0 else 0) / (mp.pi * mp.j)  # DLMF 10.4.6
    return factor * value, factor * slope


def _cylinder(mp: Context, kind: str, nu: Real, x: Real) -> tuple[Real, Real]:
    """J or Y, and its derivative."""
    if x >= max(INTEGRAL_FROM, abs(nu) - TURNING_WIDTHS * mp.cbrt(abs(nu))):
        value, slope = _hankel(mp, nu, x)
        return (value.real, slope.real) if kind == "J" else (value.imag, slope.imag)
    if x > MAX_SERIES_ARGUMENT:
        raise OutOfReachError
    function = mp.besselj if kind == "J" else mp.bessely
    room = 10 * MAX_SERIES_ARGUMENT
    value, following = (function(order, x, maxterms=room, maxprec=room) for order in (nu, nu + 1))
    return value, nu / x * value - following  # DLMF 10.6.2


def _derivatives(mp: Context, zeros: BesselZeros | AiryZeros, x: Real) -> tuple[Real, Real, Real]:
    """f, f' and f'', the last from the differential equation."""
    if isinstance(zeros, AiryZeros):
        function = mp.airyai if zeros.kind == "Ai" else mp.airybi
        value = function(x)
        return value, function(x, derivative=1), x * value
    nu = mp.mpf(zeros.nu)
    if not zeros.spherical:
        value, slope = _cylinder(mp, zeros.kind, nu, x)
        return value, slope, -slope / x - (1 - (nu / x) ** 2) * value
    value, slope = (mp.sqrt(mp.pi / (2 * x)) * f for f in _cylinder(mp, zeros.kind, nu + 0.5, x))
    slope -= value / (2 * x)
    return value, slope, -2 * slope / x - (1 - nu * (nu + 1) / x**2) * value  # DLMF 10.47.1


def precise_zero(mp: Context, zeros: BesselZeros | AiryZeros, index: int) -> Zero:
    first = int(zeros.derivative)
    visited = []

    def function(x: Real) -> tuple[Real, Real]:
        visited.append(_derivatives(mp, zeros, x))
        return visited[-1][first], visited[-1][first + 1]

    start = mp.mpf(float(zeros.roots[index]))
    airy = isinstance(zeros, AiryZeros)
    root, slope = newton(function, start, lambda x: 1 / mp.sqrt(-x) if airy else min(x, 1))
    return Zero(root, visited[-1][1 - first], slope > 0)
