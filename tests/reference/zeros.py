"""Zeros of Airy and Bessel functions and of their combinations. `k` counts them from 1.

A scan of SciPy's functions, or Olver's expansion, fixes the index, and Arb's values refine the zero.
"""

import functools

import flint
import mpmath as mp
import numpy as np
from scipy import special

from reference.bessel import value_and_slope
from reference.precision import NoReferenceError, from_arb, newton, precise

# Up to this order the zeros are found by a scan, as far as SCAN_END. Later ones are nearly π apart.
GREATEST_SCANNED_ORDER = 50
SCAN_END = 20_000
SCAN_STEP = 0.05
# From these orders Olver's expansion is accurate by itself, for a function and for its derivative.
LEAST_OLVER_ORDER = {False: 1e4, True: 1e5}
# Nearer than this to a multiple of 1/2, an order below 0.1 may have a first zero below the scan's start.
LEAST_ORDER_OFFSET = 1e-4
# Up to this index a cross product's zero is found by a scan, and beyond it from DLMF 10.21.50.
LAST_SCANNED_CROSS_ZERO = 100


@functools.cache
@precise()
def airy_zero(k, kind="Ai", derivative=False):
    """The zero and the slope there, or the value at a zero of the derivative."""
    with flint.ctx.workprec(400):
        zero = (flint.arb.airy_ai_zero if kind == "Ai" else flint.arb.airy_bi_zero)(k, int(derivative))
        other = zero.airy()[(0 if kind == "Ai" else 2) + (0 if derivative else 1)]
        return from_arb(zero), from_arb(other)


@precise(90)
def _olver(nu, k, kind, derivative):
    """The zero of the first two terms of DLMF 10.20.4, 10.20.5, 10.20.7 or 10.20.8, in Airy's argument u."""
    nu, airy = mp.mpf(nu), mp.airyai if kind == "J" else mp.airybi
    u, scale = airy_zero(k, "Ai" if kind == "J" else "Bi", derivative)[0], mp.cbrt(nu) ** 2
    for _ in range(8):
        zeta = u / scale
        phase = 2 * (-zeta) ** 1.5 / 3
        s = mp.findroot(lambda s, phase=phase: s - mp.atan(s) - phase, mp.cbrt(3 * phase) + phase)
        value, slope = airy(u), airy(u, 1)
        if derivative:
            c = (7 / (48 * zeta) + mp.sqrt(-zeta) * (7 / (24 * s**3) + 3 / (8 * s))) / scale
            u -= (slope + c * value) / (u * value + c * slope)
        else:
            c = (-5 / (48 * zeta**2) + (5 / (24 * s**3) + 1 / (8 * s)) / mp.sqrt(-zeta)) / scale**2
            u -= (value + c * slope) / (slope + c * u * value)
    return nu * mp.sqrt(1 + s * s)


def _sign_changes(function, x):
    with np.errstate(all="ignore"):
        y = function(x)
        i = np.flatnonzero(np.isfinite(y[1:] + y[:-1]) & (np.sign(y[1:]) * np.sign(y[:-1]) < 0))
    return x[i] - y[i] * (x[i + 1] - x[i]) / (y[i + 1] - y[i])


def _scanned_zero(function, k):
    end = min(SCAN_END, 4 * k + 4 * GREATEST_SCANNED_ORDER)
    found = _sign_changes(function, np.r_[np.geomspace(1e-6, 1, 4000, endpoint=False), 1:end:SCAN_STEP])
    return mp.mpf(found[k - 1]) if k <= len(found) else found[-1] + (k - len(found)) * mp.pi


def _rough(kind, order, h):
    """x -> f in doubles, or f' + h f / x if h is given."""
    value, slope = (special.jv, special.jvp) if kind == "J" else (special.yv, special.yvp)
    return lambda x: value(order, x) if h is None else slope(order, x) + float(h) * value(order, x) / x


def _exact(kind, order, h, x):
    """The same precisely, and its derivative by Bessel's equation."""
    value, slope = value_and_slope(kind, order, x)
    if h is None:
        return value, slope
    return slope + h * value / x, ((order / x) ** 2 - 1 - h / x**2) * value + (h - 1) * slope / x


def _refined(value_and_slope_at, guess, spacing):
    zero, _ = newton(value_and_slope_at, mp.mpf(guess))
    if abs(zero - guess) > spacing / 5:
        raise NoReferenceError(f"the zero near {guess} cannot be told from its neighbours")
    return zero


def _with_other(kind, order, h, guess, spherical):
    zero = _refined(functools.partial(_exact, kind, order, h), guess, mp.pi)
    other = value_and_slope(kind, order, zero)[1 if h is None else 0]
    return zero, other * mp.sqrt(mp.pi / (2 * zero)) if spherical else other


@precise()
def bessel_zero(nu, k, kind="J", derivative=False, spherical=False):
    """The zero and the slope there, or the value at a zero of the derivative; None from order 10^4."""
    order, h = nu + spherical / 2, -spherical / 2 if derivative else None
    if order >= LEAST_OLVER_ORDER[derivative] and not (derivative and spherical):
        return _olver(order, k, kind, derivative), None
    nearly_special = order < 0.1 and 0 < abs(order - round(2 * order) / 2) < LEAST_ORDER_OFFSET
    if nearly_special or not -GREATEST_SCANNED_ORDER <= order < LEAST_OLVER_ORDER[False]:
        raise NoReferenceError(f"no method is accurate at order {order}")
    scanned = order <= GREATEST_SCANNED_ORDER
    guess = _scanned_zero(_rough(kind, order, h), k) if scanned else _olver(order, k, kind, derivative)
    return _with_other(kind, order, h, guess, spherical)


@precise()
def dini_zero(nu, h, k, spherical=False):
    """The zero of x f' + h f, where f is J or j, and f there. For nu up to 50 and |h| up to 1000."""
    order, h = nu + spherical / 2, mp.mpf(h) - spherical / 2
    # The form (order + h) J - x J_(order+1) does not cancel near 0.
    guess = _scanned_zero(lambda x: float(order + h) * special.jv(order, x) - x * special.jv(order + 1, x), k)
    return _with_other("J", order, h, guess, spherical)


@precise()
def cross_zero(nu, ratio, k, derivative=False, spherical=False):
    """The zero of J(x) Y(ratio x) - J(ratio x) Y(x), or of the same in derivatives or spherical functions.

    For k up to 100, or so large that the zero is far above nu².
    """
    order, h = nu + spherical / 2, -spherical / 2 if derivative else None
    if k <= LAST_SCANNED_CROSS_ZERO:
        j, y = _rough("J", order, h), _rough("Y", order, h)
        points = np.arange(max(0.9 * nu, 1e-3) / ratio, nu + (k + 2) * np.pi / (ratio - 1), 0.2 / ratio)
        guess = _sign_changes(lambda x: j(x) * y(ratio * x) - j(ratio * x) * y(x), points)[k - 1]
    else:
        guess = (k - (derivative and nu > 0)) * mp.pi / (mp.mpf(ratio) - 1)

    def product(first, second, x):
        (f, df), (g, dg) = _exact(first, order, h, x), _exact(second, order, h, ratio * x)
        return mp.matrix([f * g, df * g + ratio * f * dg])

    return _refined(lambda x: product("J", "Y", x) - product("Y", "J", x), guess, 3 / ratio)
