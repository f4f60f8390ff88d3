"""phaseroots.polynomial beside NumPy, and SciPy's older names."""

import inspect

import numpy as np
import pytest
import scipy.special
from numpy.polynomial import chebyshev, hermite, hermite_e, laguerre, legendre

from phaseroots import polynomial, special
from support import same_bits

NUMPY = [legendre.leggauss, hermite.hermgauss, hermite_e.hermegauss, laguerre.laggauss, chebyshev.chebgauss]


@pytest.mark.parametrize("theirs", NUMPY)
@pytest.mark.parametrize("deg", [1, 2, 7, np.int8(30), np.array(4), True])
def test_values_and_order(theirs, deg):
    ours = getattr(polynomial, theirs.__name__)
    assert list(inspect.signature(ours).parameters) == ["deg"]
    (x, w), expected = ours(deg=deg), theirs(int(deg))
    assert x == pytest.approx(expected[0], rel=1e-13, abs=2e-16)
    assert w == pytest.approx(expected[1], rel=1e-12, abs=0)
    assert x.flags.c_contiguous
    assert not np.signbit(x[x == 0]).any()


@pytest.mark.parametrize("theirs", NUMPY)
@pytest.mark.parametrize("deg", [0, -1, False, 3.0, 2.5, "3", None, [3], np.float32(3)])
def test_exceptions(theirs, deg):
    with pytest.raises((TypeError, ValueError)) as expected:
        theirs(deg)
    with pytest.raises(expected.type, match="deg must be"):
        getattr(polynomial, theirs.__name__)(deg)


def test_long_rules():
    assert same_bits(polynomial.leggauss(5000), special.roots_legendre(5000))
    assert same_bits(polynomial.hermegauss(5000), special.roots_hermitenorm(5000))
    assert same_bits(polynomial.chebgauss(5001)[0], special.roots_chebyt(5001)[0][::-1])
    with pytest.raises(MemoryError):
        polynomial.laggauss(10**15)


def test_older_names():
    older = [name for name in special.__all__ if name.endswith("_roots")]
    assert len(older) == 15
    for name in older:
        assert getattr(special, name).__name__ == getattr(scipy.special, name).__name__
