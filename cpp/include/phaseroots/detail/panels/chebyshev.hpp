// Chebyshev series on [-1, 1], and the grid that turns values into series and back.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/math/elementary.hpp"
#include "phaseroots/detail/once.hpp"
#include "phaseroots/detail/panels/node_matrix.hpp"
#include "phaseroots/detail/panels/small_array.hpp"

namespace phaseroots::detail::panels {

using namespace math;

/// At the default order, this holds a series that was integrated twice, or the nodes and both ends.
inline constexpr int short_length = node_block + 2;

/// The coefficients c of the sum of c[k] T_k(x). Never empty.
using Series = SmallArray<short_length>;
/// The values of a function at the nodes of a grid.
using Values = SmallArray<short_length>;
/// A series for records that are kept by the million. Only a straight line needs no heap.
using CompactSeries = SmallArray<2>;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// cos(π numerator / denominator) for a numerator of at least 0.
inline DoubleDouble cos_pi(int numerator, int denominator) {
  const int turn = std::abs((numerator + denominator) % (2 * denominator) - denominator);
  return sin_pi(DoubleDouble(denominator - 2.0 * turn) / (2.0 * denominator));
}

inline Series constant_series(double value) { return Series::Constant(1, value); }

/// Clenshaw's recurrence, for a double or a pack.
template <class Coefficients, class T>
PHASEROOTS_INLINE T clenshaw(const Coefficients& series, const T& x) {
  const T twice = x + x;
  T next(0.0);
  T after(0.0);
  for (Eigen::Index k = series.size() - 1; k > 0; --k) {
    const T current = mul_add(twice, next, series[k] - after);
    after = next;
    next = current;
  }
  return mul_add(x, next, -after) + series[0];
}

template <class Coefficients>
double evaluate(const Coefficients& series, double x) {
  return clenshaw(series, x);
}

/// The same in double-double.
template <class Coefficients>
DoubleDouble evaluate(const Coefficients& series, const DoubleDouble& x) {
  const DoubleDouble twice = scaled(x, 2.0);
  DoubleDouble next;
  DoubleDouble after;
  for (auto k = series.size() - 1; k > 0; --k) {
    after = std::exchange(next, twice * next + (series[k] - after));
  }
  return (x * next - after) + series[0];
}

/// The same at many points at once.
inline Values evaluate(const Series& series, const Values& x) {
  Values result(x.size());
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = NodePack<decltype(isa)>;
    for (Eigen::Index first = 0; first < x.size(); first += P::lanes) {
      const Eigen::Index left = x.size() - first;
      const bool whole = left >= P::lanes;
      double last[P::lanes];
      if (!whole) std::fill(std::copy_n(x.data() + first, left, last), last + P::lanes, 0.0);
      clenshaw(series, P::load(whole ? x.data() + first : last)).store(whole ? result.data() + first : last);
      if (!whole) std::copy_n(last, left, result.data() + first);
    }
  });
  return result;
}

/// The value at x = 1 or x = -1, where Clenshaw's recurrence is least accurate.
template <class Coefficients>
double end_value(const Coefficients& series, int end) {
  Eigen::Index k = series.size() - 1;
  double odd = k % 2 != 0 ? series[k--] : 0;
  double even = 0;
  for (; k > 0; k -= 2) {
    even += series[k];
    odd += series[k - 1];
  }
  return series[0] + (even + end * odd);
}

/// A bound on the absolute value.
template <class Coefficients>
double bound(const Coefficients& series) {
  return series.abs().sum();
}

inline Series derivative(const Series& series) {
  const int size = static_cast<int>(series.size());
  if (size <= 1) return constant_series(0);
  Series result(size - 1);
  double next = 0;
  double after = 0;
  for (int k = size - 1; k > 0; --k) {
    result[k - 1] = 2.0 * k * series[k] + after;
    after = std::exchange(next, result[k - 1]);
  }
  result[0] /= 2;
  return result;
}

/// The antiderivative that has the value `start` at x = -1.
inline Series integral(const Series& series, double start) {
  const int size = static_cast<int>(series.size());
  Series result(size + 1);
  const double* const from = series.data();
  double* const to = result.data();
  to[0] = 0;
  to[1] = from[0] - (size > 2 ? from[2] / 2 : 0);
  for (int k = 2; k < size - 1; ++k) to[k] = (from[k - 1] - from[k + 1]) / (2.0 * k);
  for (int k = std::max(size - 1, 2); k <= size; ++k) to[k] = from[k - 1] / (2.0 * k);
  to[0] = start - end_value(result, -1);
  return result;
}

/// (f(x) - f(end)) / (x - end) for an end of -1 or 1. Its coefficients are b_1, 2 b_2, 2 b_3, ..., from the
/// terms b of Clenshaw's recurrence for f(end).
inline Series divided_difference(const Series& series, int end) {
  const int size = static_cast<int>(series.size());
  if (size <= 1) return constant_series(0);
  Series result(size - 1);
  double step = 0;
  double term = 0;
  for (int k = size - 1; k > 0; --k) {
    step = series[k] + end * step;
    term = step + end * term;
    result[k - 1] = k > 1 ? 2 * term : term;
  }
  return result;
}

/// The antiderivative that is 0 at x = -1, without rounding to doubles.
inline std::vector<DoubleDouble> wide_integral(const std::vector<DoubleDouble>& series) {
  const std::size_t size = series.size();
  std::vector<DoubleDouble> result(size + 1);
  for (std::size_t k = size; k > 0; --k) {
    const DoubleDouble below = k == 1 ? scaled(series[0], 2.0) : series[k - 1];
    result[k] = (k + 1 < size ? below - series[k + 1] : below) / (2.0 * static_cast<double>(k));
    result[0] = result[0] + (k % 2 == 1 ? result[k] : -result[k]);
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
  return {series.data(), size};
}

/// The size of the last coefficients, of both parities: an estimate of the error of interpolation.
inline double tail(const Series& series) {
  // Enough of a long series that a few small coefficients cannot pass for convergence.
  constexpr Eigen::Index share = 8;
  return series.tail(std::max<Eigen::Index>(2, series.size() / share)).abs().maxCoeff();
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
      : nodes_(order),
        to_values_(order),
        to_series_(order),
        differentiation_(order),
        integration_(order),
        double_integration_(order) {
    std::vector<DoubleDouble> cosines(4 * order);
    for (int i = 0; i < 4 * order; ++i) cosines[i] = cos_pi(i, 2 * order);
    const auto basis = [&](int k, int j) { return cosines[k * (2 * (order - j) - 1) % (4 * order)]; };
    const auto tabulate = [&](const std::vector<DoubleDouble>& series, NodeMatrix& matrix, int column) {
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
      nodes_[j] = to_values_(j, 1);
      tabulate(wide_integral(cardinal), integration_, j);
      tabulate(wide_integral(wide_integral(cardinal)), double_integration_, j);
    }
    for (int j = 0; j < order; ++j) {
      Series cardinal(order);
      for (int k = 0; k < order; ++k) cardinal[k] = to_series_(k, j);
      const Values slopes = values(derivative(cardinal));
      for (int i = 0; i < order; ++i) differentiation_(i, j) = slopes[i];
    }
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
    const bool tabulated = series.size() <= order();
    Values result = tabulated ? apply(to_values_, series, 1) : evaluate(series, nodes_);
    if (tabulated) result += series[0];
    return result;
  }

  [[nodiscard]] Values differentiate(const Values& values) const { return apply(differentiation_, values); }

  [[nodiscard]] const NodeMatrix& differentiation() const { return differentiation_; }

  /// The matrices that integrate the interpolant from -1 to each node, once and twice.
  [[nodiscard]] const NodeMatrix& integration() const { return integration_; }
  [[nodiscard]] const NodeMatrix& double_integration() const { return double_integration_; }

  /// The product with a vector whose elements before `begin`, and past its size, count as 0.
  static Values apply(const NodeMatrix& matrix, const Values& values, int begin = 0) {
    Values result(matrix.order());
    NodeVector padded;
    const bool direct = matrix.order() % node_block == 0;
    matrix.multiply(values.data(), begin, static_cast<int>(values.size()),
                    direct ? result.data() : padded.at);
    if (!direct) std::copy_n(padded.at, matrix.order(), result.data());
    return result;
  }

 private:
  Values nodes_;
  NodeMatrix to_values_;
  NodeMatrix to_series_;
  NodeMatrix differentiation_;
  NodeMatrix integration_;
  NodeMatrix double_integration_;
};

}  // namespace phaseroots::detail::panels
