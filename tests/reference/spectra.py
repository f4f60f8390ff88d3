"""Eigenvalues of Sturm-Liouville problems, from banded matrices in 300 bits. Indices count from 0.

A symmetric matrix is a list of bands, where bands[d][i] is its entry (i, i + d).
"""

import functools

import gmpy2
import mpmath as mp
from gmpy2 import mpfr

from reference.precision import NoReferenceError, from_gmpy, precise, to_gmpy

BITS = 300
# Bisection stops at this relative width.
TOLERANCE = 1e-32
# Two truncations of a basis must agree to this.
TRUNCATION_TOLERANCE = 1e-26
# Stands in for a pivot that is exactly 0.
TINY_PIVOT = 1e-80
# A weak cosine of wavenumber m couples a sine to those this many multiples of m away, and no further.
COUPLED_MULTIPLES = 14
INVERSE_ITERATIONS = 3


def _factors(bands, shift):
    """The rows of U in the elimination A - shift = L U, each from its pivot on."""
    size, width = len(bands[0]), len(bands)
    rows = [[bands[0][i] - shift, *(band[i] for band in bands[1:])] for i in range(size)]
    for i, row in enumerate(rows):
        row[0] = row[0] or mpfr(TINY_PIVOT)
        for d in range(1, min(width, size - i)):
            factor = row[d] / row[0]
            for e in range(d, width):
                rows[i + d][e - d] -= factor * row[e]
    return rows


def _eigenvalue(bands, k):
    """By bisection on the number of negative pivots, so that a cluster cannot be miscounted."""
    hi = 2 * sum(max(map(abs, band)) for band in bands)
    lo = -hi
    while hi - lo > TOLERANCE * max(abs(hi), 1):
        middle = (lo + hi) / 2
        below = sum(row[0] < 0 for row in _factors(bands, middle))
        lo, hi = (middle, hi) if below <= k else (lo, middle)
    return hi


def _times_x(vector, step):
    """x times the vector {index: value}, in a basis with x u_j = step(j) u_(j+1) + step(j-1) u_(j-1)."""
    result = {}
    for j, value in vector.items():
        result[j + 1] = result.get(j + 1, 0) + step(j) * value
        if j:
            result[j - 1] = result.get(j - 1, 0) + step(j - 1) * value
    return result


def _polynomial_bands(diagonal, step, powers, parity, size):
    """diagonal(j) plus the sum of powers[i] x^(2i + 2), on the basis functions of one parity."""
    bands = [[] for _ in range(len(powers) + 1)]
    for j in range(parity, 2 * size + parity, 2):
        power, column = {j: mpfr(1)}, {j: mpfr(diagonal(j))}
        for coefficient in powers:
            power = _times_x(_times_x(power, step), step)
            for i, value in power.items():
                column[i] = column.get(i, 0) + coefficient * value
        for d, band in enumerate(bands):
            band.append(column[j + 2 * d])
    return bands


@precise(bits=BITS)
def oscillator(c2, c4, k):
    """-y'' + (c2 x² + c4 x⁴) y = λ y on the real line, for c4 > 0, in scaled Hermite functions."""
    omega = mpfr(2 * (c4 * (k + 60)) ** (1 / 3))
    bands = functools.partial(
        _polynomial_bands,
        lambda j: omega * (2 * j + 1),
        lambda j: gmpy2.sqrt((j + 1) / (2 * omega)),
        [c2 - omega**2, mpfr(c4)],
        k % 2,
    )
    coarse, fine = (_eigenvalue(bands(size), k // 2) for size in (k + 200, k + 260))
    if abs(coarse - fine) > TRUNCATION_TOLERANCE * abs(fine):
        raise NoReferenceError(f"the basis is too short for c2 = {c2} and c4 = {c4}")
    return from_gmpy(fine)


@precise()
def quartic_wkb(k):
    """-y'' + x⁴ y = λ y by three terms of the WKB series in v = λ^(3/4). The error falls as k^-6."""
    r, phase = mp.gamma(0.25) / mp.gamma(0.75), (k + 0.5) * mp.sqrt(mp.pi)
    v = mp.findroot(
        lambda v: (v * r / 3 - 1 / (4 * r * v) + 11 * r / (1536 * v**3)) / phase - 1, 3 * phase / r
    )
    return v * mp.cbrt(v)


def _cosine_entry(terms, i, j, neumann):
    """The operator between sin(i x) and sin(j x) on [0, π], or between the cosines."""
    difference, total = (terms.get(m, mpfr(0)) / (2 if m else 1) for m in (abs(i - j), i + j))
    norm = gmpy2.sqrt(mpfr(0.5) ** [i, j].count(0))
    return (difference + total if neumann else difference - total) * norm + (i * i if i == j else 0)


@precise(bits=BITS)
def cosines(terms, k, neumann=False):
    """-y'' + q y = λ y on [0, π], where q is the sum of terms[m] cos(m x) over a few small even m."""
    terms = {m: mpfr(c) for m, c in terms.items()}
    size = k // 2 + 60 + int(2 * sum(map(abs, terms.values())) ** 0.5)
    waves = [k % 2 + (not neumann) + 2 * i for i in range(size)]
    bands = [[_cosine_entry(terms, j, j + 2 * d, neumann) for j in waves] for d in range(max(terms) // 2 + 1)]
    return from_gmpy(_eigenvalue(bands, k // 2))


@precise(bits=BITS)
def weak_cosine(m, c, k):
    """The same with y = 0 at both ends and q = c cos(m x), for any m and any k above 4 |c|."""
    if k <= 4 * abs(c):
        raise NoReferenceError(f"c = {c} is not weak at index {k}")
    waves = sorted({abs(k + 1 + m * j) for j in range(-COUPLED_MULTIPLES, COUPLED_MULTIPLES + 1)} - {0})
    free = (k + 1) ** 2
    shifted = [[_cosine_entry({m: mpfr(c)}, i, j, False) - (i == j) * free for j in waves] for i in waves]
    return free + min(
        mp.eigsy(mp.matrix([[*map(from_gmpy, row)] for row in shifted]), eigvals_only=True), key=abs
    )


def _legendre_step(m, j):
    """`step` for the normalised Legendre functions of order m and degree m + j."""
    return gmpy2.sqrt(mpfr((j + m + 1) ** 2 - m * m) / ((2 * (j + m) + 1) * (2 * (j + m) + 3)))


def _spheroidal_bands(m, n, square):
    size = (n - m + int(abs(square) ** 0.5)) // 2 + 150
    step = functools.partial(_legendre_step, m)
    return _polynomial_bands(lambda j: (j + m) * (j + m + 1), step, [square], (n - m) % 2, size)


@precise(bits=BITS)
def spheroidal(m, n, c, oblate=False):
    """λ of -((1 - x²) y')' + (±c² x² + m² / (1 - x²)) y = λ y, for the solution with n - m roots."""
    return from_gmpy(_eigenvalue(_spheroidal_bands(m, n, mpfr(c) ** 2 * (-1 if oblate else 1)), (n - m) // 2))


def _eigenvector(bands, k):
    """Of a tridiagonal matrix, with unit norm, by inverse iteration."""
    rows = _factors(bands, _eigenvalue(bands, k))
    vector = [mpfr(1)] * len(rows) + [0]
    for _ in range(INVERSE_ITERATIONS):
        for i in range(1, len(rows)):
            vector[i] -= rows[i - 1][1] / rows[i - 1][0] * vector[i - 1]
        for i in reversed(range(len(rows))):
            vector[i] = (vector[i] - rows[i][1] * vector[i + 1]) / rows[i][0]
    norm = gmpy2.sqrt(gmpy2.fsum([value * value for value in vector]))
    return [value / norm for value in vector[:-1]]


@precise(bits=BITS)
def prolate_function(m, n, c):
    """x -> that solution, with unit norm and positive near 1."""
    coefficients = _eigenvector(_spheroidal_bands(m, n, mpfr(c) ** 2), (n - m) // 2)
    steps = [_legendre_step(m, j) for j in range(2 * len(coefficients))]
    first = mp.sqrt(mp.gamma(m + 1.5) / mp.sqrt(mp.pi) / mp.factorial(m))

    @precise(bits=BITS)
    def function(x, sign=1):
        point, before, here, total = to_gmpy(x), 0, mpfr(1), 0
        for j, step in enumerate(steps):
            if j % 2 == (n - m) % 2:
                total += coefficients[j // 2] * here
            before, here = here, (point * here - steps[j - 1] * before) / step
        return sign * from_gmpy(total) * first * (1 - mp.mpf(x) ** 2) ** (mp.mpf(m) / 2)

    # It may have decayed to nothing near 1, so its sign is read just right of 0 and carried over the roots.
    return functools.partial(function, sign=mp.sign(function(1e-12)) * (-1) ** ((n - m) // 2))
