"""The zeros of Dini's condition and of cross products."""

import math
import pickle

import mpmath
import numpy as np
import pytest
from matplotlib.figure import Figure

import phaseroots as pr
from phaseroots import plot, special, validation
from reference.zeros import cross_zero, dini_zero
from support import TESTS, same_bits, ulp_error

# From the first zero, past the end of the Taylor steps, to the first fitted piece.
INDICES = [0, 1, 7, 8, 9, 40]
EXAMPLES = [
    "DiniZeros(2.5, -1, 10**12, spherical=True)",
    "BesselCrossZeros(3, 1.5, below=1000, derivative=True)",
]


@pytest.mark.parametrize("spherical", [False, True])
@pytest.mark.parametrize(
    ("nu", "h"), [(0, 1e-6), (0, 0.99), (0, 1), (0, 1.5), (3, -2.5), (3, -3), (30.5, -20), (2, 900)]
)
def test_dini_against_a_scan(nu, h, spherical):
    zeros = pr.DiniZeros(nu, h, 100, spherical=spherical)
    for k in INDICES:
        root, value = dini_zero(nu, h, k + 1, spherical)
        assert ulp_error(zeros.roots[k], root) < 0.6
        assert ulp_error(zeros.values[k], value) < (3 if k == 0 else 0.6)


def test_the_first_dini_zero_comes_and_goes():
    above, at = pr.DiniZeros(3, np.nextafter(-3, 0), 3), pr.DiniZeros(3, -3, 2)
    assert above.roots[0] == pytest.approx(math.sqrt(8 * math.ulp(3)), rel=1e-15, abs=0)
    assert same_bits(at.roots[:], special.jn_zeros(4, 2))
    assert above.roots[1:] == pytest.approx(at.roots[:], rel=1e-15, abs=0)
    assert pr.DiniZeros(0, 2.0**-1073, 1).roots[0] == 2.0**-536


@pytest.mark.parametrize("nu", [0, 0.5, 40, 1e6, 1e9])
def test_dini_holds_neumann_and_dirichlet(nu):
    indices = [*INDICES, 10**6, 10**15 - 1]
    neumann, dirichlet = pr.BesselZeros(nu, 10**15, derivative=True), pr.BesselZeros(nu, 10**15)
    np.testing.assert_allclose(pr.DiniZeros(nu, 0, 10**15).roots[indices], neumann.roots[indices], rtol=3e-16)
    np.testing.assert_allclose(
        pr.DiniZeros(nu, 0, 10**15).values[indices], neumann.values[indices], rtol=7e-16
    )
    for h in 1e300, -1e300:
        zeros, roots = pr.DiniZeros(nu, h, 10**15), dirichlet.roots[indices]
        np.testing.assert_allclose(zeros.roots[indices], roots, rtol=3e-16)
        np.testing.assert_allclose(zeros.values[indices], -roots * dirichlet.slopes[indices] / h, rtol=7e-16)


@pytest.mark.slow
@pytest.mark.parametrize(("derivative", "spherical"), [(False, False), (True, False), (True, True)])
@pytest.mark.parametrize(
    ("nu", "ratio"), [(0, 2), (1, 1.001), (0.71875, 2), (0.734375, 2), (0.25, 1000), (60, 3)]
)
def test_cross_against_a_scan(nu, ratio, derivative, spherical):
    """At ratio 2, the first zero of the derivatives changes method at order 0.721."""
    zeros = pr.BesselCrossZeros(nu, ratio, 100, derivative=derivative, spherical=spherical)
    for k in (0, 1, 8, 40) if ratio >= 2 else (0, 1):
        assert ulp_error(zeros.roots[k], cross_zero(nu, ratio, k + 1, derivative, spherical)) < 0.6


@pytest.mark.parametrize("ratio", [1.000001, 1.5, 1e6, 1e9])
def test_a_shell_has_equally_spaced_zeros(ratio):
    roots = pr.BesselCrossZeros(0, ratio, 10**15, spherical=True).roots
    with mpmath.workdps(40):
        for k in *INDICES, 10**7, 10**10, 10**15 - 1:
            assert ulp_error(roots[k], (k + 1) * mpmath.pi / (mpmath.mpf(ratio) - 1)) < 0.6


@pytest.mark.parametrize("ratio", [1.000001, 3, 1e9])
@pytest.mark.parametrize("nu", [1e-100, 1e-12])
def test_the_first_mode_of_a_tiny_order_is_constant(nu, ratio):
    with mpmath.workdps(40):
        exact = nu * mpmath.sqrt(2 * mpmath.log(ratio) / (mpmath.mpf(ratio) ** 2 - 1))
    assert ulp_error(pr.BesselCrossZeros(nu, ratio, 1, derivative=True).roots[0], exact) < 0.6


@pytest.mark.parametrize("derivative", [False, True])
def test_a_wall_deep_in_the_barrier_is_not_felt(derivative):
    annulus = pr.BesselCrossZeros(1e6, 4, 10**5, derivative=derivative).roots[:]
    np.testing.assert_allclose(
        4 * annulus, pr.BesselZeros(1e6, 10**5, derivative=derivative).roots, rtol=3e-16
    )


def test_random_zeros_interlace():
    """Sturm's theorem puts one zero between any two of the Dirichlet problem, so none is lost or repeated."""
    random = np.random.default_rng(0)
    for _ in range(25):
        nu, spherical = 10 ** random.uniform(-2, 6), bool(random.integers(2))
        h, ratio = nu * random.uniform(-1.2, 3), 1 + 10 ** random.uniform(-3, 3)
        walls = np.r_[[0] * (h > -nu), pr.BesselZeros(nu, 101, spherical=spherical).roots]
        dini = pr.DiniZeros(nu, h, 100, spherical=spherical).roots[:]
        assert np.array_equal(np.searchsorted(walls, dini), np.arange(1, 101))
        fixed, free = (pr.BesselCrossZeros(nu, ratio, 100, derivative=d).roots[:] for d in (False, True))
        assert np.all(free < fixed)
        assert np.all(fixed[:-2] < free[2:])


@pytest.mark.parametrize(("family", "parameter"), [(pr.DiniZeros, -2.5), (pr.BesselCrossZeros, 1.000001)])
def test_below(family, parameter):
    roots = family(3, parameter, 10**15).roots
    for k in 0, 5, 10**14:
        assert len(family(3, parameter, below=roots[k])) == k
        assert len(family(3, parameter, below=np.nextafter(roots[k], np.inf))) == k + 1
    assert len(family(3, parameter, below=-np.inf)) == 0


@pytest.mark.parametrize("expression", EXAMPLES)
def test_like_the_other_zeros(expression):
    zeros = eval(expression, vars(pr))
    stored = pickle.loads((TESTS / "data" / "pickles" / "robin-format-1.pickle").read_bytes())[expression]
    for copy in eval(repr(zeros), vars(pr)), pickle.loads(pickle.dumps(zeros)), stored:
        assert copy == zeros
        assert copy.roots[-1] == zeros.roots[-1]
    assert same_bits(zeros.roots.to_dask()[:50].compute(), zeros.roots[:50])
    assert plot.plot_zeros(zeros, ax=Figure().add_subplot()).lines[0].get_xdata()[-1] == zeros.roots[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    "zeros",
    [
        pr.DiniZeros(0, 1e-300, 3),
        pr.DiniZeros(3, -1e300, 3, spherical=True),
        pr.BesselCrossZeros(0.5, 1.001, 3, derivative=True),
        pr.BesselCrossZeros(300.5, 5, 3),
    ],
    ids=repr,
)
def test_validation(zeros):
    assert validation.check_zeros(zeros, ulp=2)
    assert not validation.check_zeros(zeros, zeros.roots[:] * (1 + 1e-13), indices=[1])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("DiniZeros(-1, 1, 3)", ValueError, "nu must be from 0 to 1e9"),
        ("DiniZeros(1.1e9, 1, 3)", ValueError, "nu must be from 0 to 1e9"),
        ("DiniZeros(1, float('inf'), 3)", ValueError, "h must be finite"),
        ("DiniZeros(1, 1j, 3)", TypeError, "h must be a real number"),
        ("DiniZeros(1, 1)", ValueError, "exactly one of count and below"),
        ("DiniZeros(1, 1, below=1e300)", ValueError, "below must be"),
        ("BesselCrossZeros(1, 1, 3)", ValueError, "ratio must be from"),
        ("BesselCrossZeros(1, 0.5, 3)", ValueError, "ratio must be from"),
        ("BesselCrossZeros(1, 2e9, 3)", ValueError, "ratio must be from"),
        ("BesselCrossZeros(1e-101, 2, 3, derivative=True)", ValueError, "at least 1e-100"),
        ("BesselCrossZeros(1, 2, below=float('nan'))", ValueError, "below must be"),
        ("BesselCrossZeros(1, 2, below=float('inf'))", ValueError, "below must be"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        eval(call, vars(pr))
