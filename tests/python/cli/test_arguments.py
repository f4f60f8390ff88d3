import argparse
import math
from pathlib import Path

import pytest

from phaseroots._cli.arguments import end, path, real, shield_negative_values, whole


@pytest.mark.parametrize(
    ("word", "value"),
    [("1e9", 10**9), ("1_000", 1000), ("2.5e1", 25), ("-3", -3), ("10^15 - 1", 10**15 - 1), ("0e9999999", 0)],
)
def test_whole(word, value):
    assert whole(word) == value


@pytest.mark.parametrize("word", ["2.5", "1e-400", "999999999999999.99", "1/3", "ten", "", "1e-" + "9" * 40])
def test_not_whole(word):
    with pytest.raises(argparse.ArgumentTypeError):
        whole(word)


def test_real():
    assert [real("-3e-1"), real("2*pi")] == [-0.3, 2 * math.pi]


@pytest.mark.parametrize("word", ["nan", "-inf", "1/0", "sqrt(-1)"])
def test_not_finite(word):
    with pytest.raises(argparse.ArgumentTypeError, match="finite"):
        real(word)


def test_an_end_may_be_infinite():
    assert [*map(end, shield_negative_values(["-inf", "Infinity", "-pi"]))] == [-math.inf, math.inf, -math.pi]
    with pytest.raises(argparse.ArgumentTypeError, match="finite"):
        end("nan")


def test_only_values_are_shielded():
    options = ["--a", "-o", "-oout.csv", "-h", "-q", "-", "5"]
    assert shield_negative_values(options) == options
    number, name = shield_negative_values(["-3e-1", "-rule.csv"])
    assert not number.startswith("-")
    assert (real(number), path(name)) == (-0.3, Path("-rule.csv"))
