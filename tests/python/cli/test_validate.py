import sys

import numpy as np
import pytest
import scipy.special


@pytest.mark.parametrize(
    ("line", "titles"),
    [
        ("lobatto 30 --a 1", ["Errors in ulp", "Orthogonality", "moment"]),
        ("legendre 1e12 --indices 5 -1", ["Checked 2 of", "were not checked"]),
        ("airy --count 3 --derivative", ["values"]),
        ("solve 1e4*(1+t) --interval 0 1 --y0 1 --dy0 0 --stretch 1 0.5", ["direct integration", "Kummer"]),
    ],
)
def test_our_results_pass(cli, line, titles):
    outcome = cli("validate " + line)
    assert (outcome.status, outcome.err) == (0, "")
    assert all(title in outcome.out for title in titles)


@pytest.mark.parametrize("name", ["rule.csv", "rule.npy"])
@pytest.mark.parametrize("line", ["jacobi 40 --a 1 --b 2", "bessel --nu 2 --count 5"])
def test_our_files_pass(cli, line, name):
    cli(f"{line} -o {name}")
    assert cli(f"validate {line} --file {name}").status == 0


def test_another_library_is_held_to_the_limit_given(cli):
    np.savetxt("rule.txt", np.column_stack(scipy.special.roots_hermite(20)))
    assert cli("validate hermite --file rule.txt --ulp 1e4").status == 0
    outcome = cli("validate hermite --file rule.txt --ulp 0.01")
    assert outcome.status == 1
    assert "FAILED" in outcome.out


def test_bad_input(cli):
    cli("legendre 4 -o rule.csv")
    assert "4 rows" in cli("validate legendre 5 --file rule.csv").refusal()
    assert "--file" in cli("validate legendre").refusal()
    assert "absent.csv" in cli("validate legendre --file absent.csv").refusal()
    assert "indices" in cli("validate legendre 5 --indices 5").refusal()


def test_without_mpmath_it_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "mpmath", None)
    assert 'pip install ".[validation]"' in cli("validate legendre 5").refusal()
