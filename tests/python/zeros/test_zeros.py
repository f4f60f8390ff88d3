"""Zeros of Bessel and Airy functions: conventions, errors, mpmath and seeded properties."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phaseroots as pr
from support import same_bits, ulp_error, worst_ulp

kinds = st.sampled_from("JY")
orders = st.floats(1e-100, 30) | st.floats(30, 1e4) | st.floats(1e4, 1e11 - 1) | st.integers(0, 50)
all_orders = orders | st.floats(-1000, -5) | st.floats(-5, -1e-100) | st.integers(-40, 0).map(lambda k: k / 2)
options = st.fixed_dictionaries({"kind": kinds, "derivative": st.booleans(), "spherical": st.booleans()})


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(40):
        yield


def test_zeros_of_sine_and_cosine():
    indices = [0, 1, 40, 10**6, 10**15 - 1]
    multiples = [mpmath.pi * (i + 1) for i in indices]
    sine = pr.BesselZeros(0, 10**15, spherical=True)
    assert worst_ulp(sine.roots[indices], multiples) <= 1
    assert (
        worst_ulp(
            sine.slopes[indices], [(-1) ** (i + 1) / x for i, x in zip(indices, multiples, strict=True)]
        )
        <= 1
    )
    for cosine in pr.BesselZeros(-0.5, 10**15), pr.BesselZeros(0.5, 10**15, kind="Y"):
        assert worst_ulp(cosine.roots[indices], [x - mpmath.pi / 2 for x in multiples]) <= 1


@pytest.mark.parametrize("nu", [0, 1, 2.75, -0.4, -3.3, 25])
@pytest.mark.parametrize("kind", "JY")
@pytest.mark.parametrize("derivative", [False, True])
@pytest.mark.parametrize("spherical", [False, True])
def test_against_mpmath(nu, kind, derivative, spherical):
    """One step of Newton's method measures the error, and changes of sign show that none is skipped."""
    bessel, order = {"J": mpmath.besselj, "Y": mpmath.bessely}[kind], mpmath.mpf(nu) + spherical / 2

    def derivatives(x):
        x = mpmath.mpf(x)
        value = bessel(order, x)
        slope = bessel(order - 1, x) - order / x * value
        if spherical:
            factor = mpmath.sqrt(mpmath.pi / (2 * x))
            value, slope = factor * value, factor * (slope - value / (2 * x))
        return value, slope, -(1 + spherical) * slope / x - (1 - (order**2 - spherical / 4) / x**2) * value

    zeros = pr.BesselZeros(nu, 3, kind=kind, derivative=derivative, spherical=spherical)
    for root, companion in zip(zeros.roots, zeros.values if derivative else zeros.slopes, strict=True):
        value, slope = derivatives(root)[derivative:][:2]
        exact = root - value / slope
        assert ulp_error(root, exact) <= 1
        assert ulp_error(companion, derivatives(exact)[not derivative]) <= 4
    signs = [derivatives(x)[derivative] > 0 for x in np.linspace(1e-3, zeros.roots[-1] + 0.1, 25)]
    assert np.count_nonzero(np.diff(signs)) == 3


@pytest.mark.parametrize("kind", ["Ai", "Bi"])
@pytest.mark.parametrize("derivative", [0, 1])
def test_airy_against_mpmath(kind, derivative):
    zero, function = (
        (mpmath.airyaizero, mpmath.airyai) if kind == "Ai" else (mpmath.airybizero, mpmath.airybi)
    )
    zeros, indices = pr.AiryZeros(1000, kind=kind, derivative=derivative), [0, 1, 9, 999]
    exact = [zero(i + 1, derivative) for i in indices]
    assert worst_ulp(zeros.roots[indices], exact) <= 1
    companions = zeros.values if derivative else zeros.slopes
    assert worst_ulp(companions[indices], [function(x, derivative=1 - derivative) for x in exact]) <= 4


@given(all_orders, options)
def test_zeros_ascend_and_signs_alternate(nu, options):
    zeros = pr.BesselZeros(nu, 300, **options)
    assert (np.diff(zeros.roots, prepend=0) > 0).all()
    # Below the turning point of a negative order, two extrema in a row may have one sign.
    signs = np.sign(zeros.values[2 if nu < 0 else 0 :] if options["derivative"] else zeros.slopes)
    assert (signs[1:] == -signs[:-1]).all()


@given(orders, kinds)
def test_zeros_interlace_from_one_order_to_the_next(nu, kind):
    lower, upper = (pr.BesselZeros(order, 200, kind=kind).roots.read() for order in (nu, nu + 1))
    assert (lower < upper).all()
    assert (upper[:-1] < lower[1:]).all()


@pytest.mark.slow
@given(orders.filter(lambda nu: nu > 0))
def test_the_four_kinds_interlace(nu):
    """nu <= j' < y < y' < j for each index (DLMF 10.21.3)."""
    columns = [
        pr.BesselZeros(nu, 100, kind=kind, derivative=derivative).roots
        for kind, derivative in zip("JYYJ", (1, 0, 1, 0), strict=True)
    ]
    assert (np.diff(np.column_stack(columns).ravel()) > 0).all()
    assert columns[0][0] >= nu


@given(all_orders, options, st.integers(0, 50) | st.integers(0, 10**12))
def test_below_is_strict(nu, options, index):
    root = pr.BesselZeros(nu, index + 1, **options).roots[-1]
    assert len(pr.BesselZeros(nu, below=root, **options)) == index
    zeros = pr.BesselZeros(nu, below=math.nextafter(root, math.inf), **options)
    assert len(zeros) == index + 1
    assert zeros.roots[-1] == root


@pytest.mark.parametrize("n", [1, 2, 999])
def test_negative_integer_order(n):
    positive, negative = pr.BesselZeros(n, 50), pr.BesselZeros(-n, 50)
    np.testing.assert_array_max_ulp(negative.roots.read(), positive.roots.read(), 1)
    np.testing.assert_array_max_ulp(negative.slopes.read(), (-1) ** n * positive.slopes, 1)


@pytest.mark.parametrize(
    "call", ["BesselZeros(0, 0)", "BesselZeros(10, below=10)", "BesselZeros(0, below=0)", "AiryZeros(0)"]
)
def test_empty(call):
    zeros = eval(call, vars(pr))
    assert len(zeros) == 0
    assert same_bits(zeros.roots, np.empty(0))
    assert same_bits(zeros.slopes[:], np.empty(0))
    with pytest.raises(IndexError):
        zeros.roots[0]


def test_parameters_and_repr():
    zeros = pr.BesselZeros(0, below=10, kind="Y", spherical=True)
    assert (zeros.nu, zeros.kind, zeros.derivative, zeros.spherical, len(zeros)) == (0, "Y", False, True, 3)
    assert eval(repr(zeros), vars(pr)) == zeros
    assert repr(pr.AiryZeros(1e3, derivative=True)) == "AiryZeros(count=1000, kind='Ai', derivative=True)"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("BesselZeros(0)", ValueError, "count and below .* neither"),
        ("BesselZeros(0, 3, below=10)", ValueError, "count and below .* both"),
        ("BesselZeros(0, -1)", ValueError, "count .* got -1"),
        ("BesselZeros(0, 1.5)", ValueError, "count .* got 1.5"),
        ("BesselZeros(1.1e11, 3)", ValueError, "nu must"),
        ("BesselZeros(float('nan'), 3)", ValueError, "nu must .*nan"),
        ("BesselZeros('0', 3)", TypeError, "nu must"),
        ("BesselZeros(0, below=float('nan'))", ValueError, "below"),
        ("BesselZeros(0, below=1e17)", ValueError, "below"),
        ("BesselZeros(0, 3, kind='K')", ValueError, "kind must be 'J' or 'Y', got 'K'"),
        ("BesselZeros(0, 3, derivative=2)", TypeError, "derivative must be True or False, got 2"),
        ("BesselZeros(0, 3, spherical='no')", TypeError, "spherical"),
        ("BesselZeros(0, 3).values", ValueError, "values"),
        ("AiryZeros(3, derivative=True).slopes", ValueError, "slopes"),
        ("AiryZeros(3, kind=None)", TypeError, "kind must be 'Ai' or 'Bi'"),
        ("AiryZeros(10**15 + 1)", ValueError, "count"),
        ("[*AiryZeros(3)]", TypeError, "roots"),
    ],
)
def test_bad_arguments(call, error, words):
    with pytest.raises(error, match=words):
        eval(call, vars(pr))
