"""Counts the eigenvalues of -(p y')' + q y = λ w y below a level, by finite elements of a high degree.

The count is the number of negative directions of the form ∫ p y'² + (q - λ w) y² (Sylvester's law). Each
element's bubbles are eliminated first, and then the joints from left to right.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import legendre

from phaseroots._support.buffers import Floats

# q, p and w at an array of points.
Coefficients: TypeAlias = Callable[[Floats], tuple[Floats, Floats, Floats]]

# The most radians or e-foldings on an element, and the e-foldings past which a barrier need not be resolved.
_GREATEST_PHASE = 3.0
_DEPTH = 30.0
_MOST_HALVINGS = 200
_PROBES = np.linspace(0.01, 0.99, 5)
# Euler's equation stands for the rest of the interval if it leaves out less than this.
_EULER_DEPARTURE = 1e-3
# In place of the infinite stiffness of an end with y = 0.
_CLAMPED = 1e150


class End(NamedTuple):
    """The boundary term (constant - λ mass) y² of the form."""

    constant: float = math.inf
    mass: float = 0


def end_term(
    coefficients: Coefficients,
    edge: float,
    end: float,
    side: int,
    robin: tuple[float, float] | None,
    level: float,
) -> End:
    """What stands for the stretch from the last joint to the end, on the left for side -1.

    Each coefficient is taken as a power of the distance d there. If p is like d^s and q = c p / d², then y is
    like d^r with r (r + s - 1) = c. Otherwise q adds its integral, as w does.
    """
    a, b = robin or (1, 0)
    if edge == end:
        return End(side * a / b) if b else End()
    origin, outward = (end, -1) if math.isfinite(end) else (0.0, 1)
    distance = abs(edge - origin)
    q, p, w = coefficients(origin + (edge - origin) * np.array([1, 2.0**-outward]))
    poles = q / p * distance**2 * np.array([1, 4.0**-outward])
    pole = poles[0] if abs(poles[1] - poles[0]) <= _EULER_DEPARTURE * abs(poles[0]) else 0
    if not abs(poles[0] - pole) + abs(level) * w[0] / p[0] * distance**2 < _EULER_DEPARTURE:
        return End()

    def exponent(values: Floats) -> float:
        return outward * math.log2(abs(values[0] / values[1]))

    half = (1 - exponent(p)) / 2
    power = 0 if b else half - outward * math.sqrt(max(half**2 + pole, 0))

    def integral(values: Floats) -> float:
        return float(values[0] * distance / abs(1 + exponent(values) + 2 * power)) if values.all() else 0

    constant = -outward * power * p[0] / distance + (0 if pole else integral(q))
    if a and b:
        constant += 1 / (b / (side * a) + integral(1 / p))
    return End(float(constant), integral(w))


def refined(edges: Floats, coefficients: Coefficients, level: float, held: tuple[bool, bool]) -> Floats:
    """The mesh, halved until it resolves a solution at this level. A `held` end may bind one to itself."""
    for _ in range(_MOST_HALVINGS):
        widths = np.diff(edges)
        q, p, w = coefficients(edges[:-1, None] + widths[:, None] * _PROBES)
        squares = (q - level * w) / p
        phases = np.sqrt(np.abs(squares).max(axis=1)) * widths
        decays = np.minimum(np.sqrt(np.maximum(squares.min(axis=1), 0)) * widths, _DEPTH)
        depths = np.full(widths.shape, math.inf)
        for step, start in zip((1, -1), held, strict=True):
            passed = np.cumsum(decays[::step])
            last_open = np.where(decays[::step] == 0, passed, 0 if start else -math.inf)
            depths = np.minimum(depths, (passed - decays[::step] - np.maximum.accumulate(last_open))[::step])
        coarse = (phases > _GREATEST_PHASE) & (depths < _DEPTH)
        finer = np.union1d(edges, (edges[:-1] + widths / 2)[coarse])
        if len(finer) == len(edges):
            break
        edges = finer
    return edges


def _basis(degree: int, x: Floats) -> tuple[Floats, Floats]:
    """The values and slopes of 1, of the hat at the left end, and of integrated Legendre polynomials.

    With 1 in place of the other hat, the large stiffness of a short element never has to cancel.
    """
    polynomials, k = legendre.legvander(x, degree).T, np.arange(1, degree)[:, None]
    values = [np.ones_like(x), (1 - x) / 2, *((polynomials[2:] - polynomials[:-2]) / (2 * k + 1))]
    return np.array(values), np.array([np.zeros_like(x), np.full_like(x, -0.5), *polynomials[1:-1]])


def counts(
    edges: Floats, coefficients: Coefficients, ends: tuple[End, End], degree: int, levels: Floats
) -> Floats:
    """The number of eigenvalues below each level."""
    x, weights = legendre.leggauss(degree + 8)
    values, slopes = _basis(degree, x)
    halves = np.diff(edges)[:, None] / 2
    q, p, w = coefficients(edges[:-1, None] + halves * (1 + x))

    def form(factor: Floats, functions: Floats) -> Floats:
        return (functions * (factor * weights)[:, None]) @ functions.T

    stiffness, mass = form(p / halves, slopes) + form(q * halves, values), form(w * halves, values)
    # In the bubbles' own eigenfunctions, each is eliminated by one division.
    inverse = np.linalg.inv(np.linalg.cholesky(mass[:, 2:, 2:]))
    own_levels, vectors = np.linalg.eigh(inverse @ stiffness[:, 2:, 2:] @ inverse.transpose(0, 2, 1))
    bubbles = inverse.transpose(0, 2, 1) @ vectors
    stiff_ties, mass_ties = stiffness[:, :2, 2:] @ bubbles, mass[:, :2, 2:] @ bubbles

    found, lambdas = np.zeros_like(levels), levels[:, None, None]
    carried = ends[0].constant - levels * ends[0].mass
    for i in range(len(halves)):
        gaps, ties = own_levels[i] - lambdas, stiff_ties[i] - lambdas * mass_ties[i]
        local = stiffness[i, :2, :2] - lambdas * mass[i, :2, :2] - (ties / gaps) @ ties.transpose(0, 2, 1)
        flat, mixed, hat = local[:, 0, 0], local[:, 0, 1], local[:, 1, 1]
        ratio = np.minimum(carried / np.abs(hat), _CLAMPED)
        pivot = ratio + np.sign(hat)
        found += (gaps < 0).sum(axis=(1, 2)) + (pivot < 0)
        carried = flat + (ratio * (hat - 2 * mixed) - mixed * (mixed / np.abs(hat))) / pivot
    return np.asarray(found + (carried + ends[1].constant - levels * ends[1].mass < 0))
