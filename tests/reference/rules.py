"""Gauss, Radau and Lobatto rules, as a list of (node, weight) at some indices.

`family` is "jacobi", "laguerre" or "hermite". A family ignores the exponents that it does not have.
"""

import mpmath as mp

from reference import large_rules, recurrence
from reference.precision import precise

# A node of this size takes the recurrence about half a minute.
LARGEST_RECURRENCE = 2 * 10**6


@precise()
def mass(family, a=0, b=0):
    a, b = mp.mpf(a), mp.mpf(b)
    if family == "jacobi":
        return 2 ** (a + b + 1) * mp.beta(a + 1, b + 1)
    return mp.gamma(a + 1) if family == "laguerre" else mp.sqrt(mp.pi)


def density(family, a, b, x):
    """The weight function, in the caller's precision."""
    if family == "jacobi":
        return (1 - x) ** a * (1 + x) ** b
    return x**a * mp.exp(-x) if family == "laguerre" else mp.exp(-x * x)


@precise()
def gauss(family, n, a, b, indices):
    if n <= LARGEST_RECURRENCE:
        total = mass(family, a, b)
        return [(x, w * total) for x, w in recurrence.nodes_and_weights(family, n, a, b, indices)]
    exponents = {"jacobi": (a, b), "laguerre": (a,), "hermite": ()}[family]
    return [getattr(large_rules, family)(n, *exponents, i) for i in indices]


def _end_weight(n, a, b, end):
    return recurrence.christoffel("jacobi", n, a, b, end) * mass("jacobi", a, b)


@precise()
def radau(n, a, b, indices):
    """With a node fixed at -1. The others are Gauss's for the weight function times 1 + x."""
    free = [i for i in indices if i > 0]
    inner = gauss("jacobi", n - 1, a, mp.mpf(b) + 1, [i - 1 for i in free]) if free else []
    found = {i: (x, w / (1 + x)) for i, (x, w) in zip(free, inner, strict=True)}
    return [found[i] if i else (mp.mpf(-1), _end_weight(n, a, b, -1)) for i in indices]


@precise()
def lobatto(n, a, b, indices):
    """With nodes fixed at -1 and 1. The others are Gauss's for the weight function times 1 - x²."""
    a, b = mp.mpf(a), mp.mpf(b)
    free = [i for i in indices if 0 < i < n - 1]
    inner = gauss("jacobi", n - 2, a + 1, b + 1, [i - 1 for i in free]) if free else []
    found = {i: (x, w / (1 - x * x)) for i, (x, w) in zip(free, inner, strict=True)}
    found[0] = mp.mpf(-1), _end_weight(n - 1, a + 1, b, -1) / 2
    found[n - 1] = mp.mpf(1), _end_weight(n - 1, a, b + 1, 1) / 2
    return [found[i] for i in indices]
