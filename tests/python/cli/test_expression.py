import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from phaseroots._cli.expression import FUNCTIONS, MAX_DEPTH, MAX_LENGTH, Expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*t", 7),
        ("-t^2", -9),
        ("2^-t", 0.125),
        ("2^t^2", 512),
        ("2**t * 2", 16),
        ("t - 1 - 1", 1),
        ("12/t/2", 2),
        ("--t", 3),
        ("1_000.5e-1 + .5 + 2.", 102.55),
        ("1e6*(1 - t^2*cos(3*t))", 1e6 * (1 - 9 * math.cos(9))),
        ("asin(1) + log(e)", math.pi / 2 + 1),
        ("max(t, pi) - min(t, 1)", math.pi - 1),
        ("(t < 4) + (t <= 3) - (t > 3) + (t >= 3)", 3),
        ("where(t < 1 + 1, 1/0, 5)", 5),
    ],
)
def test_value_at_3(text, expected):
    assert Expression(text)(3) == pytest.approx(expected, rel=1e-15)


def test_the_result_has_the_shape_of_t_and_its_own_memory():
    t = np.ones((2, 3))
    assert Expression("4")(t).tolist() == [[4] * 3] * 2
    assert not np.shares_memory(Expression("t")(t), t)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "column 1: expected a number"),
        ("2t", "column 2: expected an operator"),
        ("(t", r"expected '\)', found nothing"),
        ("t)", "expected the end"),
        ("y + 1", "unknown name 'y'; use t, x, pi"),
        ("x + t", "unknown name 't'; use x, pi"),
        ("sin t", r"expected '\('"),
        ("sin(1, 2)", r"expected '\)', found ','"),
        ("max(1)", "expected ','"),
        ("0 < t < 1", "expected the end"),
        ("1e999", "too large"),
        ("1j", "expected an operator"),
        ("t.real", "column 2"),
        ("[t][0]", "column 1"),
        ("lambda: 1", "unknown name"),
        ("__import__('os').getcwd()", "unknown name '__import__'"),
    ],
)
def test_anything_but_arithmetic_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        Expression(text)


def test_a_constant_has_no_variable():
    with pytest.raises(ValueError, match="unknown name 't'"):
        Expression("t", ())


@pytest.mark.parametrize(("before", "after"), [("(", ")"), ("abs(", ")"), ("+", ""), ("1^", "")])
def test_depth_is_limited(before, after):
    assert Expression(before * MAX_DEPTH + "t" + after * MAX_DEPTH)(1) == 1
    with pytest.raises(ValueError, match="nested"):
        Expression(before * (MAX_DEPTH + 1) + "t" + after * (MAX_DEPTH + 1))


def test_length_is_limited():
    longest = "+t" * (MAX_LENGTH // 2)
    assert Expression(longest)(1) == MAX_LENGTH // 2
    with pytest.raises(ValueError, match="characters"):
        Expression("0" + longest)


def test_a_tower_of_powers_overflows_at_once():
    assert Expression("9^9^9^9^9")() == math.inf


PIECES = [*FUNCTIONS, *"t()+-*/^,.<>=_e019 \n\0'\"[]\\", "**", "pi", "1e308", "__class__", "import", "٣"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_hostile_text_gives_numbers_or_a_one_line_error(text):
    try:
        outcome = Expression(text)(np.array([-1.0, 0.0, 1e300]))
    except ValueError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert outcome.startswith("cannot read")
        assert len(outcome.splitlines()) == 1
    else:
        assert (outcome.shape, outcome.dtype) == ((3,), np.float64)


formulas = st.recursive(
    st.sampled_from(["t", "2.0", "0.5", "7.0"]),
    lambda inner: (
        st.builds("{}{}{}".format, inner, st.sampled_from(["+", "-", "*", "/", "**"]), inner)
        | st.builds(str.format, st.sampled_from(["({})", "-{}", "abs({})"]), inner)
    ),
    max_leaves=8,
)


@given(formulas)
def test_precedence_is_that_of_python(text):
    names = {"t": np.float64(1.25), "a": np.float64(2), "b": np.float64(0.5), "c": np.float64(7)}
    with np.errstate(all="ignore"):
        expected = eval(text.replace("2.0", "a").replace("0.5", "b").replace("7.0", "c"), names)
    assert Expression(text)(1.25) == pytest.approx(expected, rel=1e-9, nan_ok=True)
