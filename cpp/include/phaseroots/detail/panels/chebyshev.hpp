// Chebyshev series on [-1, 1], and the grid that turns values into series and back.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/math/elementary.hpp"
#include "phaseroots/detail/panels/linear_algebra.hpp"

namespace phaseroots::detail::panels {

using namespace math;

/// The coefficients c of the sum of c[k] T_k(x). Never empty.
using Series = Eigen::ArrayXd;
/// The values of a function at the nodes of a grid.
using Values = Eigen::ArrayXd;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// With fewer points, no coefficient is left to show that a straight line has converged.
inline constexpr int least_order = 4;
/// With more, differentiation magnifies rounding by more than the longer panels save.
inline constexpr int greatest_order = 64;

/// cos(π numerator / denominator) for a numerator of at least 0.
inline DoubleDouble cos_pi(int numerator, int denominator) {
  const int turn = std::abs((numerator + denominator) % (2 * denominator) - denominator);
  return sin_pi(DoubleDouble(denominator - 2.0 * turn) / (2.0 * denominator));
}

inline Series constant_series(double value) { return Series::Constant(1, value); }

/// Clenshaw's recurrence, in the precision of x.
template <class Real>
Real evaluate(const Series& series, const Real& x) {
  const Real twice = x + x;
  Real next = 0.0;
  Real after = 0.0;
  for (Eigen::Index k = series.size() - 1; k > 0; --k) {
    const Real current = twice * next + (series[k] - after);
    after = next;
    next = current;
  }
  return (x * next - after) + series[0];
}

/// The same at many points at once.
inline Values evaluate(const Series& series, const Values& x) {
  Values next = Values::Zero(x.size());
  Values after = Values::Zero(x.size());
  for (Eigen::Index k = series.size() - 1; k > 0; --k) {
    after = 2 * x * next + (series[k] - after);
    next.swap(after);
  }
  return (x * next - after) + series[0];
}

/// The value at x = 1 or x = -1, where Clenshaw's recurrence is least accurate.
inline double end_value(const Series& series, int end) {
  double sum = 0;
  for (Eigen::Index k = series.size() - 1; k >= 0; --k) sum = series[k] + end * sum;
  return sum;
}

/// A bound on the absolute value.
inline double bound(const Series& series) { return series.abs().sum(); }

inline Series derivative(const Series& series) {
  const Eigen::Index size = series.size();
  Series result = Series::Zero(std::max<Eigen::Index>(size - 1, 1));
  for (Eigen::Index k = size - 1; k > 0; --k) {
    result[k - 1] = 2.0 * static_cast<double>(k) * series[k] + (k + 2 < size ? result[k + 1] : 0);
  }
  result[0] /= 2;
  return result;
}

/// The antiderivative that has the value `start` at x = -1.
inline Series integral(const Series& series, double start) {
  const Eigen::Index size = series.size();
  Series result = Series::Zero(size + 1);
  for (Eigen::Index k = 1; k <= size; ++k) {
    const double below = k == 1 ? 2 * series[0] : series[k - 1];
    result[k] = (below - (k + 1 < size ? series[k + 1] : 0)) / (2.0 * static_cast<double>(k));
  }
  result[0] = start - end_value(result, -1);
  return result;
}

/// The antiderivative that is 0 at x = origin, which is -1 or 1, without rounding to doubles.
inline std::vector<DoubleDouble> wide_integral(const std::vector<DoubleDouble>& series, int origin) {
  const std::size_t size = series.size();
  std::vector<DoubleDouble> result(size + 1);
  for (std::size_t k = size; k > 0; --k) {
    const DoubleDouble below = k == 1 ? scaled(series[0], 2.0) : series[k - 1];
    result[k] = (k + 1 < size ? below - series[k + 1] : below) / (2.0 * static_cast<double>(k));
    result[0] = result[0] + (k % 2 == 1 && origin < 0 ? result[k] : -result[k]);
  }
  return result;
}

/// a + factor b.
inline Series add(const Series& a, double factor, const Series& b) {
  Series result = Series::Zero(std::max(a.size(), b.size()));
  result.head(a.size()) = a;
  result.head(b.size()) += factor * b;
  return result;
}

/// The square, from 2 T_j T_k = T_(j+k) + T_|j-k|.
inline Series square(const Series& series) {
  Series result = Series::Zero(2 * series.size() - 1);
  for (Eigen::Index j = series.size() - 1; j >= 0; --j) {
    for (Eigen::Index k = series.size() - 1; k >= 0; --k) {
      result[j + k] += series[j] * series[k] / 2;
      result[std::abs(j - k)] += series[j] * series[k] / 2;
    }
  }
  return result;
}

/// The series of f(-x).
inline Series mirrored(Series series) {
  for (Eigen::Index k = 1; k < series.size(); k += 2) series[k] = -series[k];
  return series;
}

/// The series without its last coefficients, as far as none of them exceeds `negligible`.
inline Series chopped(const Series& series, double negligible) {
  Eigen::Index size = series.size();
  while (size > 1 && std::abs(series[size - 1]) <= negligible) --size;
  return series.head(size);
}

/// The size of the last coefficients, of both parities: an estimate of the error of interpolation.
inline double tail(const Series& series) {
  return series.tail(std::max<Eigen::Index>(2, series.size() / 8)).abs().maxCoeff();
}

/// The Chebyshev points of the first kind, ascending. They leave out the ends, where a function may jump or
/// be singular.
class ChebyshevGrid {
 public:
  /// The one grid with this many points, from `least_order` to `greatest_order`.
  static const ChebyshevGrid& of(int order) {
    static std::array<Once<const ChebyshevGrid>, greatest_order + 1> grids;
    return grids.at(order).get([order] { return ChebyshevGrid(order); });
  }

  /// The matrices are rounded once from double-double, since their errors would add up over like panels.
  explicit ChebyshevGrid(int order)
      : to_values_(order, order),
        to_series_(order, order),
        differentiation_(order, order),
        integration_(order, order),
        double_integration_(order, order) {
    std::vector<DoubleDouble> cosines(4 * order);
    for (int i = 0; i < 4 * order; ++i) cosines[i] = cos_pi(i, 2 * order);
    const auto basis = [&](int k, int j) { return cosines[k * (2 * (order - j) - 1) % (4 * order)]; };
    const auto tabulate = [&](const std::vector<DoubleDouble>& series, Eigen::MatrixXd& matrix, int column) {
      for (int j = 0; j < order; ++j) {
        DoubleDouble sum;
        for (int k = 0; k < static_cast<int>(series.size()); ++k) sum = sum + series[k] * basis(k, j);
        matrix(j, column) = sum.hi;
      }
    };
    for (int j = 0; j < order; ++j) {
      std::vector<DoubleDouble> cardinal(order);
      for (int k = 0; k < order; ++k) {
        cardinal[k] = basis(k, j) / (k == 0 ? order : order / 2.0);
        to_values_(j, k) = basis(k, j).hi;
        to_series_(k, j) = cardinal[k].hi;
      }
      tabulate(wide_integral(cardinal, -1), integration_, j);
      tabulate(wide_integral(wide_integral(cardinal, -1), -1), double_integration_, j);
    }
    nodes_ = to_values_.col(1);
    for (int j = 0; j < order; ++j) differentiation_.col(j) = values(derivative(to_series_.col(j)));
  }

  [[nodiscard]] int order() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] const Values& nodes() const { return nodes_; }

  /// The interpolant. One value is taken out first, so that rounding is relative to the variation only.
  [[nodiscard]] Series series(const Values& values) const {
    const double level = values[order() / 2];
    Series result = apply(to_series_, values - level);
    result[0] += level;
    return result;
  }

  [[nodiscard]] Values values(const Series& series) const {
    if (series.size() > order()) return evaluate(series, nodes_);
    Series variation = Series::Zero(order());
    variation.head(series.size()) = series;
    variation[0] = 0;
    return apply(to_values_, variation) + series[0];
  }

  [[nodiscard]] Values differentiate(const Values& values) const { return apply(differentiation_, values); }

  /// The matrices that integrate the interpolant from -1 to each node, once and twice.
  [[nodiscard]] const Eigen::MatrixXd& integration() const { return integration_; }
  [[nodiscard]] const Eigen::MatrixXd& double_integration() const { return double_integration_; }

  static Values apply(const Eigen::MatrixXd& matrix, const Values& values) {
    Values result(matrix.rows());
    result.matrix().noalias() = matrix * values.matrix();
    return result;
  }

 private:
  Values nodes_;
  Eigen::MatrixXd to_values_;
  Eigen::MatrixXd to_series_;
  Eigen::MatrixXd differentiation_;
  Eigen::MatrixXd integration_;
  Eigen::MatrixXd double_integration_;
};

}  // namespace phaseroots::detail::panels
