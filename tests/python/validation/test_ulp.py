import math

import mpmath
import numpy as np
import pytest

import phaseroots as pr
from phaseroots.validation import check_rule, check_zeros


@pytest.mark.parametrize(
    "rule",
    [
        pr.GaussLegendre(1),
        pr.GaussLegendre(10**15 - 1),
        pr.GaussJacobi(200, -0.3, 0.25, interval=(0, 3)),
        pr.GaussJacobi(10**12, 7.5, -1 + 1e-12),
        pr.GaussJacobi(24, 9999, 89999),
        pr.GaussRadau(1, 2, 3),
        pr.GaussRadau(30, 1, 0),
        pr.GaussLobatto(2, 0.5, 1.5),
        pr.GaussLobatto(10**6 + 1),
        pr.GaussLaguerre(500, 300),
        pr.GaussHermite(1),
        pr.GaussHermite(400),
    ],
    ids=repr,
)
def test_our_rules_pass(rule):
    assert check_rule(rule)


@pytest.mark.parametrize(
    "zeros",
    [
        pr.BesselZeros(0, 20),
        pr.BesselZeros(-3.7, 5, kind="Y"),
        pr.BesselZeros(2, 10**15, derivative=True, spherical=True),
        pr.BesselZeros(1e11, 10**9, kind="Y"),
        pr.BesselZeros(-5000.25, 100),
        pr.AiryZeros(10**15),
        pr.AiryZeros(5, kind="Bi", derivative=True),
    ],
    ids=repr,
)
def test_our_zeros_pass(zeros):
    assert check_zeros(zeros, indices=[0, 3, -1])


def test_it_measures_the_error_that_was_put_in():
    rule = pr.GaussLegendre(100)
    nodes, weights = rule.compute()
    nodes[10] += 40 * math.ulp(nodes[10])
    weights[50] -= 7 * math.ulp(weights[50])
    report = check_rule(rule, nodes[::-1], weights[::-1])
    assert (report["nodes"].error, report["nodes"].where) == (pytest.approx(40, abs=1), "at index 10")
    assert (report["weights"].error, report["weights"].where) == (pytest.approx(7, abs=1), "at index 50")
    assert not report
    assert check_rule(rule, nodes, weights, ulp=42)


@pytest.mark.parametrize("value", [0, np.nan, np.inf])
def test_a_tiny_weight_counts_like_any_other(value):
    rule = pr.GaussHermite(200)
    nodes, weights = rule.compute()
    weights[0] = value
    assert not check_rule(rule, nodes, weights, indices=[0])["weights"].passed


def test_a_node_at_zero_has_the_ulp_of_its_neighbours():
    nodes, weights = [-math.sqrt(0.6), 2**-51, math.sqrt(0.6)], [5 / 9, 8 / 9, 5 / 9]
    assert check_rule(pr.GaussLegendre(3), nodes, weights)["nodes"].error == 4


def test_a_spoiled_or_skipped_zero_is_caught():
    zeros, multiples = pr.BesselZeros(0.5, 4), np.pi * np.arange(1, 6)
    assert check_zeros(zeros, multiples[:4], ulp=1)
    assert not check_zeros(zeros, multiples[:4] * [1, 1, 1 + 1e-14, 1])
    assert not check_zeros(zeros, multiples[[0, 1, 3, 4]])


def test_a_zero_that_the_engine_skipped_is_caught():
    class Skipping(pr.AiryZeros):
        roots = np.delete(pr.AiryZeros(6).roots, 2)

    finding = check_zeros(Skipping(5))["misnumbered"]
    assert (finding.error, finding.where) == (3, "first at index 2")


def test_what_cannot_be_reached_is_named_or_refused():
    rule = pr.GaussLaguerre(10**9)
    assert "reaches 142857142, " in str(check_rule(rule))
    with pytest.raises(ValueError, match="holds 999999999"):
        check_rule(rule, indices=[0, -1])


def test_the_precision_of_mpmath_is_neither_used_nor_changed():
    with mpmath.workprec(20):
        assert check_zeros(pr.BesselZeros(2000, 1), ulp=1)
        assert mpmath.mp.prec == 20


@pytest.mark.parametrize(("indices", "error"), [([5], IndexError), ([1.5], TypeError), ([], ValueError)])
def test_bad_indices(indices, error):
    with pytest.raises(error, match="indices"):
        check_rule(pr.GaussLegendre(5), indices=indices)


def test_bad_zeros():
    with pytest.raises(TypeError, match="zeros must be"):
        check_zeros([2.4, 5.5])
    with pytest.raises(ValueError, match="no zero"):
        check_zeros(pr.AiryZeros(0))
