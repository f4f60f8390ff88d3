"""Weights beyond the range of a float: each message spells out a call that works."""

import re

import numpy as np
import pytest

import phaseroots as pr
from phaseroots import special


def tiny(n=24):
    return pr.GaussJacobi(n, 89999, 9999, interval=(0, 1))


def advised(message):
    call = re.search(r"phaseroots\.Gauss\w+\(.*\)\.\w+", str(message)).group()
    return eval(call, {"phaseroots": pr})


@pytest.mark.parametrize(
    "call",
    [
        lambda: tiny().compute()[1],
        lambda: tiny(10**9).compute(5, 9)[1],
        lambda: tiny().integrate(np.exp),
        lambda: tiny(10**9).integrate(np.exp),
        lambda: special.roots_sh_jacobi(24, 99999, 10000)[1],
        lambda: special.roots_sh_jacobi(24, 99999, 10000, mu=True)[1],
    ],
)
def test_all_underflow(call):
    with pytest.warns(RuntimeWarning, match="every weight underflows") as caught:
        assert not np.any(call())
    (warning,) = caught
    assert warning.filename == __file__
    weights = advised(warning.message)
    assert weights[np.searchsorted(tiny(len(weights)).nodes, 0.1)] > 0


def test_no_warning_while_one_weight_is_left():
    """The mass passes through the subnormal numbers."""
    kinds = set()
    for a in np.arange(520, 545):
        rule = pr.GaussJacobi(40, a, a, interval=(0, 1))
        left = bool(rule.weights[:].any())
        kinds.add(left)
        if left:
            rule.compute(0, 1)
        else:
            with pytest.warns(RuntimeWarning):
                rule.compute(0, 1)
    assert kinds == {False, True}


@pytest.mark.parametrize(
    "call",
    [
        lambda: pr.GaussLaguerre(10, 200).weights[3],
        lambda: pr.GaussLaguerre(10, 200).compute(),
        lambda: pr.GaussLaguerre(10, 200).integrate(np.cos),
        lambda: pr.GaussLaguerre(10**5, 200).integrate(np.cos),
        lambda: special.roots_genlaguerre(10, 200),
        lambda: special.roots_jacobi(10, 2000, 0),
        lambda: special.roots_radau(10, 2000),
        lambda: special.roots_lobatto(300, 0, 2000),
    ],
)
def test_overflow(call):
    with pytest.raises(OverflowError) as caught:
        call()
    assert np.sum(advised(caught.value)[:]) == pytest.approx(1, rel=1e-14)


def test_mass_that_overflows():
    rule = pr.GaussLaguerre(10, 200)
    with pytest.raises(OverflowError) as caught:
        _ = rule.mass
    assert advised(caught.value) == rule.log_mass
