"""One node and weight of a rule that is too large for the recurrence, from series and expansions."""

import mpmath as mp

from reference.precision import CANCELLING_DIGITS, NoReferenceError, newton, precise
from reference.zeros import airy_zero, bessel_zero

# This many nodes at an end come from the formula for that end.
END_NODES = 60
# Past this exponent, Hahn's expansion is not yet accurate where the series of the end stops.
GREATEST_EXPONENT = 10
HAHN_TERMS = 20
# The formulas of DLMF 18.16 have few terms, so they need this degree, and inside this distance from an end.
LEAST_LAGUERRE_DEGREE = 5 * 10**8
LEAST_BULK_DISTANCE = 10**5
# The step of a central difference, whose error is its square.
STEP = mp.mpf(2) ** -130


def _series(ratio):
    """The sums of t_j and of j t_j, where t_0 = 1 and t_(j+1) = ratio(j) t_j."""
    term, total, moment, j = mp.mpf(1), mp.mpf(1), mp.mpf(0), 0
    while abs(term) > mp.eps:
        term *= ratio(j)
        j += 1
        total += term
        moment += j * term
    return total, moment


def _derivative(function, x):
    return (function(x + STEP) - function(x - STEP)) / (2 * STEP)


def _jacobi_series(n, a, b, angle):
    """P_n(cos angle) and its derivative in the angle, by DLMF 18.5.7."""
    z, at_one = mp.sin(angle / 2) ** 2, mp.binomial(n + a, n)
    total, moment = _series(lambda j: (j - n) * (n + a + b + 1 + j) / ((a + 1 + j) * (j + 1)) * z)
    return at_one * total, at_one * moment * mp.cot(angle / 2)


def _hahn(n, a, b):
    """angle -> P_n(cos angle), by DLMF 18.15.1."""
    rho = n + (a + b + 1) / 2
    scale = 2 ** (2 * rho) * mp.beta(n + a + 1, n + b + 1) / mp.pi
    of_a, of_b = (
        [mp.rf(0.5 + c, j) * mp.rf(0.5 - c, j) / mp.fac(j) for j in range(HAHN_TERMS)] for c in (a, b)
    )

    def value(angle):
        sine, cosine, total = mp.sin(angle / 2), mp.cos(angle / 2), 0
        for m in range(HAHN_TERMS):
            waves = (mp.cos((rho + m / 2) * angle - (a + j + 0.5) * mp.pi / 2) for j in range(m + 1))
            terms = (
                of_a[j] * of_b[m - j] * wave / (sine**j * cosine ** (m - j)) for j, wave in enumerate(waves)
            )
            total += mp.fsum(terms) / (2**m * mp.rf(2 * rho + 1, m))
        return scale * total / (sine ** (a + 0.5) * cosine ** (b + 0.5))

    return value


@precise(CANCELLING_DIGITS)
def jacobi(n, a, b, i):
    if max(a, b) > GREATEST_EXPONENT:
        raise NoReferenceError(f"a large rule needs exponents of at most {GREATEST_EXPONENT}")
    if 2 * i < n - 1:
        node, weight = jacobi(n, b, a, n - 1 - i)
        return -node, weight
    k, a, b = n - i, mp.mpf(a), mp.mpf(b)
    rho = n + (a + b + 1) / 2
    if k <= END_NODES:
        angle, slope = newton(lambda t: _jacobi_series(n, a, b, t), bessel_zero(float(a), k)[0] / rho)
    else:
        value = _hahn(n, a, b)
        angle, slope = newton(lambda t: (value(t), _derivative(value, t)), (k + a / 2 - 0.25) * mp.pi / rho)
    node = mp.mpf(0) if a == b and 2 * i + 1 == n else mp.cos(angle)
    return node, mp.gammaprod([n + a + 1, n + b + 1], [n + 1, n + a + b + 1]) * 2 ** (a + b + 1) / slope**2


def _laguerre_series(n, a, x):
    """L_n(x) and its derivative, by DLMF 18.5.12."""
    at_zero = mp.binomial(n + a, n)
    total, moment = _series(lambda j: (j - n) / ((a + 1 + j) * (j + 1)) * x)
    return at_zero * total, at_zero * moment / x


def _laguerre_edge(nu, a, z):
    """The node that belongs to the zero z of Ai, for nu = 4n + 2a + 2."""
    u, c = mp.cbrt(nu), mp.cbrt(4)
    leading = nu + c * z * u + (c * z) ** 2 / (5 * u)
    return (
        leading
        + (mp.mpf(11) / 35 - a * a - 12 * z**3 / 175) / nu
        + (16 * z / 1575 + 92 * z**4 / 7875) * c / u**5
    )


def _laguerre_bulk(nu, a, from_top):
    """Tricomi's formula for the node that has this many above it."""
    phase = mp.pi * (4 * from_top + 3) / nu
    t = mp.cos(mp.findroot(lambda s: s - mp.sin(s) - phase, mp.cbrt(6 * phase)) / 2) ** 2
    return nu * t - (5 / (4 * (1 - t) ** 2) - 1 / (1 - t) - 1 + 3 * a * a) / (3 * nu)


@precise(CANCELLING_DIGITS)
def laguerre(n, a, i):
    """Away from 0, a weight is the weight function times the derivative of the node in its index."""
    if (
        n < LEAST_LAGUERRE_DEGREE
        or a > GREATEST_EXPONENT
        or END_NODES <= min(i, n - 1 - i) < LEAST_BULK_DISTANCE
    ):
        raise NoReferenceError(f"no expansion is accurate at node {i} of {n} with exponent {a}")
    a = mp.mpf(a)
    nu = 4 * n + 2 * a + 2
    if i < END_NODES:
        node, slope = newton(lambda x: _laguerre_series(n, a, x), bessel_zero(float(a), i + 1)[0] ** 2 / nu)
        return node, mp.gammaprod([n + a + 1], [n + 1]) / (node * slope**2)
    if n - i <= END_NODES:
        zero, slope = airy_zero(n - i)
        node = _laguerre_edge(nu, a, zero)
        spacing = _derivative(lambda z: _laguerre_edge(nu, a, z), zero) / slope**2
    else:
        node = _laguerre_bulk(nu, a, n - 1 - i)
        spacing = -_derivative(lambda k: _laguerre_bulk(nu, a, k), mp.mpf(n - 1 - i))
    return node, spacing * node**a * mp.exp(-node)


@precise(CANCELLING_DIGITS)
def hermite(n, i):
    """From Laguerre's rule in x², by DLMF 18.7.19 and 18.7.20."""
    if 2 * i + 1 == n:
        return mp.mpf(0), mp.pi / 2 * mp.gammaprod([n // 2 + 1], [mp.mpf(n) / 2 + 1])
    if 2 * i < n:
        node, weight = hermite(n, n - 1 - i)
        return -node, weight
    square, weight = laguerre(n // 2, 0.5 if n % 2 else -0.5, i - (n + 1) // 2)
    return mp.sqrt(square), weight / (2 * square if n % 2 else 2)
