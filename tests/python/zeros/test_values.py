"""Bessel values against Arb and Debye's series in mpmath, their identities, and SciPy's conventions."""

import math

import mpmath
import numpy as np
import pytest
import scipy.special
from scipy.optimize import brentq

from phaseroots import special
from reference.bessel import value_and_slope
from support import same_bits

EPS = np.finfo(float).eps
# In roundings of the envelope, or of the value below the turning point.
LIMIT = 3
NAMES = ["jv", "jvp", "yv", "yvp", "spherical_jn", "spherical_yn"]


def four(nu, x, spherical=False):
    """J, J', Y and Y', or the spherical functions."""
    if spherical:
        return [f(nu, x, d) for f in (special.spherical_jn, special.spherical_yn) for d in (False, True)]
    return [f(nu, x) for f in (special.jv, special.jvp, special.yv, special.yvp)]


def exact_four(nu, x, spherical):
    """The same as pairs of a value and the size against which its error counts."""
    order, x = mpmath.mpf(nu) + spherical / 2, mpmath.mpf(x)
    pairs = [value_and_slope(kind, abs(order), x) for kind in "JY"]
    if spherical:
        pairs = [
            [mpmath.sqrt(mpmath.pi / (2 * x)) * part for part in (f, df - f / (2 * x))] for f, df in pairs
        ]
    cosine, sine = (mpmath.cospi(order), -mpmath.sinpi(order)) if order < 0 else (1, 0)
    return [
        (a * j + b * y, mpmath.hypot(j, y) if x > abs(order) else max(abs(a * j), abs(b * y)))
        for a, b in ((cosine, -sine), (sine, cosine))
        for j, y in zip(*pairs, strict=True)
    ]


def assert_accurate(nu, points, spherical=False):
    with mpmath.workdps(50):
        for x, values in zip(points, np.transpose(four(nu, points, spherical)), strict=True):
            for value, (exact, size) in zip(values, exact_four(nu, x, spherical), strict=True):
                if math.isinf(float(exact)):
                    assert value == float(exact), (nu, x)
                else:
                    assert abs(value - exact) <= max(LIMIT * EPS * size, math.ulp(0)), (nu, x)


def changes_of_method(order):
    """The end of the series at 0 or in the barrier, and the starts of Debye's, Hankel's and long angles."""
    debye = brentq(
        lambda x: math.sqrt(x * x - order**2) - order * math.acos(order / x) - 26, order + 1, 2 * order + 60
    )
    low = math.sqrt(order + 1)
    if order >= 32:
        low = brentq(lambda x: order * math.acosh(order / x) - math.sqrt(order**2 - x * x) - 26, 1, order)
    return np.array([low, debye, max(26, order**2), 2.0**45])


@pytest.mark.parametrize("spherical", [False, True])
@pytest.mark.parametrize(
    "nu",
    [
        0,
        1e-9,
        0.4999999999999999,
        1,
        1 + 1e-12,
        2.5,
        5.2,
        31.4,
        31.99,
        32,
        120.25,
        -0.75,
        -1 - 1e-15,
        -7,
        -41.5,
    ],
)
def test_both_sides_of_each_change_of_method(nu, spherical):
    edges = changes_of_method(abs(nu + spherical / 2))
    between = np.random.default_rng(0).uniform(edges[0], edges[1], 6)
    assert_accurate(nu, [*edges * 0.999, *edges * 1.001, *between, 1e-4], spherical)


@pytest.mark.parametrize("nu", [0, 0.3, 1, 1.5, 3, 40, -0.75])
def test_the_whole_range_of_doubles(nu):
    assert_accurate(nu, [1e-300, 1e-160, 1e-103, 1e-7, 1e22, 2.0**150])


@pytest.mark.parametrize("x", [1e100, 2.0**1000, 1.7e308])
def test_the_largest_arguments(x):
    with mpmath.workdps(30):
        envelope = mpmath.sqrt(2 / mpmath.pi / x)
        assert abs(special.jv(0.5, x) - envelope * mpmath.sin(x)) < LIMIT * EPS * envelope
        assert abs(special.yv(1e9 + 0.5, x) + envelope * mpmath.cos(x)) < LIMIT * EPS * envelope


def test_no_underflow_or_overflow_on_the_way():
    assert special.spherical_jn(1, 3e-300) == pytest.approx(1e-300, rel=LIMIT * EPS, abs=0)
    assert special.spherical_jn(0, 3e-300, True) == pytest.approx(-1e-300, rel=LIMIT * EPS, abs=0)
    assert special.jv(1, 4 * math.ulp(0)) == 2 * math.ulp(0)
    assert special.spherical_yn(-0.75, 1e-300, True) == math.inf
    assert_accurate(700, [185.0, 190.0, 195.0, 199.0])


@pytest.mark.parametrize("nu", [1e5, 1e11])
def test_huge_orders(nu):
    assert_accurate(
        nu, [*(nu + nu ** (1 / 3) * np.array([-50, -25, 25])), 1.5 * nu, 0.99 * nu**2, 1.01 * nu**2]
    )


@pytest.mark.parametrize("nu", [7.25, 2000.5, 3e6, 1e11 - 1])
def test_wronskian_and_recurrences_across_the_turning_point(nu):
    x = nu + nu ** (1 / 3) * np.linspace(-30, 30, 2001)
    x = x[x > 0]
    j, dj, y, dy = four(nu, x)
    modulus, slope = np.hypot(j, y), np.hypot(dj, dy)
    assert np.max(abs((j * dy - dj * y) * x * (np.pi / 2) - 1)) < 4 * LIMIT * EPS
    for function, f, df in (special.jv, j, dj), (special.yv, y, dy):
        size = np.where(x > nu, modulus + slope, abs(f) + abs(df))
        assert (
            np.max(abs(function(nu - 1, x) - (nu / x * f + df)) / np.maximum(size, abs(nu / x * f)))
            < 3 * LIMIT * EPS
        )


def test_value_at_the_turning_point_of_the_highest_order():
    """Two terms of DLMF 10.19.8, of which the second is 2e-17 of the first."""
    with mpmath.workdps(30):
        nu = mpmath.mpf(10) ** 11
        exact = mpmath.cbrt(2 / nu) * mpmath.airyai(0) + mpmath.cbrt(4 / nu**5) * mpmath.airyai(0, 1) / 70
    assert special.jv(1e11, 1e11) == pytest.approx(float(exact), rel=LIMIT * EPS, abs=0)


@pytest.mark.parametrize("name", ["jvp", "yvp"])
@pytest.mark.parametrize("n", [0, 2, 3])
def test_higher_derivatives(name, n):
    precise = mpmath.besselj if name == "jvp" else mpmath.bessely
    for nu, x in (1, 1e-3), (0.3, 1.9), (0.3, 3.1), (-3.3, 40), (60.5, 29), (60.5, 31), (60.5, 59):
        exact = float(precise(nu, x, derivative=n))
        assert getattr(special, name)(nu, x, n) == pytest.approx(exact, rel=1e-14, abs=0)
    assert special.jvp([0, 1, 2], 0, 2).tolist() == [-0.5, 0, 0.25]
    assert special.yvp([0, 1, 900], [0, 0, 1], 2).tolist() == [-math.inf] * 3


@pytest.mark.parametrize(("nu", "x", "n"), [(4, 1e-90, 2), (2, 1e-200, 2), (3, 1e-110, 3), (350, 29.2, 60)])
def test_a_derivative_outlasts_the_underflow_of_its_function(nu, x, n):
    assert special.jv(nu, x) == 0
    assert special.jvp(nu, x, n) == pytest.approx(
        float(mpmath.besselj(nu, x, derivative=n)), rel=1e-14, abs=0
    )


@pytest.mark.parametrize(("nu", "x", "n"), [(128, 83.2, 60), (297, 358, 300), (44.5, 10.1, 300)])
def test_a_high_derivative_that_cancels_warns(nu, x, n):
    with pytest.warns(RuntimeWarning, match=f"n = {n} loses most of its digits"):
        special.jvp(nu, [1e4, x], n)


@pytest.mark.parametrize("n", [12, 13, 40])
def test_a_high_derivative_that_does_not_cancel(n):
    x = [0, 0.5, 7, 90]
    exact = [float(mpmath.besselj(n % 2, point, derivative=n)) for point in x]
    np.testing.assert_allclose(special.jvp(n % 2, x, n), exact, rtol=1e-13)


@pytest.mark.parametrize("name", NAMES)
def test_masks_and_long_integers(name):
    function = getattr(special, name)
    values = function([[1], [2]], np.ma.masked_equal([3.0, -9.0], -9))
    assert values.tolist() == [[function(1, 3), None], [function(2, 3), None]]
    assert function(1, 2**70) == function([1], 2**70)[0] == function(1, [2.0**70])[0]


@pytest.mark.parametrize("nu", [0, 3.5, 50])
def test_a_value_does_not_depend_on_its_neighbours(nu):
    x = np.r_[np.linspace(0, 100, 3000), np.geomspace(100, 1e20, 3000), np.nan, np.inf]
    order = np.random.default_rng(1).permutation(len(x))
    values = special.yv(nu, x)
    assert same_bits(special.yv(nu, x[order]), values[order])
    assert same_bits([special.yv(nu, point) for point in x[::211]], values[::211])


@pytest.mark.parametrize(
    ("order_shape", "point_shape"),
    [
        ((4, 1), (5,)),
        ((5,), (4, 1)),
        ((3, 4), (3, 4)),
        ((2, 1, 3), (4, 1)),
        ((3,), ()),
        ((1, 1), (2,)),
        ((0, 1), (3,)),
    ],
)
def test_broadcasting(order_shape, point_shape):
    random = np.random.default_rng(2)
    orders, x = random.integers(-2, 3, order_shape) * 20, random.uniform(0, 90, point_shape)
    pairs = np.broadcast(orders, x)
    assert same_bits(special.jv(orders, x), np.reshape([special.jv(*pair) for pair in pairs], pairs.shape))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("nu", [0, 1, 2, 0.5, 2.5, -1, -2, -0.3])
def test_edges_are_scipys(name, nu):
    if name.startswith("spherical") and nu not in (0, 1, 2):
        nu = 3
    # SciPy's yvp at 0 subtracts two infinities.
    x = [-1.5, -40, np.inf, -np.inf, np.nan, *([] if name == "yvp" else [0.0, -0.0])]
    with np.errstate(invalid="ignore"):
        theirs = getattr(scipy.special, name)(nu, x)
    np.testing.assert_allclose(getattr(special, name)(nu, x), theirs, rtol=1e-13)


def test_limits_at_zero_that_scipy_misses():
    assert special.yvp([0, 1, -1], 0).tolist() == [math.inf, math.inf, -math.inf]
    assert special.yv(-0.5, 0) == 0
    assert special.spherical_jn([0, 1, 2], 0, True).tolist() == [0, 1 / 3, 0]
    assert special.spherical_yn(2, 0, True) == math.inf


@pytest.mark.parametrize("name", NAMES)
def test_types_are_scipys(name):
    single = np.ones(2, np.float32)
    for v, z in (1, 2), (True, 2.0), (1, single), (1, single[0]), (np.int64(1), single), ([1, 2], [3, 4]):
        ours, theirs = (
            getattr(special, name)(v, z),
            getattr(scipy.special, name)(int(v) if v is True else v, z),
        )
        assert (type(ours), ours.dtype) == (type(theirs), theirs.dtype)


def test_out():
    x = np.linspace(1, 50, 12)
    expected, wide = special.jv(2, x), np.zeros((2, 24), np.float32)
    assert special.jv(2, x, out=(wide[:, ::2],)).base is wide
    assert same_bits(wide[1, ::2], expected.astype(np.float32))
    assert special.jv(2, x, out=x) is x
    assert same_bits(x, expected)
    for out, error in (np.zeros(12, int), TypeError), (np.zeros(5), ValueError), ([0.0] * 12, TypeError):
        with pytest.raises(error):
            special.jv(2, x, out=out)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("jv(1, 1j)", TypeError, "z must be real"),
        ("yv(1j, 1)", TypeError, "v must be real"),
        ("spherical_jn(1, 'a')", TypeError, "z must be real"),
        ("jv([1, 2e11], 1)", ValueError, "v must be from"),
        ("spherical_yn(np.nan, 1)", ValueError, "n must be from"),
        ("jvp(1, 1, -1)", ValueError, "n must be a whole number"),
        ("yvp(1, 1, 1.5)", ValueError, "n must be a whole number"),
        ("jv(np.zeros((10**6, 1)), np.zeros(10**6))", MemoryError, "GB"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        eval(call, {**vars(special), "np": np})
