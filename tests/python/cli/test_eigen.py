import numpy as np
import pytest

import phaseroots as pr


def test_eigenvalues_come_with_their_indices(cli):
    outcome = cli("eigenvalues x^2 --interval -inf inf --count 10")
    assert outcome.header == "index,eigenvalue"
    np.testing.assert_allclose(outcome.table(), [(k, 2 * k + 1) for k in range(10)], rtol=2e-15)


def test_conditions_and_weights(cli):
    table = cli("eigenvalues 0 --interval 0 1 --below 50 --w 4 --left Neumann --right -1/2,1").table()
    k = 2 * np.sqrt(table[1:, 1])
    assert len(table) == 5
    np.testing.assert_allclose(k * np.tan(k), -0.5, rtol=1e-12)


@pytest.mark.parametrize(
    ("word", "message"),
    [("periodic", "dirichlet, neumann or A,B"), ("Robin(1,2)", "or A,B"), ("0,0", "not both 0")],
)
def test_a_bad_condition(cli, word, message):
    assert message in cli(f"eigenvalues 0 --interval 0 1 --count 1 --left {word}").refusal()


def test_prolate(cli):
    zeros = pr.ProlateZeros(7, 20, 2)
    assert np.array_equal(cli("prolate 7 --c 20 --m 2").table().T, [zeros.roots[:], zeros.slopes[:]])


@pytest.mark.parametrize("words", ["eigenvalues -1/x --interval 0 inf --count 3", "prolate 7 --c 20"])
def test_validation(cli, words):
    outcome = cli(f"validate {words}")
    assert (outcome.status, outcome.header.split()[-1]) == (0, "passed")
