"""Each high-precision method against another, on both sides of the change between them."""

import pytest

from phaseroots.validation._precise import OutOfReachError, new_context, newton
from phaseroots.validation._precise_rules import HAHN_PHASE, MAX_TERMS, _jacobi, _laguerre
from phaseroots.validation._precise_zeros import INTEGRAL_FROM, MAX_SERIES_ARGUMENT, _cylinder

mp = new_context()


@pytest.mark.parametrize("side", [0.99, 1.01, 3])
@pytest.mark.parametrize(("a", "b"), [(0, 0), (0.5, -0.5), (0.5, 3.25), (-0.75, 12)])
def test_jacobi_polynomials(side, a, b):
    n, a, b = 400, mp.mpf(a), mp.mpf(b)
    x = mp.cos(side * (HAHN_PHASE + a * a + b * b) / n)
    assert abs(_jacobi(mp, n, a, b, x) / mp.jacobi(n, a, b, x) - 1) < 1e-50


def test_the_longest_series():
    assert abs(_laguerre(mp, MAX_TERMS, mp.zero, mp.mpf(MAX_TERMS))) < mp.exp(MAX_TERMS / 2)  # DLMF 18.14.8
    with pytest.raises(OutOfReachError):
        _laguerre(mp, MAX_TERMS + 1, mp.zero, mp.mpf(MAX_TERMS))


@pytest.mark.parametrize("x", [INTEGRAL_FROM - 1, INTEGRAL_FROM])
@pytest.mark.parametrize("nu", [0.25, -700.3, 980.5, 999.99, 1030.25, -1030.5])
def test_bessel_functions(x, nu):
    x, nu = mp.mpf(x), mp.mpf(nu)
    (j, dj), (y, dy) = (_cylinder(mp, kind, nu, x) for kind in "JY")
    assert abs(j / mp.besselj(nu, x) - 1) < 1e-25
    assert abs((j * dy - y * dj) * mp.pi * x / 2 - 1) < 1e-25  # DLMF 10.5.2


def test_far_below_the_turning_point_is_out_of_reach():
    with pytest.raises(OutOfReachError):
        _cylinder(mp, "J", mp.mpf(-1e5), mp.mpf(MAX_SERIES_ARGUMENT + 1))


def test_newton_reports_a_failure():
    with pytest.raises(ArithmeticError, match="no root"):
        newton(lambda x: (x * x + 1, 2 * x), mp.mpf(0.3), lambda _: 1)
