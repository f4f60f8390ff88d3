"""Zeros of many orders at once, and the short way to a few."""

import pickle

import numpy as np
import pytest
import scipy.special

import phaseroots as pr
from phaseroots import special
from support import same_bits


@pytest.mark.slow
@pytest.mark.parametrize("derivative", [False, True])
@pytest.mark.parametrize("spherical", [False, True])
def test_modes_are_the_sorted_zeros_of_each_order(derivative, spherical):
    options = {"derivative": derivative, "spherical": spherical}
    expected = sorted(
        (root, n, k)
        for n in range(110)
        for k, root in enumerate(pr.BesselZeros(n, below=100, **options).roots[:])
    )
    assert list(zip(*pr.bessel_modes(below=100, **options), strict=True)) == expected
    for count in 0, 1, 2, 7, 100, len(expected):
        assert list(zip(*pr.bessel_modes(count, **options), strict=True)) == expected[:count]


def test_the_modes_of_a_drum():
    modes = pickle.loads(pickle.dumps(pr.bessel_modes(6)))
    assert (modes.orders.tolist(), modes.indices.tolist()) == ([0, 1, 2, 0, 3, 1], [0, 0, 0, 1, 0, 1])
    assert len(pr.bessel_modes(below=modes.roots[3]).roots) == 3
    assert len(pr.bessel_modes(below=-np.inf).roots) == 0


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"count": 10**12}, MemoryError),
        ({"below": 1e7}, MemoryError),
        ({"below": np.inf}, ValueError),
        ({"below": np.nan}, ValueError),
        ({"count": -1}, ValueError),
        ({}, ValueError),
    ],
)
def test_refused_modes(arguments, error):
    with pytest.raises(error, match=r"modes|count"):
        pr.bessel_modes(**arguments)


@pytest.mark.parametrize("name", ["jn_zeros", "ynp_zeros", "jvp_zeros", "spherical_yn_zeros"])
@pytest.mark.parametrize("count", [3, 50])
def test_arrays_of_orders(name, count):
    function, orders = getattr(special, name), np.array([[0, -3, 40], [7, 7, 10**6]])
    assert same_bits(function(orders, count), [[function(n, count) for n in row] for row in orders])
    assert function([], count).shape == (0, count)
    assert function(np.array(3), count).shape == (count,)


def test_refused_orders():
    for orders in [1, 1.5], [1, 10**12], [np.nan]:
        with pytest.raises(ValueError, match="n must be"):
            special.jn_zeros(orders, 2)
    with pytest.raises(ValueError, match="at least 1e-100"):
        special.jvp_zeros([1, 1e-200], 2)
    with pytest.raises(MemoryError):
        special.jn_zeros(np.arange(1000), 10**12)


@pytest.mark.parametrize("nu", [0, 1e-50, 0.3, 1, 12.5, 1e4, -0.999, -2, -7.5])
def test_few_zeros_have_the_bits_of_many(nu):
    for function in special.jv_zeros, special.jvp_zeros, special.yv_zeros, special.yvp_zeros:
        many = function(nu, 40)
        for count in 1, 5, 8, 9:
            assert same_bits(function(nu, count), many[:count])


@pytest.mark.parametrize("function", [special.ai_zeros, special.bi_zeros])
def test_few_airy_zeros_have_the_bits_of_many(function):
    for count in 1, 8, 9:
        assert same_bits(function(count), np.array(function(40))[:, :count])


@pytest.mark.parametrize("count", [1, 2, 5, 6, 200])
def test_jnjnp_zeros(count):
    (roots, *labels), (their_roots, *their_labels) = (
        special.jnjnp_zeros(count),
        scipy.special.jnjnp_zeros(200),
    )
    np.testing.assert_allclose(roots, their_roots[:count], rtol=1e-10)
    assert same_bits(labels, np.array(their_labels)[:, :count])


@pytest.mark.parametrize("name", ["y0_zeros", "y1_zeros", "y1p_zeros"])
def test_zeros_of_y_come_as_scipys_pair(name):
    np.testing.assert_allclose(
        getattr(special, name)(12), getattr(scipy.special, name)(12), rtol=1e-7, strict=True
    )
    with pytest.raises(ValueError, match="complex must be False"):
        getattr(special, name)(3, complex=True)
