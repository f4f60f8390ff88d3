"""The `solve` command: recessive and complex solutions, values at points, and tables."""

from pathlib import Path

import numpy as np
import pytest
from scipy import special

AI, SLOPE = special.airy(0)[:2]
AIRY = f"--t0 0 --y0 {AI} --dy0 {-SLOPE}"
ROOTS = -special.ai_zeros(6)[0]


def close(value, exact):
    np.testing.assert_allclose(value, exact, rtol=1e-11, atol=0)


def test_recessive_at_infinity(cli):
    close(cli("solve -x --interval -10 inf --recessive-at inf").table()[::-1, 0], -ROOTS)
    outcome = cli(f"solve t --interval -inf 0 --recessive-at -inf --t0 0 --y0 {AI} --at -5 -1")
    assert outcome.header == "value,derivative"
    close(outcome.table().T * [[1], [-1]], special.airy([5, 1])[:2])


def test_recessive_at_a_pole_on_a_descending_interval(cli):
    close(cli("solve 1-4/t^2 --p 1/t --interval 10 0 --recessive-at 0").table()[:, 0], special.jn_zeros(2, 2))


def test_complex_values(cli):
    outcome = cli("solve 100 --interval 0 1 --y0 1 --dy0 -10j --at 1")
    assert outcome.header == "value_real,value_imag"
    close(outcome.table(), [[np.cos(10), -np.sin(10)]])


def test_a_logarithm_where_the_value_overflows(cli):
    close(cli("solve -1 --interval 0 1e4 --y0 1 --dy0 1 --at 1e4 --columns t,log_abs").table(), [[1e4, 1e4]])


@pytest.mark.parametrize(
    "text",
    [
        "t,q\n0,0\n2.5,2.5\n10,10\n",
        "0 0\n10 10\n",
        "# descending\nt;q\n10;10\n2,5;2,5\n0;0\n",
        "q,note,T\r\n0,7,0\r\n10,7,10\r\n",
    ],
)
def test_a_table(cli, text):
    Path("q.csv").write_text(text)
    close(cli(f"solve --table q.csv {AIRY}").table()[:, 0], ROOTS)
    close(cli(f"solve --table q.csv --interval 0 5 {AIRY}").table()[:, 0], ROOTS[:2])
    assert cli(f"validate solve --table q.csv {AIRY}").status == 0


@pytest.mark.parametrize("step", [1, -1])
def test_a_repeated_t_is_a_jump(cli, step):
    np.save("q.npy", np.array([[0, 1], [np.pi, 1], [np.pi, 4], [7, 4]])[::step])
    close(cli("solve --table q.npy --recessive-at 0").table()[:, 0], np.pi * np.array([1, 1.5, 2]))


@pytest.mark.parametrize(
    ("text", "more", "message"),
    [
        ("0,1\n2,1\n1,1\n3,1\n", "", "row 3 has 1.0 after 2.0; sort the rows"),
        ("0,1\n1,nan\n", "", "row 2 has t = 1.0 and q = nan"),
        ("0,1\n", "", "at least two different t"),
        ("t,v\n0,1\n1,1\n", "", "no header names t and q"),
        ("0,1\n1,1\n", "--interval 0 2", "within the table's t"),
        ("0,1\n1,1\n", "t^2", "not both"),
    ],
)
def test_a_bad_table(cli, text, more, message):
    Path("q.csv").write_text(text)
    assert message in cli(f"solve {more} --table q.csv --y0 0 --dy0 1").refusal()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve --interval 0 1 --y0 0 --dy0 1", "as an expression or with --table"),
        ("solve 1 --y0 0 --dy0 1", "--interval LO HI is required"),
        ("solve 1 --interval 0 1 --y0 0", "or else --recessive-at"),
        ("solve 1 --interval 0 1 --y0 1 --dy0 1j", "give --at"),
    ],
)
def test_missing_options(cli, line, message):
    assert message in cli(line).refusal()
