"""Eigenvalues beside those of finite elements, and prolate zeros beside a series of Legendre functions."""

from __future__ import annotations

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

from phaseroots._eigen import ProlateZeros, SturmLiouville
from phaseroots._eigen.conditions import Condition, factors
from phaseroots._equations.coefficient import Coefficient, CoefficientLike
from phaseroots._support.arguments import refusal
from phaseroots._support.buffers import Floats
from phaseroots._support.extras import require
from phaseroots.validation._elements import Coefficients, counts, end_term, refined
from phaseroots.validation._inputs import chosen_indices, positive
from phaseroots.validation._report import Report, worst

MAX_INDEX = 10_000
MAX_PANELS = 20_000
MAX_DEGREE = 10_000
MAX_ORDER = 100
_DEFAULT_INDICES = (0, 1, 2, 10, 100, 1000)
# The degree of each discretisation, and how near it goes to a singular end, as a share of that end.
_FINE, _COARSE = (14, 2.0**-28), (11, 2.0**-24)
# The distances from our eigenvalue at which the others are counted, as shares of its scale.
_LADDER = 2.0 ** np.arange(-52, 4, 0.5)


def _offset(
    edges: Floats,
    interval: tuple[float, float],
    coefficients: Coefficients,
    conditions: tuple[tuple[float, float] | None, tuple[float, float] | None],
    level: float,
    scale: float,
    index: int,
    settings: tuple[int, float],
) -> float:
    """The discrete eigenvalue less `level`, rounded outwards to a step of the ladder."""
    degree, nearest = settings
    lo, hi = (
        end if end in edges or math.isinf(end) else end - side * nearest * abs(end)
        for side, end in zip((-1, 1), interval, strict=True)
    )
    mesh = np.unique(np.clip(edges, lo, hi))
    # Far out, where nothing lives, a coefficient may overflow.
    finite = np.flatnonzero(np.isfinite(coefficients((mesh[:-1] + mesh[1:]) / 2)).all(axis=0))
    mesh = mesh[finite[0] + (finite[0] > 0) : finite[-1] + 2 - (finite[-1] < len(mesh) - 2)]
    mesh = refined(mesh, coefficients, level, (conditions[0] is not None, conditions[1] is not None))
    left = end_term(coefficients, mesh[0], interval[0], -1, conditions[0], level)
    right = end_term(coefficients, mesh[-1], interval[1], 1, conditions[1], level)
    steps = scale * np.concatenate([-_LADDER[::-1], _LADDER])
    passed = counts(mesh, coefficients, (left, right), degree, level + steps) > index
    wrong = np.flatnonzero(passed != (steps > 0))
    if not len(wrong):
        return 0
    furthest = steps[wrong[np.argmax(np.abs(steps[wrong]))]]
    return float(furthest * (math.inf if abs(furthest) == steps[-1] else _LADDER[1] / _LADDER[0]))


def _default_indices(size: int) -> list[int]:
    return sorted({min(k, size - 1) for k in _DEFAULT_INDICES})


def check_eigenvalues(
    problem: SturmLiouville,
    q: CoefficientLike,
    *,
    p: CoefficientLike = 1,
    w: CoefficientLike = 1,
    left: Condition = None,
    right: Condition = None,
    indices: ArrayLike | None = None,
    tol: float = 1e-9,
) -> Report:
    """Compares eigenvalues, by index, with those of finite elements for the same coefficients and conditions.

    An error is relative to the larger of the eigenvalue and its distance from a neighbour. Its limit adds to
    `tol` the problem's own estimate, and the change between two discretisations. Indices go to 10,000.
    """
    if not isinstance(problem, SturmLiouville):
        raise TypeError(refusal("problem", problem, "a SturmLiouville"))
    if not len(problem):
        raise ValueError("the problem holds no eigenvalue to check")
    tol, conditions = positive("tol", tol), (factors("left", left), factors("right", right))
    chosen = _default_indices(len(problem)) if indices is None else chosen_indices(indices, len(problem))
    if max(chosen) > MAX_INDEX:
        raise ValueError(refusal("indices", max(chosen), f"at most {MAX_INDEX} for finite elements"))
    edges = problem._problem.edges()
    if len(edges) > MAX_PANELS:
        raise ValueError(f"the coefficients have {len(edges)} panels, and the check takes up to {MAX_PANELS}")
    functions = [Coefficient(*pair, variable="x", lenient=True) for pair in (("q", q), ("p", p), ("w", w))]

    def coefficients(points: Floats) -> tuple[Floats, Floats, Floats]:
        q, p, w = (function(points.ravel()).reshape(points.shape) for function in functions)
        return q, p, w

    errors, limits = [], []
    with np.errstate(all="ignore"):
        for k in chosen:
            near = problem.eigenvalues[max(k - 1, 0) : k + 2]
            level, estimate = float(problem.eigenvalues[k]), problem.error_estimate(k)
            # A single eigenvalue may be 0. Then only its error shows the size of the terms.
            scale = max(abs(level), np.abs(near - level).max()) or estimate / sys.float_info.epsilon
            fine, coarse = (
                _offset(edges, problem.interval, coefficients, conditions, level, scale, k, settings)
                for settings in (_FINE, _COARSE)
            )
            errors.append(fine / scale)
            limits.append(tol + (2 * estimate + abs(coarse - fine)) / scale)
    finding = worst("eigenvalues", errors, limits, lambda i: f"at index {chosen[i]}")
    note = f"Checked {len(chosen)} of {len(problem)} indices."
    return Report(f"{problem!r} beside finite elements", (finding,), (note,))


def _legendre_series(n: int, c: float, m: int, x: Floats) -> tuple[float, Floats, Floats]:
    """The eigenvalue, and y and y' at points that are nearly zeros (DLMF 30.8).

    The orthonormal functions of order m have x P_k = a_(k+1) P_(k+1) + a_k P_(k-1). In those of one
    parity the equation is a tridiagonal matrix. The factor (1 - x²)^(m/2) is left out of the derivative.
    """
    spare_terms = 60
    k = np.arange(m, n + math.ceil(c) + spare_terms, dtype=np.float64)
    a = np.sqrt((k * k - m * m) / np.abs(4 * k * k - 1))
    own = slice((n - m) % 2, -2, 2)
    diagonal = (k * (k + 1) + c * c * (a**2 + np.roll(a, -1) ** 2))[own]
    beside = (c * c * np.roll(a, -1) * np.roll(a, -2))[own][:-1]
    linalg, rank = require("scipy.linalg", "validation"), (n - m) // 2
    (eigenvalue,), vector = linalg.eigh_tridiagonal(
        diagonal, beside, select="i", select_range=(rank, rank), tol=sys.float_info.min
    )
    terms = np.zeros_like(k)
    terms[own] = vector[:, 0]

    first = math.sqrt(math.prod(1 + 0.5 / j for j in range(1, m + 1)) / 2) * ((1 - x) * (1 + x)) ** (m / 2)
    before, current, total = np.zeros((2, len(x))), np.array([first, np.zeros_like(x)]), np.zeros((2, len(x)))
    for j in range(len(k) - 1):
        total += terms[j] * current
        after = x * current - a[j] * before
        after[1] += current[0]
        before, current = current, after / a[j + 1]
    return float(eigenvalue), total[0], total[1]


def check_prolate(zeros: ProlateZeros, *, indices: ArrayLike | None = None, tol: float = 1e-9) -> Report:
    """Compares the eigenvalue, and chosen zeros and slopes, with a series of Legendre functions. Needs SciPy.

    The error of a zero is absolute, and the others are relative. n and c go to 10,000, and m to 100.
    """
    if not isinstance(zeros, ProlateZeros):
        raise TypeError(refusal("zeros", zeros, "a ProlateZeros"))
    if max(zeros.n, zeros.c) > MAX_DEGREE or zeros.m > MAX_ORDER:
        raise ValueError(refusal("zeros", zeros, f"of n and c up to {MAX_DEGREE}, and m up to {MAX_ORDER}"))
    tol, size = positive("tol", tol), len(zeros)
    spread = np.unique(np.linspace(0, size - 1, min(size, 16)).astype(np.int64))
    chosen = spread if indices is None else np.array(chosen_indices(indices, size))
    roots = zeros.roots[chosen]
    eigenvalue, values, slopes = _legendre_series(zeros.n, zeros.c, zeros.m, roots)
    findings = [worst("eigenvalue", (zeros.eigenvalue - eigenvalue) / max(eigenvalue, 1), tol, lambda _: "")]
    if size:
        # y is positive near 1. At a zero y'' / y' = 2x / (1 - x²), so its rounding moves the slope.
        slopes = np.abs(slopes) * (-1.0) ** (size - 1 - chosen)
        moved = 4 * sys.float_info.epsilon * (1 + zeros.m) / (1 - roots**2)
        for name, errors, limits in (
            ("roots", values / slopes, np.full_like(moved, tol)),
            ("slopes", zeros.slopes[chosen] / slopes - 1, tol + moved),
        ):
            findings.append(worst(name, errors, limits, lambda i: f"at index {chosen[i]}"))
    return Report(f"{zeros!r} beside a Legendre series", tuple(findings))
