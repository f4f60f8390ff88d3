"""GaussRule.integrate against closed forms and exact sums."""

import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import phaseroots as pr
from phaseroots._rules.integrate import BLOCK, SHARED_SPAN, SHORTEST_BLOCK
from support import same_bits, ulp_error, worst_ulp


@pytest.mark.parametrize(
    ("build", "f", "exact"),
    [
        (pr.GaussLegendre, np.exp, lambda: 2 * mpmath.sinh(1)),
        (lambda n: pr.GaussLegendre(n, interval=(1, 2)), np.reciprocal, lambda: mpmath.log(2)),
        (lambda n: pr.GaussJacobi(n, -0.5, -0.5), np.cos, lambda: mpmath.pi * mpmath.besselj(0, 1)),
        (pr.GaussRadau, np.cos, lambda: 2 * mpmath.sin(1)),
        (pr.GaussLobatto, np.cos, lambda: 2 * mpmath.sin(1)),
        (lambda n: pr.GaussLaguerre(n, 1.5), np.square, lambda: mpmath.gamma(4.5)),
        (pr.GaussHermite, np.cos, lambda: mpmath.sqrt(mpmath.pi) * mpmath.exp(-0.25)),
    ],
)
@pytest.mark.parametrize("n", [40, BLOCK, BLOCK + 1, 10**6])
@mpmath.workdps(30)
def test_known_integrals(build, f, exact, n):
    total = build(n).integrate(f)
    assert type(total) is float
    assert ulp_error(total, exact()) <= 2


def test_summation_is_compensated():
    rule = pr.GaussLegendre(3 * BLOCK + 5)
    nodes, weights = rule.compute()

    def cancelling(x):
        return 1e9 * x + 1

    exact = math.fsum(weights * cancelling(nodes))
    assert ulp_error(rule.integrate(cancelling), exact) <= 1
    assert ulp_error(np.sum(weights * cancelling(nodes)), exact) > 1000
    assert rule.integrate(cancelling, threads=1) == rule.integrate(cancelling, threads=2)


@pytest.mark.parametrize("n", [20, BLOCK + 1])
def test_kinds_of_result(n):
    rule = pr.GaussLegendre(n, interval=(0, 1))
    total = rule.integrate(lambda x: np.exp(1j * x))
    assert type(total) is complex
    assert worst_ulp([total.real, total.imag], [mpmath.sin(1), 2 * mpmath.sin(0.5) ** 2]) <= 2
    powers = np.arange(6).reshape(2, 3)
    moments = rule.integrate(lambda x: x ** powers[..., None])
    assert moments.shape == (2, 3)
    assert worst_ulp(moments.ravel(), 1 / (powers.ravel() + 1)) <= 3
    assert worst_ulp(rule.integrate(lambda x: [x, 2 * x]), [0.5, 1]) <= 1
    assert worst_ulp(rule.integrate(lambda x: [[2], [3]]), [2, 3]) <= 1
    assert ulp_error(rule.integrate(lambda x: 3), 3) <= 1
    assert ulp_error(rule.integrate(lambda x: x > 0), 1) <= 1
    assert ulp_error(rule.integrate(lambda x: 2j).imag, 2) <= 1


def test_result_that_is_complex_in_some_blocks_only():
    total = pr.GaussLegendre(4 * BLOCK).integrate(lambda x: np.emath.sqrt(x) ** 9)
    assert worst_ulp([total.real, total.imag], [2 / 11, 2 / 11]) <= 4


def test_function_of_scalars():
    rule = pr.GaussLegendre(30)
    assert ulp_error(rule.integrate(math.exp), 2 * mpmath.sinh(1)) <= 2
    assert rule.integrate(lambda x: x if x > 0 else 0) == rule.integrate(lambda x: np.maximum(x, 0))
    assert same_bits(rule.integrate(lambda x: [math.fabs(x), 1]), rule.integrate(lambda x: [abs(x), x**0]))


@pytest.mark.parametrize("n", [1, 2, 3, 4, BLOCK + 1, BLOCK + 3])
def test_function_of_one_point_that_holds_a_vector(n):
    def f(x):
        return x ** np.arange(3)

    rule = pr.GaussLegendre(n, interval=(0, 1))
    total = rule.integrate(f, vectorized=False)
    assert worst_ulp(total, [1, 1 / 2, 1 / 3 if n > 1 else 1 / 4]) <= 2
    if n != 3:
        assert same_bits(rule.integrate(f), total)


@pytest.mark.parametrize(
    ("n", "f"),
    [
        (3, lambda x: x ** np.arange(3)),
        (2, lambda x: np.array([x, x * x]) @ [2, 3]),
        (5, lambda x: np.arange(5.0) * x),
        (40, lambda x: x - np.mean(x)),
        (200, lambda x: x * (4 if np.linalg.norm(x - 0.6) < 0.01 else 1)),
        (3 * BLOCK, lambda x: x * (4 if np.all(x > 0.5) else 1)),
    ],
)
def test_two_meanings_warn_and_keep_that_of_arrays(n, f):
    rule = pr.GaussLegendre(n, interval=(0, 1))
    with pytest.warns(RuntimeWarning, match="vectorized") as caught:
        total = rule.integrate(f)
    assert [warning.filename for warning in caught] == [__file__]
    assert total == rule.integrate(f, vectorized=True)
    assert np.any(total != rule.integrate(f, vectorized=False))


def test_a_guard_on_the_whole_array_is_no_second_meaning():
    def guarded(x):
        assert np.all(x > 0)
        return np.log(x)

    rule = pr.GaussLegendre(BLOCK + 1, interval=(1, 2))
    assert rule.integrate(guarded) == rule.integrate(np.log)


@pytest.mark.parametrize(
    ("n", "f"),
    [
        (20, lambda x: np.linalg.norm([np.cos(x), np.sin(x), x])),
        (50, lambda x: 4 if np.linalg.norm(x - 0.375) < 0.075 else 1),
        (50, lambda x: 4 if np.all(abs(x - 0.375) < 0.075) else 1),
        (20, lambda x: np.stack([x, x * x], axis=-1)),
        (20, np.frompyfunc(math.exp, 1, 1)),
        (BLOCK + 1, lambda x: [x * x, 1.0] if x > -2 else [0.0, 0.0]),
        (2 * BLOCK, lambda x: x if np.all(x < 0.5) else math.exp(x)),
    ],
)
def test_function_that_arrays_do_not_suit_is_called_on_points(n, f):
    rule = pr.GaussLegendre(n, interval=(0, 1))
    assert same_bits(rule.integrate(f), rule.integrate(f, vectorized=False))


@pytest.mark.parametrize(
    "n", [BLOCK + 1, BLOCK + SHORTEST_BLOCK - 1, BLOCK + SHORTEST_BLOCK, SHARED_SPAN + 1]
)
def test_no_block_is_short(n):
    rule, seen = pr.GaussLegendre(n, interval=(0, 1)), []
    assert worst_ulp(rule.integrate(lambda x: np.squeeze([x, 2 * x])), [0.5, 1]) <= 1
    for threads in 1, 2:
        seen.clear()
        rule.integrate(lambda x: seen.append(x) or x, vectorized=True, threads=threads)
        assert same_bits(np.concatenate(seen), rule.nodes[:])
        assert all(SHORTEST_BLOCK <= len(block) <= BLOCK for block in seen)


def test_square_result_with_the_nodes_on_its_first_axis_warns():
    rule = pr.GaussLegendre(3, interval=(0, 1))
    with pytest.warns(RuntimeWarning, match="axis of the nodes"):
        rule.integrate(lambda x: x[:, None] ** np.arange(3))
    assert worst_ulp(rule.integrate(lambda x: x[None, :] ** np.arange(3)[:, None]), [1, 1 / 2, 1 / 3]) <= 2


def test_numbers_of_other_types():
    rule = pr.GaussLegendre(20, interval=(0, 1))
    assert ulp_error(rule.integrate(mpmath.exp), mpmath.expm1(1)) <= 2
    assert ulp_error(rule.integrate(mpmath.expj).real, mpmath.sin(1)) <= 2
    assert ulp_error(rule.integrate(lambda x: Fraction(1, 4)), 0.25) <= 1
    assert worst_ulp(rule.integrate(lambda x: [Fraction(x), 2**70]), [0.5, 2.0**70]) <= 1


def test_vectorized_decides():
    rule, seen = pr.GaussLegendre(3), []
    rule.integrate(lambda x: seen.append(type(x)) or x, vectorized=False)
    rule.integrate(lambda x: seen.append(type(x)) or x, vectorized=True)
    assert seen == [float, float, float, np.ndarray]
    with pytest.raises(TypeError):
        rule.integrate(math.exp, vectorized=True)
    with pytest.raises(ValueError, match="not constant"):
        rule.integrate(np.linalg.norm, vectorized=True)
    with pytest.raises(ValueError, match="throughout"):
        rule.integrate(lambda x: [x] * (2 if x < 0 else 3), vectorized=False)
    with pytest.raises(TypeError, match="vectorized must be True or False"):
        rule.integrate(np.exp, vectorized="yes")


def test_a_constant_is_not_called_for_each_node():
    calls = []
    assert ulp_error(pr.GaussLegendre(10**6).integrate(lambda x: calls.append(0) or 3), 6) <= 1
    assert len(calls) == 2


@pytest.mark.slow
@mpmath.workdps(30)
def test_expect():
    assert ulp_error(pr.GaussJacobi(24, 89999, 9999, interval=(0, 1)).expect(lambda x: x), "0.1") <= 1
    assert ulp_error(pr.GaussLaguerre(10, 200).expect(float), 201) <= 1
    assert ulp_error(pr.GaussLaguerre(10**9, 1e5).expect(np.square), 100001 * 100002) <= 1
    assert ulp_error(pr.GaussJacobi(10**6, 9e4, 1e4).expect(np.negative), mpmath.mpf(8e4) / 100002) <= 1
    for n in 30, 10**10:
        assert ulp_error(pr.GaussNormal(n, 1, 0.5).expect(np.exp), mpmath.exp(1.125)) <= 1


def test_function_that_changes_its_argument():
    rule = pr.GaussLegendre(30)
    assert rule.integrate(lambda x: np.exp(x, out=x)) == rule.integrate(np.exp)


@pytest.mark.parametrize(
    "rule",
    [
        (pr.GaussHermite, 1000),
        (pr.GaussHermite, 10**5),
        (pr.GaussLaguerre, 10**5, 100),
        (pr.GaussJacobi, 10**5, 900, 900),
    ],
)
def test_f_sees_each_node_once_unless_its_weight_is_zero(rule):
    rule, seen = rule[0](*rule[1:]), []
    rule.integrate(lambda x: seen.append(x) or x, vectorized=True)
    nodes, weights = rule.compute()
    assert not weights.all()
    assert same_bits(np.concatenate(seen), nodes[weights > 0])
    assert max(map(len, seen)) <= BLOCK


def test_f_may_overflow_where_the_weight_underflows():
    assert ulp_error(pr.GaussLaguerre(5000).integrate(lambda x: np.exp(x / 2)), 2) <= 4


@pytest.mark.slow
def test_huge_rules_skip_their_tails():
    assert ulp_error(pr.GaussHermite(10**12).integrate(np.square), mpmath.sqrt(mpmath.pi) / 2) <= 1
    assert ulp_error(pr.GaussLaguerre(10**12).integrate(np.square), 2) <= 1


@pytest.mark.parametrize("bad", [math.nan, math.inf, complex(1, math.nan)])
def test_value_that_is_not_finite(bad):
    with pytest.raises(ValueError, match=r"f must be finite.* at x = 0\.0$"):
        pr.GaussLegendre(2 * BLOCK + 1).integrate(lambda x: np.where(x == 0, bad, x))


def test_overflow():
    with pytest.raises(OverflowError, match="sum"):
        pr.GaussLegendre(10).integrate(lambda x: 1.7e308)
    with pytest.raises(OverflowError, match="normalized_weights"):
        pr.GaussLaguerre(10, 200).integrate(np.cos)


@pytest.mark.parametrize(
    ("f", "error", "words"),
    [
        (3.0, TypeError, "f must be callable, got 3.0"),
        (lambda x: None, TypeError, "real or complex numbers, got None"),
        (lambda x: np.ma.log(x), TypeError, "real or complex numbers"),
        (lambda x: x.max(0), ValueError, "not constant"),
        (lambda x: x[:-1], ValueError, r"\(\.\.\., 32768\), got \(32767,\)"),
        (lambda x: np.stack([x, x], axis=1), ValueError, r"got \(32768, 2\)"),
        (lambda x: [x] * (2 if x[0] < 0 else 3), ValueError, "throughout"),
    ],
)
def test_bad_function(f, error, words):
    with pytest.raises(error, match=words):
        pr.GaussLegendre(2 * BLOCK).integrate(f)


@pytest.mark.parametrize("error", [KeyError("mine"), ValueError("mine"), TypeError("mine")])
def test_exception_in_f_reaches_the_caller(error):
    def f(x):
        raise error

    with pytest.raises(type(error)) as caught:
        pr.GaussLegendre(5).integrate(f)
    assert caught.value is error
