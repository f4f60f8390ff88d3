"""Radau's rule with its node on the right, the normal rule, and barycentric weights."""

import math
import pickle

import mpmath
import numpy as np
import pytest

import phaseroots as pr
from phaseroots import validation
from support import members, same_bits, ulp_error, worst_ulp


@pytest.mark.parametrize("n", [1, 2, 50, 1000, 10**12])
def test_right_radau_is_the_mirror_image_of_the_left(n):
    right = pr.GaussRadau(n, 0.5, -0.3, interval=(0, 1), fixed="right")
    left = pr.GaussRadau(n, -0.3, 0.5, interval=(-1, 0))
    indices = np.array([0, 1, n // 3, n // 2, n - 2, n - 1]) % n
    assert right.nodes[-1] == 1
    assert worst_ulp(right.nodes[indices], -left.nodes[n - 1 - indices]) <= 1
    assert worst_ulp(right.weights[indices], left.weights[n - 1 - indices]) <= 1


@mpmath.workdps(30)
def test_radau_iia():
    nodes, weights = pr.GaussRadau(3, interval=(0, 1), fixed="right").compute()
    root = mpmath.sqrt(6)
    assert worst_ulp(nodes, [(4 - root) / 10, (4 + root) / 10, 1]) <= 0.5
    assert worst_ulp(weights, [(16 - root) / 36, (16 + root) / 36, mpmath.mpf(1) / 9]) <= 0.5


@mpmath.workdps(30)
def test_three_point_normal_rule():
    rule = pr.GaussNormal(3, 100, 15)
    assert worst_ulp(rule.nodes, [100 - 15 * mpmath.sqrt(3), 100, 100 + 15 * mpmath.sqrt(3)]) <= 0.5
    assert worst_ulp(rule.weights, np.array([1, 4, 1]) / mpmath.mpf(6)) <= 0.5
    assert ulp_error(rule.scaled_weights[1], 10 * mpmath.sqrt(2 * mpmath.pi)) <= 0.5
    assert (rule.mass, rule.log_mass, rule.mean, rule.std) == (1, 0, 100, 15)
    assert rule.interval == (-math.inf, math.inf)


NEW_RULES = [
    pr.GaussNormal(20),
    pr.GaussNormal(31, -2, 0.7),
    pr.GaussNormal(601, 3, 0.5),
    pr.GaussNormal(600, 1e200, 1e-200),
    pr.GaussNormal(301, 0, 1e200),
    pr.GaussRadau(20, 1, 2, interval=(0, 3), fixed="right"),
    pr.GaussRadau(300, fixed="right"),
]


@pytest.mark.parametrize("rule", NEW_RULES, ids=repr)
def test_new_rules_are_accurate_and_keep(rule):
    report = validation.check_rule(rule, indices=[0, rule.n // 3, rule.n // 2, -1], ulp=2)
    assert report, report
    assert np.all(np.diff(rule.nodes[:]) >= 0)
    assert eval(repr(rule), vars(pr)) == rule == pickle.loads(pickle.dumps(rule))
    for name in members(rule):
        array = getattr(rule, name)
        assert same_bits(pickle.loads(pickle.dumps(array))[:], array[:])


@pytest.mark.parametrize("rule", [NEW_RULES[1], NEW_RULES[5]], ids=repr)
def test_new_rules_reach_validation_dask_and_plots(rule):
    assert validation.check_moments(rule)
    assert validation.check_orthogonality(rule)
    pytest.importorskip("dask")
    assert same_bits(rule.barycentric_weights.to_dask(7).compute(), rule.barycentric_weights[:])
    figure = pytest.importorskip("matplotlib.figure").Figure()
    from phaseroots.plot import plot_rule

    assert plot_rule(rule, ax=figure.add_subplot()).get_title().startswith(type(rule).__name__)


@pytest.mark.parametrize(
    ("build", "error", "words"),
    [
        (lambda: pr.GaussRadau(3, fixed="both"), ValueError, "fixed must be 'left' or 'right'"),
        (lambda: pr.GaussRadau(3, fixed=1), TypeError, "fixed must be"),
        (lambda: pr.GaussNormal(0), ValueError, "n must be"),
        (lambda: pr.GaussNormal(3, math.nan), ValueError, "mean must be"),
        (lambda: pr.GaussNormal(3, 2e200), ValueError, "mean must be"),
        (lambda: pr.GaussNormal(3, 0, 0), ValueError, "std must be from 1e-200"),
        (lambda: pr.GaussNormal(3, 0, math.inf), ValueError, "std must be"),
        (lambda: pr.GaussNormal(3, 0, "1"), TypeError, "std must be a real number"),
        (lambda: pr.GaussNormal(3).angles, ValueError, "finite interval"),
    ],
)
def test_refusals(build, error, words):
    with pytest.raises(error, match=words):
        build()


def test_the_two_radau_rules_differ():
    assert pr.GaussRadau(5) == pr.GaussRadau(5, fixed="left") != pr.GaussRadau(5, fixed="right")


def families(a, b):
    return [
        lambda n: pr.GaussJacobi(n, a, b, interval=(0, 1)),
        lambda n: pr.GaussRadau(n, a, b),
        lambda n: pr.GaussRadau(n, a, b, fixed="right"),
        lambda n: pr.GaussLobatto(n, a, b, interval=(0, 1e-200)),
        lambda n: pr.GaussLobatto(n, a, a),
        lambda n: pr.GaussLaguerre(n, a),
        lambda n: pr.GaussNormal(n, a, b + 1),
    ]


@pytest.mark.parametrize("build", families(1.5, -0.3))
@pytest.mark.parametrize("n", [2, 7, 270, 271])
def test_barycentric_weights_by_their_definition(build, n):
    rule = build(n)
    nodes, values = rule.nodes[:], rule.barycentric_weights[:]
    gaps = (nodes[:, None] - nodes) / (nodes[-1] - nodes[0]) + np.eye(n)
    assert np.array_equal(np.sign(values), np.prod(np.sign(gaps), axis=1))
    logs = np.log(abs(values)) + np.log(abs(gaps)).sum(axis=1)
    assert np.ptp(logs) < 1e-10  # The rounded nodes allow no better.


@pytest.mark.parametrize("exponents", [(0, 0), (-1 + 1e-15, -0.6), (1e5, -0.9), (-0.5, 300), (1e5, 1e5)])
@pytest.mark.parametrize("n", [2, 18, 40, 500, 10**15])
def test_largest_barycentric_weight_is_of_order_one(exponents, n):
    for build in families(*exponents):
        values = build(n).barycentric_weights
        if n <= 500:
            sample = values[:]
        else:
            steps = np.geomspace(1, n // 2, 10).astype(int) - 1
            centre = np.searchsorted(build(n).nodes, build(20).expect(lambda x: x))
            sample = values[np.r_[steps, n - 1 - steps, min(centre, n - 1)]]
        assert 0.1 < abs(sample).max() < 10
        assert not np.signbit(values[-1])
