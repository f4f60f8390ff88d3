"""Rules from the recurrence, and each side of every change of method, against high precision."""

import random

import mpmath
import numpy as np
import pytest

import phaseroots as pr
from phaseroots import special, validation
from support import members, same_bits, worst_ulp

NEARLY_SINGULAR = -1 + 2**-53

# The recurrence serves any exponent to degree 16, and ordinary ones to 128, or to 64 in the square.
SIDES = [
    *(pr.GaussLegendre(n) for n in (1, 2, 3, 129, 130)),
    *(pr.GaussJacobi(n, -0.3, 0.25) for n in (1, 128, 129)),
    *(pr.GaussJacobi(n, 1e5, NEARLY_SINGULAR, interval=(0, 1)) for n in (1, 2, 16, 17)),
    *(pr.GaussJacobi(n, NEARLY_SINGULAR, NEARLY_SINGULAR) for n in (2, 3, 33, 34)),
    *(pr.GaussLobatto(130, a, -1 + 2**-20, interval=(0, 1)) for a in (200, 200.5)),
    *(pr.GaussLaguerre(128, a) for a in (-1 + 2**-20, -1 + 2**-21, 200)),
    *(pr.GaussHermite(n) for n in (1, 2, 257, 258)),
    # The last root is found from the other end below this exponent,
    *(pr.GaussJacobi(100, a, 3, interval=(-1, 0)) for a in (-1 + 2**-6, -1 + 2**-6.1)),
    # and the first roots of a long rule come from the series up to these.
    *(pr.GaussJacobi(200, a, -1 + 2**-20, interval=(0, 1)) for a in (3, 3.01)),
    *(pr.GaussJacobi(n, 1e5, 1, interval=(0, 1)) for n in (56, 57)),
    *(pr.GaussRadau(n, 0.5, 2, fixed="right") for n in (1, 2, 129, 130)),
    *(pr.GaussLobatto(n, 1.5, 1.5) for n in (2, 3, 4, 5)),
]


def assert_accurate(rule, indices):
    report = validation.check_rule(rule, indices=[i % rule.n for i in indices], ulp=2)
    assert report, report
    plain = [finding for finding in report.findings if finding.name != "barycentric_weights"]
    assert max(finding.error for finding in plain) <= 0.6, report


@pytest.mark.parametrize("rule", SIDES, ids=repr)
def test_each_side_of_a_change_of_method(rule):
    assert_accurate(rule, [0, 7, rule.n // 2, -8, -1])


@pytest.mark.parametrize(
    ("rule", "index"),
    [
        (pr.GaussJacobi(252, 0.9587241464845779, 0.9587241464845779), 125),
        (pr.GaussJacobi(256, 6.764493595337426, -0.9393739538729033), 127),
        (pr.GaussRadau(212, -0.9990380901094219, 150.02642409319634), 105),
    ],
    ids=repr,
)
def test_the_end_of_a_short_piece(rule, index):
    """There the roundings of Horner's rule count most."""
    assert_accurate(rule, [index])


@pytest.mark.slow
def test_random_exponents():
    draw = random.Random(13)

    def exponent():
        return draw.choice([-1 + 10 ** draw.uniform(-15, 0), draw.uniform(-0.9, 4), 10 ** draw.uniform(0, 5)])

    for _ in range(60):
        n, a, b = draw.randint(2, 40), exponent(), exponent()
        family = draw.choice([pr.GaussJacobi, pr.GaussRadau, pr.GaussLobatto])
        for rule in family(n, a, b, interval=(0, 1)), pr.GaussLaguerre(n, a):
            assert_accurate(rule, [0, draw.randrange(n), -1])


@pytest.mark.slow
def test_starting_values_lead_to_every_root():
    """A missed root raises ConvergenceError, and would spoil the mean."""
    draw = np.random.default_rng(5)
    exponents = np.r_[-1 + np.logspace(-15, 0, 40), np.linspace(-0.9, 5, 60), np.logspace(1, 5, 40)]
    for n in range(1, 129):
        for a, b in draw.choice(exponents, (12, 2)):
            rule = pr.GaussJacobi(n, a, b, interval=(0, 1))
            mean = rule.normalized_weights[:] @ rule.nodes[:]
            assert mean == pytest.approx((b + 1) / ((a + 1) + (b + 1)), rel=1e-14, abs=0)


@pytest.mark.parametrize("n", [2, 9, 16])
@mpmath.workdps(40)
def test_exponents_nearest_to_minus_one(n):
    """The first node holds all the mass, and the others are those of Lobatto's rule."""
    nodes, weights = special.roots_sh_jacobi(n, -1 + 2**-53, 1e-200)
    assert worst_ulp(weights[:1], [1 / mpmath.mpf(1e-200)]) <= 0.6
    assert worst_ulp(nodes[:1], [mpmath.mpf(1e-200) / (n * (n - 1))]) <= 2
    assert nodes[1:] == pytest.approx(pr.GaussLobatto(n, interval=(0, 1)).nodes[1:], rel=1e-14)


@pytest.mark.parametrize("n", [1, 2, 9, 64, 65, 129, 130, 131, 258, 1001, 8192, 8193])
def test_same_bits_from_functions_and_classes(n):
    pairs = [
        (special.roots_legendre(n), pr.GaussLegendre(n)),
        (special.roots_chebyt(n), pr.GaussJacobi(n, -0.5, -0.5)),
        (special.roots_jacobi(n, -0.3, 7), pr.GaussJacobi(n, -0.3, 7)),
        (special.roots_radau(n, 0.5, 1), pr.GaussRadau(n, 0.5, 1)),
        (special.roots_lobatto(n + 1), pr.GaussLobatto(n + 1)),
        (special.roots_genlaguerre(n, 30), pr.GaussLaguerre(n, 30)),
        (special.roots_hermite(n), pr.GaussHermite(n)),
    ]
    for arrays, rule in pairs:
        assert same_bits(arrays, rule.compute())
        assert same_bits(arrays, (rule.nodes[:], rule.weights[:]))
        assert same_bits(np.array(arrays)[:, n // 2 :], rule.compute(n // 2))
        for name in members(rule):
            assert same_bits(getattr(rule, name)[n // 3], getattr(rule, name)[:][n // 3])
