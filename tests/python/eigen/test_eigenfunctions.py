"""Eigenfunctions, and the front ends for the spheroidal and Mathieu equations."""

import math

import mpmath as mp
import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from phaseroots import special
from reference import spectra

INF = math.inf


def test_orthonormal_with_their_own_number_of_roots():
    problem = pr.SturmLiouville(
        lambda x: 20 * np.sin(4 * x), (0, 2), 12, p=lambda x: 1 + x, w=np.exp, left=pr.Robin(2, 1)
    )
    x, weights = np.polynomial.legendre.leggauss(100)
    functions = [problem.eigenfunction(k) for k in range(12)]
    values = np.array([function(1 + x) for function in functions])
    np.testing.assert_allclose(values * weights * np.exp(1 + x) @ values.T, np.eye(12), atol=1e-12)
    assert [len(function.roots) for function in functions] == list(range(12))
    assert all(function(0) > 0 for function in functions)


def test_the_ground_state_keeps_its_relative_accuracy_in_its_tails():
    ground = pr.SturmLiouville(lambda x: x * x, (-INF, INF), 1).eigenfunction(0)
    x = np.array([-30, -5, 0, 0.5, 20])
    np.testing.assert_allclose(ground(x), np.pi**-0.25 * np.exp(-x * x / 2), rtol=1e-12)
    assert ground(1e50) == 0


@pytest.mark.slow
@pytest.mark.parametrize("k", [7, 10**6])
def test_legendre_polynomials_reach_their_singular_ends(k):
    function = pr.SturmLiouville(0, (-1, 1), k + 1, p=lambda x: (1 - x) * (1 + x)).eigenfunction(k)
    chosen = [0, k // 3, k - 1]
    np.testing.assert_allclose(function.roots[chosen], pr.GaussLegendre(k).nodes[chosen], rtol=1e-14)
    np.testing.assert_allclose(function([-1, 1]), math.sqrt(k + 0.5) * np.array([1, (-1) ** k]), rtol=1e-12)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_state_that_the_boundary_holds(side):
    condition = {"left" if side > 0 else "right": pr.Robin(3 * side, 1)}
    function = pr.SturmLiouville(0, sorted([0, side * INF]), 1, **condition).eigenfunction(0)
    x = np.array([0, 0.5, 100])
    np.testing.assert_allclose(function(side * x), np.sqrt(6) * np.exp(-3 * x), rtol=1e-12)


@pytest.mark.parametrize("height", [1e20, 1e100])
def test_a_wall_inside_the_interval(height):
    problem = pr.SturmLiouville(lambda x: np.where((x > 1) & (x < 2), height, 0), (0, 3.5), 2)
    x = np.linspace(0, 3.5, 15)
    wide = np.where(x > 2, np.sin(np.pi * (x - 2) / 1.5) / np.sqrt(0.75), 0)
    narrow = np.where(x < 1, np.sin(np.pi * x) * np.sqrt(2), 0)
    np.testing.assert_allclose([problem.eigenfunction(k)(x) for k in (0, 1)], [wide, narrow], atol=1e-9)


def test_a_weight_that_vanishes_at_an_end():
    """y'' + λ x⁴ y = 0 is solved by √x J_(1/6)(√λ x³ / 3)."""
    problem, zeros = pr.SturmLiouville(0, (0, 1), 5, w=lambda x: x**4), pr.BesselZeros(1 / 6, 5).roots[:]
    for k in range(5):
        np.testing.assert_allclose(problem.eigenfunction(k).roots[:] ** 3, zeros[:k] / zeros[k], rtol=1e-13)


def test_roots_of_hydrogen_are_those_of_laguerre():
    function = pr.SturmLiouville(lambda r: 2 / r**2 - 1 / r, (0, INF), 1001).eigenfunction(-1)
    np.testing.assert_allclose(function.roots[:], 1002 * pr.GaussLaguerre(1000, 3).nodes[:], rtol=1e-12)


@pytest.mark.parametrize(("m", "n", "c"), [(0, 0, 3.0), (0, 9, 20.0), (3, 7, 50.0)])
def test_prolate_functions(m, n, c):
    zeros, exact = pr.ProlateZeros(n, c, m), spectra.prolate_function(m, n, c)
    assert zeros.eigenvalue == pytest.approx(float(spectra.spheroidal(m, n, c)), rel=4e-15)
    assert len(zeros) == len(zeros.roots) == n - m
    for x in (-0.9, 0.123, 0.7):
        assert zeros.function(x) == pytest.approx(float(exact(x)), rel=1e-12)
    for root, slope in zip(zeros.roots[:], zeros.slopes[:], strict=True):
        assert abs(exact(root) / slope) <= 2e-15 * abs(root) + 1e-30


def test_prolate_zeros_without_bandwidth_are_legendre_nodes():
    chosen = [0, 12345, 4 * 10**8, -1]
    roots, nodes = pr.ProlateZeros(10**9, 0).roots[chosen], pr.GaussLegendre(10**9).nodes[chosen]
    np.testing.assert_allclose(roots, nodes, rtol=1e-14)


@pytest.mark.slow
def test_characteristic_values_take_the_right_branch():
    with mp.workdps(30):
        assert special.obl_cv(2, 11, 60) == pytest.approx(
            float(spectra.spheroidal(2, 11, 60, True)), rel=1e-14
        )
        for m in (3, 16):
            even, odd = spectra.cosines({2: 2400}, m, True), spectra.cosines({2: 2400}, m - 1)
            assert special.mathieu_a(m, 1200) == pytest.approx(float(even), rel=1e-14, abs=1e-11)
            assert special.mathieu_b(m, 1200) == pytest.approx(float(odd), rel=1e-14, abs=1e-11)


@pytest.mark.slow
def test_characteristic_values_broadcast_as_in_scipy():
    order, q = np.arange(-1, 4)[:, None], [-2.5, 0.5, np.nan]
    for name in ("mathieu_a", "mathieu_b"):
        np.testing.assert_allclose(getattr(special, name)(order, q), getattr(scipy.special, name)(order, q))
    for name in ("pro_cv", "obl_cv"):
        ours, theirs = (getattr(module, name)(order, 2, [0.5, 3]) for module in (special, scipy.special))
        np.testing.assert_allclose(ours, theirs, rtol=1e-11)
