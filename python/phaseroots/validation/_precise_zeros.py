"""Single zeros of Bessel and Airy functions in high precision, by Newton's method.

The engine supplies only the starting point. The functions come from mpmath, and for large orders,
where its series are too long, from Sommerfeld's integral.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

from phaseroots._support.extras import require
from phaseroots._zeros.families import AiryZeros, BesselZeros, Zeros, ZerosWithOrder
from phaseroots._zeros.robin import BesselCrossZeros, DiniZeros
from phaseroots.validation._precise import Context, OutOfReachError, Real, new_context, newton

# From this argument on, the integrand dies away so near its saddle that straight paths will do.
INTEGRAL_FROM = 1000
# The paths also serve this many times |nu|^(1/3) below the turning point x = |nu|, before J is lost beside Y.
TURNING_WIDTHS = 3
# Further below only the power series serves; this long, it takes a second.
MAX_SERIES_ARGUMENT = 20_000
# This many e-foldings into the barrier, J is 1e-35 of Y and drops out of a cross product.
_NEGLIGIBLE_DEPTH = 40
# The integral is cut where its integrand is exp(-80) of its peak. Gauss-Legendre quadrature of
# mpmath's degree 6, which has 96 points, integrates the rest to better than 30 digits.
_DECAY = 80
_QUADRATURE_DEGREE = 6


class Zero(NamedTuple):
    """A zero, the slope or value that goes with it, and whether its function rises through it."""

    root: Real
    companion: Real
    rising: bool


class _Sample(NamedTuple):
    """At one point: what is to vanish, its derivative, and the slope or value of a zero there."""

    residual: Real
    slope: Real
    companion: Real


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


def _derivatives(mp: Context, zeros: ZerosWithOrder, kind: str, x: Real) -> tuple[Real, Real, Real]:
    """f, f' and f'', the last from the differential equation."""
    nu = mp.mpf(zeros.nu)
    if not zeros.spherical:
        value, slope = _cylinder(mp, kind, nu, x)
        return value, slope, -slope / x - (1 - (nu / x) ** 2) * value
    value, slope = (mp.sqrt(mp.pi / (2 * x)) * f for f in _cylinder(mp, kind, nu + 0.5, x))
    slope -= value / (2 * x)
    return value, slope, -2 * slope / x - (1 - nu * (nu + 1) / x**2) * value  # DLMF 10.47.1


def _airy(mp: Context, kind: str, x: Real) -> tuple[Real, Real, Real]:
    function = mp.airyai if kind == "Ai" else mp.airybi
    value = function(x)
    return value, function(x, derivative=1), x * value


def _dini(mp: Context, zeros: DiniZeros, x: Real) -> _Sample:
    value, slope, curve = _derivatives(mp, zeros, "J", x)
    # For a large h the zero is beside one of f, and only f' keeps its digits.
    companion = -x * slope / zeros.h if abs(zeros.h) > x else value
    return _Sample(x * slope + zeros.h * value, slope + zeros.h * slope + x * curve, companion)


def _cross(mp: Context, zeros: BesselCrossZeros, x: Real) -> _Sample:
    first, nu = int(zeros.derivative), zeros.nu

    def pair(kind: str, point: Real) -> tuple[Real, ...]:
        return _derivatives(mp, zeros, kind, point)[first : first + 2]

    outer_j, outer_dj = pair("J", zeros.ratio * x)
    if x < nu and nu * mp.acosh(nu / x) - mp.sqrt(nu**2 - x**2) > _NEGLIGIBLE_DEPTH:
        sign = -1 if zeros.derivative else 1  # of -Y or -Y' there
        return _Sample(sign * outer_j, sign * zeros.ratio * outer_dj, None)
    (j, dj), (y, dy), (outer_y, outer_dy) = pair("J", x), pair("Y", x), pair("Y", zeros.ratio * x)
    slope = dj * outer_y - outer_j * dy + zeros.ratio * (j * outer_dy - outer_dj * y)
    return _Sample(j * outer_y - outer_j * y, slope, None)


def _sample(mp: Context, zeros: Zeros, x: Real) -> _Sample:
    if isinstance(zeros, DiniZeros):
        return _dini(mp, zeros, x)
    if isinstance(zeros, BesselCrossZeros):
        return _cross(mp, zeros, x)
    assert isinstance(zeros, AiryZeros | BesselZeros)
    value, slope, curve = (
        _airy(mp, zeros.kind, x) if isinstance(zeros, AiryZeros) else _derivatives(mp, zeros, zeros.kind, x)
    )
    return _Sample(slope, curve, value) if zeros.derivative else _Sample(value, slope, slope)


def precise_zero(mp: Context, zeros: Zeros, index: int) -> Zero:
    visited = []

    def function(x: Real) -> tuple[Real, Real]:
        visited.append(_sample(mp, zeros, x))
        return visited[-1].residual, visited[-1].slope

    def spacing(x: Real) -> Real:
        if isinstance(zeros, AiryZeros):
            return 1 / mp.sqrt(-x)
        return min(x, 1 / zeros.ratio if isinstance(zeros, BesselCrossZeros) else 1)

    start = float(zeros.roots[index])
    # At a zero near 0, the terms of the condition can cancel to x^2 of their size.
    with mp.extraprec(max(0, -2 * math.frexp(start)[1])):
        root, slope = newton(function, mp.mpf(start), spacing)
    return Zero(root, visited[-1].companion, slope > 0)
