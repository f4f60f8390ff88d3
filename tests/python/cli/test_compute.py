import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import phaseroots as pr
from phaseroots._cli.table import BLOCK_ROWS

SINE = "solve 1e4 --interval 0 1 --y0 0 --dy0 1"


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("legendre 7", pr.GaussLegendre(7)),
        ("legendre 1 --interval -2e0 -1", pr.GaussLegendre(1, interval=(-2, -1))),
        ("jacobi 1_000 --a -3e-1 --b=0.25", pr.GaussJacobi(1000, -0.3, 0.25)),
        ("radau 1e1 --b 2", pr.GaussRadau(10, 0, 2)),
        ("lobatto 4 --interval 0 pi", pr.GaussLobatto(4, interval=(0, np.pi))),
        ("laguerre 300 --a 0.5", pr.GaussLaguerre(300, 0.5)),
        ("hermite 5 --threads 2", pr.GaussHermite(5)),
    ],
)
def test_a_rule_reads_back_exactly(cli, line, rule):
    outcome = cli(line)
    assert outcome.header == "node,weight"
    assert np.array_equal(outcome.table().T, rule.compute())


@pytest.mark.parametrize(
    ("line", "header", "roots"),
    [
        ("bessel --nu 0.5 --count 3", "root,slope", np.pi * np.array([1, 2, 3])),
        ("bessel --nu 0 --below 5 --kind y --spherical", "root,slope", np.pi * np.array([0.5, 1.5])),
        ("bessel --nu 0 --count 1 --derivative", "root,value", [3.8317059702075123]),
        ("airy --count 1 --kind Bi", "root,slope", [-1.173713222709128]),
        (SINE + " --start 1", "root,slope", np.pi * np.arange(1, 32) / 100),
        ("solve 2 --p -2 --interval 1 7 --t0 pi --y0 0 --dy0 1", "root,slope", np.pi * np.array([1, 2])),
    ],
)
def test_roots(cli, line, header, roots):
    outcome = cli(line)
    assert outcome.header == header
    np.testing.assert_allclose(outcome.table()[:, 0], roots, rtol=1e-14)


def test_a_range_of_chosen_columns(cli):
    outcome = cli("legendre 1e12 --start -3 --stop -1 --columns index,angles,log_weight")
    rule = pr.GaussLegendre(10**12)
    assert outcome.header == "index,angle,log_weight"
    assert outcome.out.splitlines()[1].startswith("999999999997,")
    assert np.array_equal(outcome.table().T[1:], [rule.angles[-3:-1], rule.log_weights[-3:-1]])


def test_no_rows(cli):
    assert cli("bessel --nu 5 --below 1").out == "root,slope\n"
    assert cli("legendre 5 --start 5 -o empty.npy").status == 0
    assert np.load("empty.npy").shape == (0, 2)


def test_size(cli):
    assert cli("solve 1e18 --interval 0 1 --y0 0 --dy0 1 --size").out == f"{int(1e9 / np.pi) + 1}\n"


@pytest.mark.parametrize("name", ["csv", "npy"])
@pytest.mark.parametrize("extra", [0, 1])
def test_files_across_a_block_boundary(cli, name, extra):
    n = BLOCK_ROWS[name] + extra
    assert cli(f"legendre {n} -o rule.{name}") == (0, "", "")
    table = np.load("rule.npy") if name == "npy" else np.loadtxt("rule.csv", delimiter=",", skiprows=1)
    assert np.array_equal(table.T, pr.GaussLegendre(n).compute())


@pytest.mark.slow
def test_memory_does_not_grow_with_the_rows(cli):
    def peak(blocks):
        tracemalloc.start()
        assert cli(f"legendre {blocks * BLOCK_ROWS['npy']} --columns node -o rule.npy").status == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(8) < 1.2 * peak(2)


@pytest.mark.parametrize("line", ["hermite 20", "airy --count 5", SINE])
def test_plot_comes_beside_the_table(cli, line):
    assert cli(line, "--plot", "picture.png").out == cli(line).out
    assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


def test_plot_without_matplotlib_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert 'pip install ".[plot]"' in cli("legendre 5 --plot a.png -o a.csv").refusal()
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("", "COMMAND"),
        ("chebyshev 5", "'chebyshev'"),
        ("legendre", "n"),
        ("legendre 0", "n must be"),
        ("legendre -5", "-5"),
        ("legendre 2.5", "'2.5'"),
        ("legendre 1e300", "10**15"),
        ("legendre 5 --a 1", "--a"),
        ("legendre 5 --interval 1 0", "interval"),
        ("legendre 5 --stop 6", "--stop"),
        ("legendre 5 --start 3 --stop 2", "--start"),
        ("legendre 5 --columns node,mass", "scaled_weight"),
        ("legendre 5 --columns node,node", "distinct"),
        ("legendre 5 --threads 0", "threads"),
        ("legendre 5 -o missing/rule.csv", "missing/rule.csv"),
        ("legendre 5 -o folder/", "must name a file"),
        ("legendre 5 --plot picture.txt", ".png"),
        ("legendre 5 --plot a.png -o a.png", "different"),
        ("legendre 5 --size -o a.csv", "--size"),
        ("jacobi 5 --a -1 --b 0", "-1"),
        ("jacobi 5 --a nan --b 0", "--a"),
        ("radau 5 --columns scaled_weight", "--columns"),
        ("laguerre 5 --a 500", "log_weights"),
        ("laguerre 5 --a 500 -o rule.npy", "log_weights"),
        ("bessel --nu 1", "count"),
        ("bessel --nu 1 --count 2 --columns value", "slope"),
        ("solve y --interval 0 1 --y0 0 --dy0 1", "unknown name 'y'"),
        ("legendre 5 --interval -inf 1", "interval"),
        ("solve sqrt(t) --interval -1 1 --y0 0 --dy0 1", "q"),
        ("solve 100/t^2 --interval 0 1 --t0 1 --y0 0 --dy0 1", "roots"),
        ("solve 1 --interval 0 1 --y0 0 --dy0 0", "y0"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(cli, line, named):
    assert named in cli(line).refusal()
    assert not list(Path().iterdir())
