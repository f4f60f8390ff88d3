"""The members, conventions and errors of the rules, and closed forms for them."""

import math

import mpmath
import numpy as np
import pytest

import phaseroots as pr
from support import same_bits, ulp_error, worst_ulp


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(40):
        yield


def test_small_closed_forms():
    root, third = mpmath.sqrt, mpmath.mpf(1) / 3
    for rule, nodes, weights in [
        (pr.GaussLegendre(1), [0], [2]),
        (pr.GaussLegendre(3), [-root(15) / 5, 0, root(15) / 5], [5 * third**2, 8 * third**2, 5 * third**2]),
        (pr.GaussLegendre(1, interval=(2, 5)), [3.5], [3]),
        (pr.GaussJacobi(1, 1, 0), [-third], [2]),
        (pr.GaussRadau(1), [-1], [2]),
        (pr.GaussRadau(2), [-1, third], [0.5, 1.5]),
        (pr.GaussLobatto(2, interval=(0, 4)), [0, 4], [2, 2]),
        (pr.GaussLobatto(3), [-1, 0, 1], [third, 4 * third, third]),
        (pr.GaussLaguerre(1, 2), [3], [2]),
        (pr.GaussLaguerre(2), [2 - root(2), 2 + root(2)], [(2 + root(2)) / 4, (2 - root(2)) / 4]),
        (pr.GaussHermite(2), [-root(0.5), root(0.5)], [root(mpmath.pi) / 2] * 2),
    ]:
        assert worst_ulp(rule.nodes, nodes) <= 1, rule
        assert worst_ulp(rule.weights, weights) <= 1, rule


@pytest.mark.parametrize("n", [4, 100, 10**6, 10**15])
def test_chebyshev_rule_keeps_relative_accuracy_at_the_ends(n):
    indices = [0, 1, n // 3, n // 2, n - 2, n - 1]
    angles = [mpmath.pi * (n - i - mpmath.mpf(0.5)) / n for i in indices]
    rule = pr.GaussJacobi(n, -0.5, -0.5)
    assert worst_ulp(rule.angles[indices], angles) <= 1
    assert worst_ulp(rule.nodes[indices], [mpmath.cos(angle) for angle in angles]) <= 1
    assert worst_ulp(rule.weights[indices], [mpmath.pi / n] * 6) <= 1
    right, left = (pr.GaussJacobi(n, -0.5, -0.5, interval=interval) for interval in [(0, 3), (-3, 0)])
    assert worst_ulp(right.nodes[indices], [3 * mpmath.cos(angle / 2) ** 2 for angle in angles]) <= 1
    assert worst_ulp(left.nodes[indices], [-3 * mpmath.sin(angle / 2) ** 2 for angle in angles]) <= 1
    assert worst_ulp(right.angles[indices], angles) <= 1


@pytest.mark.parametrize("family", [pr.GaussJacobi, pr.GaussRadau, pr.GaussLobatto])
def test_interval_scales_the_weight_function(family):
    a, b, lo, hi = 1.5, -0.25, 2.0, 7.0
    rule, standard = family(50, a, b, interval=(lo, hi)), family(50, a, b)
    mass = mpmath.mpf(hi - lo) ** (a + b + 1) * mpmath.beta(a + 1, b + 1)
    assert ulp_error(rule.mass, mass) <= 1
    assert ulp_error(rule.log_mass, mpmath.log(mass)) <= 1
    assert worst_ulp(rule.nodes, [4.5 + 2.5 * mpmath.mpf(x) for x in standard.nodes]) <= 1
    assert worst_ulp(rule.weights, [mass * w for w in standard.normalized_weights]) <= 2


def test_fixed_nodes_are_exact():
    assert pr.GaussRadau(1000, interval=(0.1, 0.7)).nodes[0] == 0.1
    assert list(pr.GaussLobatto(1000, 2, 3, interval=(0.1, 0.7)).nodes[[0, -1]]) == [0.1, 0.7]


def test_beta_distribution_with_large_parameters():
    rule = pr.GaussJacobi(24, 89999, 9999, interval=(0, 1))
    for power in range(48):
        terms = (
            mpmath.mpf(w) * mpmath.mpf(x) ** power
            for x, w in zip(rule.nodes, rule.normalized_weights, strict=True)
        )
        assert (
            ulp_error(mpmath.fsum(terms), mpmath.rf(10000, power) / mpmath.rf(100000, power)) <= 2 + power / 2
        )
    assert ulp_error(rule.log_mass, mpmath.log(mpmath.beta(10000, 90000))) <= 1


def test_weights_underflow_gradually():
    rule = pr.GaussHermite(20_000)
    weights, logs = rule.weights[10_000:], rule.log_weights[10_000:]
    subnormal = (weights > 0) & (weights < 1e-320)
    assert subnormal.any()
    assert worst_ulp(weights[subnormal], [mpmath.exp(log) for log in logs[subnormal]]) <= 1
    assert not weights[logs < -746].any()


def test_overflow_names_what_to_read_instead():
    rule = pr.GaussLaguerre(10, 200)
    for read in rule.compute, rule.weights.read, lambda: rule.weights[0], lambda: rule.weights[[0]]:
        with pytest.raises(OverflowError, match=r"scaled_weights.*normalized_weights.*log_weights"):
            read()
    with pytest.raises(OverflowError, match="log_mass"):
        _ = rule.mass


@pytest.mark.parametrize(
    ("family", "member"),
    [
        (pr.GaussRadau, "scaled_weights"),
        (pr.GaussLobatto, "scaled_weights"),
        (pr.GaussLaguerre, "angles"),
        (pr.GaussHermite, "angles"),
    ],
)
def test_members_that_a_family_lacks(family, member):
    with pytest.raises(ValueError, match=member):
        getattr(family(5), member)


def test_parameters_repr_and_equality():
    rule = pr.GaussJacobi(1e3, 1, np.float32(0.5), interval=np.array([0, 2]))
    assert (len(rule), rule.n, rule.a, rule.b, rule.interval) == (1000, 1000, 1, 0.5, (0, 2))
    assert repr(rule) == "GaussJacobi(n=1000, a=1.0, b=0.5, interval=(0.0, 2.0))"
    assert {rule, eval(repr(rule), vars(pr))} == {rule}
    assert rule != pr.GaussRadau(1000, 1, 0.5, interval=(0, 2))
    assert rule != pr.GaussJacobi(1000, 1, 0.5)
    assert (pr.GaussLaguerre(3, 2).a, pr.GaussLaguerre(3).interval) == (2, (0, math.inf))
    with pytest.raises(AttributeError):
        rule.a = 3


@pytest.mark.parametrize("n", [5.0, np.int8(5), np.uint64(5), np.float32(5), np.array(5)], ids=repr)
def test_any_whole_number_is_a_size(n):
    assert same_bits(pr.GaussLegendre(n).compute(), pr.GaussLegendre(5).compute())


def test_unpacking_points_to_compute():
    with pytest.raises(TypeError, match=r"compute\(\)"):
        _, _ = pr.GaussLegendre(2)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        ("GaussLegendre(0)", ValueError, r"n must .* 1 to 10\*\*15, got 0"),
        ("GaussLegendre(10**15 + 1)", ValueError, "got 1000000000000001"),
        ("GaussLegendre(10**5000)", ValueError, "n must"),
        ("GaussLegendre(2.5)", ValueError, "got 2.5"),
        ("GaussLegendre(float('nan'))", ValueError, "got nan"),
        ("GaussLegendre(float('inf'))", ValueError, "got inf"),
        ("GaussLegendre('5')", TypeError, "got '5'"),
        ("GaussLegendre(True)", TypeError, "got True"),
        ("GaussLegendre(5, interval=(1, 1))", ValueError, "interval"),
        ("GaussLegendre(5, interval=(2, 1))", ValueError, "interval"),
        ("GaussLegendre(5, interval=(0, float('inf')))", ValueError, "interval.*inf"),
        ("GaussLegendre(5, interval=(0, 1, 2))", ValueError, "interval must be a pair"),
        ("GaussLegendre(5, interval=3)", TypeError, "interval must be a pair"),
        ("GaussLegendre(5, interval='01')", TypeError, r"interval\[0\]"),
        ("GaussJacobi(5, -1, 0)", ValueError, "a must .*got -1"),
        ("GaussJacobi(5, 0, 100001)", ValueError, "b must .*got 100001"),
        ("GaussJacobi(5, float('nan'), 0)", ValueError, "a must .*nan"),
        ("GaussJacobi(5, 1j, 0)", TypeError, "a must be a real number, got 1j"),
        ("GaussRadau(5, 0, -1.5)", ValueError, "b must .*got -1.5"),
        ("GaussLobatto(1)", ValueError, "n must .* from 2"),
        ("GaussLaguerre(5, -1)", ValueError, "a must .*got -1"),
        ("GaussLaguerre(5, 10**400)", ValueError, "a must"),
        ("GaussHermite(-3)", ValueError, "got -3"),
    ],
)
def test_bad_arguments(call, error, words):
    with pytest.raises(error, match=words):
        eval(call, vars(pr))
