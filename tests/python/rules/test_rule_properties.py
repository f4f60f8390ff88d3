"""What holds for every rule, at seeded random sizes and parameters."""

import math

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import phaseroots as pr
from support import same_bits, ulp_error

sizes = st.integers(2, 70) | st.integers(2, 3000)
moderate = st.floats(-0.95, 10)
exponents = moderate | st.floats(-1 + 1e-9, -0.95) | st.floats(10, 1e5)


def families(exponents):
    """Functions from n to a rule."""
    finite = st.sampled_from([pr.GaussJacobi, pr.GaussRadau, pr.GaussLobatto])
    return st.one_of(
        st.tuples(finite, exponents, exponents),
        st.tuples(st.just(pr.GaussLaguerre), exponents),
        st.tuples(st.sampled_from([pr.GaussLegendre, pr.GaussHermite])),
    )


def build(family, n):
    return family[0](n, *family[1:])


@given(families(exponents), sizes)
def test_nodes_ascend_and_weights_are_a_distribution(family, n):
    rule = build(family, n)
    nodes, weights = rule.nodes.read(), rule.normalized_weights.read()
    assert rule.interval[0] <= nodes[0] < nodes[-1] <= rule.interval[1]
    assert (np.diff(nodes) > 0).all()
    assert (weights[rule.log_weights - rule.log_mass > -740] > 0).all()
    assert ulp_error(math.fsum(weights), 1) <= 2


@given(families(exponents), sizes)
def test_nodes_interlace_from_n_to_the_next(family, n):
    free = {pr.GaussRadau: slice(1, None), pr.GaussLobatto: slice(1, -1)}.get(family[0], slice(None))
    rules = build(family, n), build(family, n + 1)
    # Near 1 the angles still tell apart nodes that round to the same double; near -1 neither does.
    inner, outer = (-rule.angles[free] if rule.interval[1] == 1 else rule.nodes[free] for rule in rules)
    assert (outer[:-1] < inner).all()
    assert (inner < outer[1:]).all()


@given(families(moderate), st.integers(2, 150), st.floats(0, 1))
@mpmath.workdps(40)
def test_moments_are_exact(family, n, share):
    kind, *parameters = family
    degree = 2 * n - 1 - {pr.GaussRadau: 1, pr.GaussLobatto: 2}.get(kind, 0)
    power = int(share * min(degree, 60))
    a, b = map(mpmath.mpf, [*parameters, 0, 0][:2])
    if kind is pr.GaussHermite:
        power -= power % 2
        rule, exact = kind(n), mpmath.gamma(mpmath.mpf(power + 1) / 2)
    elif kind is pr.GaussLaguerre:
        rule, exact = kind(n, *parameters), mpmath.gamma(a + power + 1)
    else:
        rule, exact = kind(n, *parameters, interval=(0, 1)), mpmath.beta(a + 1, b + power + 1)
    total = mpmath.fsum(mpmath.mpf(w) * mpmath.mpf(x) ** power for x, w in zip(*rule.compute(), strict=True))
    # Rounding a node moves its power by up to `power` ulp.
    assert ulp_error(total, exact) <= 3 + power


@pytest.mark.slow
@given(
    st.sampled_from([pr.GaussJacobi, pr.GaussLobatto, pr.GaussHermite]),
    sizes | st.integers(2, 10**15),
    exponents,
)
def test_symmetric_rules_are_exactly_symmetric(kind, n, a):
    rule = kind(n) if kind is pr.GaussHermite else kind(n, a, a)
    left = np.random.default_rng(n).integers(n // 2, size=50)
    assert same_bits(rule.nodes[left], -rule.nodes[-1 - left])
    assert same_bits(rule.log_weights[left], rule.log_weights[-1 - left])
    assert same_bits(rule.normalized_weights[left], rule.normalized_weights[-1 - left])
    assert n % 2 == 0 or same_bits(rule.nodes[n // 2], 0.0)


@pytest.mark.slow
@given(sizes | st.integers(2, 10**15), exponents, exponents)
def test_swapping_the_exponents_reflects_the_rule(n, a, b):
    rule, mirror = pr.GaussJacobi(n, a, b, interval=(0, 1)), pr.GaussJacobi(n, b, a, interval=(-1, 0))
    indices = np.r_[0, n - 1, np.random.default_rng(n).integers(n, size=20)]
    np.testing.assert_array_max_ulp(rule.nodes[indices], -mirror.nodes[-1 - indices], 2)
    np.testing.assert_array_max_ulp(rule.scaled_weights[indices], mirror.scaled_weights[-1 - indices], 4)


@given(sizes | st.integers(2, 5 * 10**14))
def test_hermite_is_laguerre_in_the_square(n):
    indices = np.r_[0, n - 1, np.random.default_rng(n).integers(n, size=20)]
    roots = np.sqrt(pr.GaussLaguerre(n, -0.5).nodes[indices])
    np.testing.assert_array_max_ulp(pr.GaussHermite(2 * n).nodes[n + indices], roots, 1)
