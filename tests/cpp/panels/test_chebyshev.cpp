// Chebyshev series, their integrals, and fits on panels.
#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>
#include <vector>

#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "wide_support.hpp"

using namespace phaseroots::detail::panels;
using phaseroots::detail::math::DoubleDouble;
using phaseroots::testing::relative_error;

namespace {

template <class F>
PanelFit fit_of(const F& f, const Panel& panel, int order = 24) {
  const ChebyshevGrid& grid = ChebyshevGrid::of(order);
  std::vector<double> points;
  append_sample_points(panel, grid, points);
  std::vector<double> samples;
  for (const double t : points) {
    REQUIRE((panel.lo < t && t < panel.hi));
    samples.push_back(f(t));
  }
  return {panel, grid, points.data(), samples.data()};
}

}  // namespace

TEST_CASE("a small array keeps its numbers through copies and moves, inside itself or on the heap") {
  for (const int size : {1, short_length, short_length + 1}) {
    for (const int other : {2, short_length + 5}) {
      const Eigen::ArrayXd numbers = Eigen::ArrayXd::LinSpaced(size, 1, size);
      Series source = numbers;
      Series target = Series::Zero(other);
      target = source;
      source.swap(target);
      Series moved = Series::Zero(other);
      moved = std::move(source);
      const CompactSeries compact = moved;
      CHECK((compact == numbers).all());
      target = target.tail(1) * 2;
      CHECK((target.size() == 1 && target[0] == 2 * size));
    }
  }
}

TEST_CASE("series arithmetic agrees with the exponential's identities") {
  for (const int order : {17, 24, greatest_order}) {
    const ChebyshevGrid& grid = ChebyshevGrid::of(order);
    const Series series = chopped(grid.series(grid.nodes().exp()), epsilon);
    for (const double x : {-1.0, -0.3, 0.8, 1.0}) {
      CHECK(std::abs(evaluate(series, x) / std::exp(x) - 1) < 8 * epsilon);
      CHECK(std::abs(evaluate(derivative(series), x) / std::exp(x) - 1) < 1e-12);
      CHECK(std::abs(evaluate(integral(series, std::exp(-1)), x) / std::exp(x) - 1) < 8 * epsilon);
      CHECK(std::abs(evaluate(square(series), x) / std::exp(2 * x) - 1) < 32 * epsilon);
      CHECK(std::abs(evaluate(mirrored(series), x) / std::exp(-x) - 1) < 8 * epsilon);
    }
  }
}

TEST_CASE("the integration matrices are exact for polynomials at every order") {
  for (const int order : {least_order, 5, 24, greatest_order}) {
    const ChebyshevGrid& grid = ChebyshevGrid::of(order);
    const Values s = grid.nodes() + 1;
    CHECK((ChebyshevGrid::apply(grid.integration(), 2 * s) - s * s).abs().maxCoeff() < 16 * epsilon);
    CHECK((ChebyshevGrid::apply(grid.double_integration(), 6 * s) - s * s * s).abs().maxCoeff() <
          32 * epsilon);
  }
}

TEST_CASE("an antiderivative and its inverse keep more than double precision") {
  Series rate(3);
  rate << 3, 1, 0.5;  // x² + x + 5/2
  const auto exact = [](const DoubleDouble& x) { return ((x / 3.0 + 0.5) * x + 2.5) * x; };
  for (const int origin : {-1, 1}) {
    const Antiderivative phase(rate, origin);
    CHECK(phase(origin).hi == 0);
    const DoubleDouble beside(origin, -origin * 1e-60);
    CHECK(std::abs(phase(beside).hi / (beside.lo * (3.5 + origin)) - 1) < epsilon);
    CHECK(relative_error(phase.total(), exact(1.0) - exact(-1.0)) < 1e-30);
    for (const double x : {-0.999, 0.1, 0.75}) {
      const DoubleDouble value = exact(x) - exact(origin);
      CHECK(relative_error(phase(x), value) < 1e-27);
      CHECK(relative_error(phase.inverse(value), x) < 1e-29);
    }
  }
}

TEST_CASE("a batch of any length sums a long series in double-double, at any scale") {
  for (const double scale : {1e-200, 3.0, 1e200}) {
    WideSeries series;
    for (int k = 0; k < 40; ++k) series.push_back(DoubleDouble(scale * std::pow(-0.6, k)) / (k + 3.0));
    for (int count = 1; count <= batch_size; ++count) {
      Row t;
      for (int j = 0; j < count; ++j) t.at[j] = 3.0 * j / count;
      t.pad(count);
      const LocalPoints points(t, count, -1, 0.0, 3.0);
      Batch all;
      Batch most;
      evaluate(series, grid_shift(series), points, 40, all);
      evaluate(series, grid_shift(series), points, 20, most);
      for (int j = 0; j < count; ++j) {
        CHECK(relative_error(all[j], evaluate(series, points.x[j])) < 1e-28);
        CHECK(relative_error(most[j], all[j]) < 1e-19);
      }
    }
  }
}

TEST_CASE("Newton's method falls back on bisection where the slope misleads") {
  const auto f = [](double x) {
    return std::pair(std::atan(50 * (x - 0.3)), 50 / (1 + std::pow(50 * (x - 0.3), 2)));
  };
  CHECK(std::abs(rising_root(f, -1, 1, -0.9) - 0.3) < epsilon);
}

TEST_CASE("a fit tells a resolved function from a jump, even one outside the nodes") {
  CHECK(fit_of([](double t) { return std::cos(t); }, {0, 1}).error() < epsilon);
  CHECK(fit_of([](double t) { return t < 0.4 ? 1 : 2; }, {0, 1}).error() > 0.01);
  CHECK(fit_of([](double t) { return t < 1 - 1e-12 ? 1 : 2; }, {0, 1}).error() > 0.01);
  CHECK_FALSE(fit_of([](double t) { return 1 / t; }, {1, 4}).flat());
  CHECK(fit_of([](double t) { return static_cast<float>(std::cos(t)); }, {0, 1}).flat());
}

TEST_CASE("a fit undoes the rounding of its nodes") {
  const Panel panel{1 - 2e-7, 1 - 1e-7};
  const PanelFit fit = fit_of([](double t) { return 1 / (1 - t); }, panel);
  CHECK(fit.jitter() > 1e-10 * fit.size());
  const double t = 1 - 1.7e-7;
  CHECK(std::abs(evaluate(fit.series(), panel.local(t).hi) * (1 - t) - 1) < 1e-14);
}

TEST_CASE("a restricted series is the same function, rescaled by its dimension") {
  const Panel whole{1, 3};
  const Panel part{2.5, 3};
  const Series series = fit_of([](double t) { return std::exp(t); }, whole).series();
  CHECK(std::abs(evaluate(restricted(part, series, whole, 2), 0.0) * 16 / std::exp(2.75) - 1) < 8 * epsilon);
}

TEST_CASE("a reader returns what was written, and refuses anything else") {
  Writer out;
  out.write(Panel{1, 2}, -1, constant_series(3));
  const std::vector<double> numbers = out.take();
  const auto read = [](std::vector<double> stored) {
    Reader in(std::move(stored));
    const double sum = in.panel().hi;
    const int sign = in.sign();
    const Series series = in.positive_series();
    in.finish();
    return sum + sign * series[0];
  };
  CHECK(read(numbers) == -1);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    std::vector<double> spoiled = numbers;
    spoiled[i] = i == 0 ? 5 : -7;
    CHECK_THROWS_AS(read(spoiled), std::invalid_argument);
    spoiled.resize(i);
    CHECK_THROWS_AS(read(spoiled), std::invalid_argument);
  }
}
