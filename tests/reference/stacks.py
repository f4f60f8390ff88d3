"""Eigenvalues of -(p y')' + q y = λ w y for a stack of layers, in each of which p, q and w are constant."""

import gmpy2
from gmpy2 import mpfr

from reference.precision import from_gmpy, precise

# Bisection narrows the bracket by this many bits.
BISECTIONS = 80


def _count(layers, left, right, level):
    """The number of eigenvalues below a level, from the roots of the solution from the left."""
    y, z, roots = mpfr(left[1]), -mpfr(left[0]), 0
    for width, p, q, w in layers:
        if y < 0 or (y == 0 and z < 0):
            y, z = -y, -z
        square = (level * w - q) / p
        rate = gmpy2.sqrt(abs(square)) or mpfr(2) ** -100
        if square > 0:
            turns, angle = divmod(gmpy2.atan2(abs(y) * p * rate, z) + rate * width, gmpy2.const_pi())
            y, z, roots = gmpy2.sin(angle), p * rate * gmpy2.cos(angle), roots + int(turns)
        else:
            tanh = gmpy2.tanh(rate * width)
            y, z = y + z * tanh / (p * rate), z + y * tanh * p * rate
            roots += y < 0
    # An eigenvalue is passed when z / y falls through -a / b.
    a, b = right
    return roots + (b != 0 and z / y < -mpfr(a) / b)


@precise()
def layered(edges, p, q, w, k, left=(1, 0), right=(1, 0)):
    """Eigenvalue k, where each end has the condition a y + b p y' = 0 for its pair (a, b)."""
    layers = [
        (mpfr(hi) - mpfr(lo), *map(mpfr, values))
        for lo, hi, *values in zip(edges, edges[1:], p, q, w, strict=False)
    ]
    length = sum(width * gmpy2.sqrt(w / p) for width, p, _, w in layers)
    lo = -(hi := 1 / length**2)
    while _count(layers, left, right, hi) <= k:
        hi *= 4
    while _count(layers, left, right, lo) > k:
        lo *= 4
    for _ in range(BISECTIONS):
        middle = (lo + hi) / 2
        lo, hi = (middle, hi) if _count(layers, left, right, middle) <= k else (lo, middle)
    return from_gmpy(hi)
