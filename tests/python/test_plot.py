import sys

import matplotlib
import numpy as np
import pytest
import scipy.special
from matplotlib.figure import Figure

import phaseroots as pr
from phaseroots.plot import plot_levels, plot_phase, plot_prolate, plot_rule, plot_solution, plot_zeros


@pytest.fixture
def ax():
    """Axes that must also render without a warning once the test has drawn on them."""
    figure = Figure()
    yield figure.add_subplot()
    figure.draw_without_rendering()


def drawn(axes):
    return {artist.get_label(): artist for artist in [*axes.lines, *axes.collections]}


def test_a_short_rule_shows_every_weight(ax):
    rule = pr.GaussLobatto(9)
    assert plot_rule(rule, ax=ax) is ax
    assert np.array_equal(ax.lines[0].get_data(), rule.compute())


def test_a_huge_rule_is_sampled_from_end_to_end(ax):
    x, w = plot_rule(pr.GaussLegendre(1e15), ax=ax).lines[0].get_data()
    assert len(x) < 2000
    assert (x[0], x[-1]) == (-1, 1)
    np.testing.assert_allclose((w * 1e15 / np.pi) ** 2 + x**2, 1, rtol=1e-13)


@pytest.mark.parametrize("rule", [pr.GaussHermite(1000), pr.GaussLaguerre(3, 500)], ids=repr)
def test_weights_past_the_range_of_a_double_are_drawn_as_logarithms(ax, rule):
    np.testing.assert_allclose(plot_rule(rule, ax=ax).lines[0].get_ydata() * np.log(10), rule.log_weights)


def test_zeros(ax):
    x, y = plot_zeros(pr.BesselZeros(0, 5, derivative=True), ax=ax).lines[0].get_data()
    np.testing.assert_allclose(y, scipy.special.j0(x), rtol=1e-13)


def test_many_zeros_show_the_size_of_the_slope(ax):
    x, y = plot_zeros(pr.BesselZeros(0.5, 1e12), ax=ax).lines[0].get_data()
    np.testing.assert_allclose(y, np.sqrt(2 / np.pi / x), rtol=1e-13)


def test_a_slow_solution_is_a_curve_with_its_roots(ax):
    parts = drawn(plot_solution(pr.solve(lambda t: 100, (0, 2), 0, 10), ax=ax))
    assert set(parts) == {"y", "roots"}
    np.testing.assert_allclose(parts["y"].get_ydata(), np.sin(10 * parts["y"].get_xdata()), atol=1e-13)
    np.testing.assert_allclose(parts["roots"].get_xdata(), np.pi / 10 * np.arange(7), rtol=1e-14)


def test_a_fast_solution_is_its_envelope_until_one_looks_closer(ax):
    solution = pr.solve(lambda t: 1e20, (0, 1), 3, 0)
    parts = drawn(plot_solution(solution, ax=ax))
    assert set(parts) == {"envelope"}
    np.testing.assert_allclose(np.abs(parts["envelope"].get_paths()[0].vertices[:, 1]), 3, rtol=1e-12)
    ax.clear()
    close = 0.5, 0.5 + 3e-9
    assert len(drawn(plot_solution(solution, close, ax=ax))["roots"].get_xdata()) == solution.count(*close)


def test_a_solution_can_be_fast_slow_and_too_large(ax):
    solution = pr.solve(lambda t: -1e7 * t**3, (-1, 1), 1, 0)
    assert set(drawn(plot_solution(solution, ax=ax))) == {"envelope", "y", "roots", "too large"}
    assert ax.get_ylim()[1] < 100


def test_an_infinite_end_is_cut_where_the_solution_has_faded(ax):
    solution = pr.solve(lambda t: 9 - t * t, (-1, np.inf), recessive_at=np.inf)
    parts = drawn(plot_solution(solution, ax=ax))
    assert np.array_equal(parts["roots"].get_xdata(), solution.roots)
    assert ax.get_xlim()[0] == -1
    assert 5 < ax.get_xlim()[1] < 6
    assert plot_solution(solution, (np.inf, 0), ax=ax).get_xlim() == (0, pytest.approx(5.5, abs=0.5))
    assert plot_solution(solution, (8, np.inf), ax=ax).get_xlim() == (8, pytest.approx(9, abs=0.2))
    with pytest.raises(ValueError, match="interval must be"):
        plot_solution(solution, (-np.inf, 0), ax=ax)


def test_a_tail_that_never_fades_is_cut_too(ax):
    plot_solution(pr.solve(lambda t: t**-4, (1, np.inf), 1, t0=2, recessive_at=np.inf), ax=ax)
    assert ax.get_xlim() == (1, 22)


def test_singular_ends_are_drawn(ax):
    solution = pr.solve(lambda x: 20 / (1 - x * x), (-1, 1), 0.375, 0, t0=0, p=lambda x: -2 * x / (1 - x * x))
    x, y = drawn(plot_solution(solution, ax=ax))["y"].get_data()
    np.testing.assert_allclose(y, scipy.special.eval_legendre(4, x), atol=1e-12)


def test_a_complex_solution_is_its_parts_or_its_envelope(ax):
    parts = drawn(plot_solution(pr.solve(100, (0, 2), 1, 10j), ax=ax))
    assert set(parts) == {"Re y", "Im y"}
    np.testing.assert_allclose(parts["Im y"].get_ydata(), np.sin(10 * parts["Im y"].get_xdata()), atol=1e-13)
    ax.clear()
    (band,) = drawn(plot_solution(pr.solve(1e20, (0, 1), 3, 3e10j), ax=ax)).values()
    np.testing.assert_allclose(np.abs(band.get_paths()[0].vertices[:, 1]), 3, rtol=1e-12)


def test_a_phase_with_its_panels(ax):
    (phase,) = pr.solve(lambda t: 1e12 / t**4, (1, 50), 0, 1).phases
    t, alpha = plot_phase(phase, ax=ax).lines[0].get_data()
    np.testing.assert_allclose(alpha, 1e6 * (1 - 1 / t), rtol=1e-12)
    assert [line[0, 0] for line in ax.collections[0].get_segments()] == phase.breakpoints.tolist()


def test_without_axes_it_opens_a_figure():
    matplotlib.use("agg")
    from matplotlib import pyplot

    assert plot_rule(pr.GaussLegendre(3)).figure is pyplot.gcf()
    pyplot.close()


def test_without_matplotlib_it_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r"pip install .*\[plot\]"):
        plot_rule(pr.GaussLegendre(3))


@pytest.mark.parametrize("plot", [plot_rule, plot_zeros, plot_solution, plot_phase])
def test_an_array_is_refused(plot):
    with pytest.raises(TypeError, match="must be"):
        plot(np.ones(3))


def test_levels_show_the_potential_and_each_eigenfunction(ax):
    problem = pr.SturmLiouville(lambda x: -12 / np.cosh(x) ** 2, (-np.inf, np.inf), below=0)
    assert plot_levels(problem, ax=ax) is ax
    x, potential = drawn(ax)["q / w"].get_data()
    np.testing.assert_allclose(potential, -12 / np.cosh(x) ** 2, rtol=1e-12, atol=1e-14)
    for k, line in enumerate(ax.lines[1:4]):
        wave = line.get_ydata() + (3 - k) ** 2
        assert np.count_nonzero(np.diff(np.sign(wave[np.abs(wave) > 1e-9]))) == k
    assert drawn(ax)["continuum"].get_ydata()[0] == 0


def test_a_high_level_is_drawn_as_its_envelope(ax):
    plot_levels(pr.SturmLiouville(lambda r: -1 / r, (0, np.inf), 10**6), [-1], ax=ax)
    assert len(ax.collections) == 2
    assert 4e12 < ax.get_xlim()[1] < 1e13


def test_a_prolate_function_shows_its_zeros(ax):
    zeros = pr.ProlateZeros(6, 20)
    assert np.array_equal(drawn(plot_prolate(zeros, ax=ax))["roots"].get_xdata(), zeros.roots[:])
