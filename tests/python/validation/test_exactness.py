import numpy as np
import pytest

import phaseroots as pr
from phaseroots.validation import check_moments, check_orthogonality
from phaseroots.validation._exactness import MAX_NODES, MAX_POWER

CHECKS = pytest.mark.parametrize("check", [check_orthogonality, check_moments])
RULES = [
    pr.GaussLegendre(40, interval=(3, 7)),
    pr.GaussJacobi(300, -0.9, 4.5),
    pr.GaussRadau(7, 1, -0.5),
    pr.GaussLobatto(9, 0.5, 2),
    pr.GaussLaguerre(400, 2.5),
    pr.GaussHermite(501),
]
EDGES = [
    pr.GaussLegendre(1),
    pr.GaussRadau(1),
    pr.GaussLobatto(2),
    pr.GaussJacobi(24, 89999, 9999, interval=(0, 1)),
    pr.GaussJacobi(50, -1 + 1e-15, -1 + 1e-9),
    pr.GaussLaguerre(60, 1e5),
]


@CHECKS
@pytest.mark.parametrize("rule", RULES + EDGES, ids=repr)
def test_our_rules_pass(check, rule):
    assert check(rule)


@CHECKS
def test_many_blocks_add_no_rounding(check):
    assert check(pr.GaussLegendre(10**6), degree=3, ulp=2)


@CHECKS
@pytest.mark.parametrize("rule", RULES, ids=repr)
@pytest.mark.parametrize("spoiled", [0, 1], ids=["node", "weight"])
def test_one_value_wrong_in_the_tenth_digit_is_caught(check, rule, spoiled):
    arrays = rule.compute()
    assert check(rule, *arrays)
    arrays[spoiled][np.argmax(arrays[1] * np.abs(arrays[0]))] *= 1 + 1e-10
    assert not check(rule, *arrays)


@CHECKS
def test_a_rule_from_its_closed_form_passes_in_any_order(check):
    nodes = np.cos((np.random.default_rng(1).permutation(50) + 0.5) * np.pi / 50)
    assert check(pr.GaussJacobi(50, -0.5, -0.5), nodes, np.full(50, np.pi / 50))


def test_a_rule_that_fails_only_at_the_last_degree_is_caught():
    gauss, radau = pr.GaussLegendre(200), pr.GaussRadau(200).compute()
    assert check_orthogonality(gauss, *radau, degree=398)
    finding = check_orthogonality(gauss, *radau)["singles"]
    assert (finding.passed, finding.where) == (False, "at p[399]")


def test_the_residuals_are_those_of_simpsons_rule():
    simpson = pr.GaussLegendre(3, interval=(0, 1)), [0, 0.5, 1], [1 / 6, 2 / 3, 1 / 6]
    assert check_moments(*simpson, degree=4)["moments"].error == pytest.approx(1 / 24, rel=1e-12)
    assert check_orthogonality(*simpson)["pairs"].error == pytest.approx(3 / 2, rel=1e-12)


@CHECKS
@pytest.mark.parametrize("value", [np.nan, np.inf, -1.0, 1e308])
@pytest.mark.parametrize("spoiled", [0, 1], ids=["node", "weight"])
def test_wild_values_fail_quietly(check, value, spoiled):
    arrays = RULES[0].compute()
    arrays[spoiled][5] = value
    assert not check(RULES[0], *arrays)


@CHECKS
@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        ([np.ones(3), np.ones(3)], {}, TypeError, "rule must be"),
        ([RULES[0], np.ones(40)], {}, TypeError, "together"),
        ([RULES[0], np.ones(3), np.ones(3)], {}, ValueError, r"nodes must have shape \(40,\)"),
        ([RULES[0], np.ones(40), np.ones(40, complex)], {}, TypeError, "weights must hold real"),
        ([RULES[0]], {"degree": 80}, ValueError, "degree must be .* 79"),
        ([RULES[0]], {"ulp": 0}, ValueError, "ulp must be positive"),
        ([EDGES[3], np.ones(24), np.ones(24)], {}, ValueError, "underflow"),
        ([pr.GaussLegendre(MAX_NODES + 1)], {}, ValueError, "check_rule"),
    ],
)
def test_bad_input(check, arguments, options, error, message):
    with pytest.raises(error, match=message):
        check(*arguments, **options)


def test_the_highest_power():
    assert check_moments(RULES[4], degree=MAX_POWER)
    with pytest.raises(ValueError, match="degree"):
        check_moments(RULES[4], degree=MAX_POWER + 1)
