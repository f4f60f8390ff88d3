"""Nodes and normalised weights from the three-term recurrence, at a cost of n for each.

The orthonormal polynomials obey x p_k = e_k p_(k+1) + d_k p_k + e_(k-1) p_(k-1). Bisection on that
tridiagonal matrix in doubles fixes a node's index, and Newton's method on p_n refines it. The normalised
weight is the Christoffel function 1 / (p_0² + ... + p_(n-1)²).
"""

import gmpy2
import numpy as np
from gmpy2 import mpfr
from scipy.linalg import eigvalsh_tridiagonal

from reference.precision import from_gmpy, newton, precise, to_gmpy


def _jacobi(k, a, b):
    """d_k and e_k², from DLMF 18.9.2 with the factors that vanish at k = 0 cancelled."""
    m, s = k + 1, 2 * k + a + b
    diagonal = (b - a) / (s + 2) * ((b + a) / s if k else 1)
    return diagonal, 4 * m * (m + a) * (m + b) / ((s + 2) ** 2 * (s + 3)) * (
        (m + a + b) / (s + 1) if k else 1
    )


_COEFFICIENTS = {
    "jacobi": _jacobi,
    "laguerre": lambda k, a, b: (2 * k + a + 1, (k + 1) * (k + 1 + a)),
    "hermite": lambda k, a, b: (mpfr(0), mpfr(k + 1) / 2),
}


def _matrix(family, n, a, b):
    a, b = to_gmpy(a), to_gmpy(b)
    pairs = (_COEFFICIENTS[family](k, a, b) for k in range(n))
    return [(diagonal, gmpy2.sqrt(square)) for diagonal, square in pairs]


def _evaluate(matrix, x):
    """p_n(x), p_n'(x) and the Christoffel function."""
    before, value, slope_before, slope, coupling, squares = 0, mpfr(1), 0, 0, 0, 0
    for diagonal, off in matrix:
        squares += value * value
        slope_before, slope = slope, ((x - diagonal) * slope + value - coupling * slope_before) / off
        before, value = value, ((x - diagonal) * value - coupling * before) / off
        coupling = off
    return value, slope, 1 / squares


@precise()
def christoffel(family, n, a, b, x):
    """The normalised weight of x in the n-point rule that has a node fixed there."""
    return from_gmpy(_evaluate(_matrix(family, n, a, b), mpfr(x))[2])


@precise()
def nodes_and_weights(family, n, a, b, indices):
    matrix = _matrix(family, n, a, b)
    diagonal, off = np.array(matrix, dtype=float).T
    symmetric = not diagonal.any()
    found = []
    for i in indices:
        if symmetric and 2 * i + 1 == n:
            node = mpfr(0)
        else:
            (guess,) = eigvalsh_tridiagonal(diagonal, off[:-1], select="i", select_range=(i, i))
            node, _ = newton(lambda x: _evaluate(matrix, x)[:2], mpfr(guess))
        found.append((from_gmpy(node), from_gmpy(_evaluate(matrix, node)[2])))
    return found
