"""J or Y and its derivative: by Arb, or for a large order by Debye's series."""

import flint
import mpmath as mp

from reference.precision import DIGITS, NoReferenceError, from_arb, precise

# From this order Arb is too slow.
LEAST_DEBYE_ORDER = 1e5
DEBYE_TERMS = 16
# The last term must be below this, which it is not near the turning point.
DEBYE_TOLERANCE = 1e-24
# Arb's precision is doubled until its bound is below this share of |f| + |f'|.
ARB_TOLERANCE = 1e-40


def _by_arb(kind, nu, x):
    bits = 256
    while True:
        with flint.ctx.workprec(bits):
            order, point = flint.arb(nu), flint.arb(mp.nstr(x, DIGITS)).mid()
            function = point.bessel_j if kind == "J" else point.bessel_y
            value = function(order)
            slope = order / point * value - function(order + 1)
            if value.rad() + slope.rad() < (abs(value) + abs(slope)) * ARB_TOLERANCE:
                return from_arb(value), from_arb(slope)
        bits *= 2


def _next_debye_polynomial(coefficients):
    """U_(k+1) from U_k, lowest power first, by DLMF 10.41.9."""
    result = [mp.mpf(0)] * (len(coefficients) + 3)
    for j, c in enumerate(coefficients):
        result[j + 1] += c * (mp.mpf(j) / 2 + mp.mpf(1) / (8 * (j + 1)))
        result[j + 3] -= c * (mp.mpf(j) / 2 + mp.mpf(5) / (8 * (j + 3)))
    return result


def _by_debye(kind, nu, x):
    """DLMF 10.19.3, and its continuation past the turning point, where J + iY is twice the same formula."""
    root = mp.sqrt(mp.mpc(1 - (x / nu) ** 2))
    sign = -1 if x < nu and kind == "Y" else 1
    polynomial, terms = [mp.mpf(1)], []
    for k in range(DEBYE_TERMS):
        terms.append(mp.fsum(c / root**j for j, c in enumerate(polynomial)) * (sign / nu) ** k)
        polynomial = _next_debye_polynomial(polynomial)
    if abs(terms[-1]) > DEBYE_TOLERANCE:
        raise NoReferenceError(f"x = {x} is too near the turning point for Debye's series")
    exponent = sign * nu * (root - mp.log((1 + root) * nu / x))
    wave = mp.exp(exponent) / mp.sqrt(2 * mp.pi * nu * root) * mp.fsum(terms)
    if x < nu:
        return wave.real if kind == "J" else -2 * wave.real
    return 2 * (wave.real if kind == "J" else wave.imag)


@precise(90)
def value_and_slope(kind, nu, x):
    x = mp.mpf(x)
    if nu < LEAST_DEBYE_ORDER:
        return _by_arb(kind, nu, x)
    step = mp.mpf(10) ** -30
    before, value, after = (_by_debye(kind, mp.mpf(nu), x + j * step) for j in (-1, 0, 1))
    return value, (after - before) / (2 * step)
