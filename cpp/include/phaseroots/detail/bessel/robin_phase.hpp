// The phase of a Robin condition a x f' + b f on Bessel functions, at any x and in double-double.
//
// With H = J + iY, write a x H' + b H = i √(2 / π) m e^(iΨ), with m > 0 and Ψ continuous. Then J meets the
// condition where Ψ is a multiple of π, and some solution meets it at two points where Ψ differs by one. The
// Wronskian (DLMF 10.5.2) gives
//
//   x Ψ' = (a² (x² - μ²) + b²) / m²,   and   J = (-1)ᵏ √(2 / π) a / m   where Ψ = k π.
//
// For the modulus M and the phase θ of H, which starts from -π/2, the branch of Ψ is
// θ - atan2(a x M' / M + b, a x θ').
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "phaseroots/detail/bessel/debye_series.hpp"
#include "phaseroots/detail/bessel/stepped.hpp"
#include "phaseroots/detail/table/lazy_slot.hpp"

namespace phaseroots::detail::bessel {

/// a is 0 or a power of two, and neither a nor |b| is above 2.
struct RobinCondition {
  double a;
  DoubleDouble b;
};

struct PhaseSamples {
  Batch angle;
  Batch modulus;
  std::array<double, batch_size> rate{};  // the derivative of the angle with respect to ln x
};

template <class T>
struct Polar {
  Wide<T> angle;
  Wide<T> modulus;
};

/// a - b as a double. The high parts subtract exactly wherever they cancel.
inline double plain_difference(const DoubleDouble& a, const DoubleDouble& b) {
  return (a.hi - b.hi) + (a.lo - b.lo);
}

/// The polar form of a number that is not near the negative axis, by the tangent of half its angle.
template <class T>
PHASEROOTS_INLINE Polar<T> polar(const Wide<T>& real, const Wide<T>& imaginary,
                                 const ElementaryTables& tables) {
  const Wide<T> modulus = sqrt(real * real + imaginary * imaginary);
  const T sign = if_less(imaginary.hi, T(0.0), T(-1.0), T(1.0));
  return {scaled(atan(scaled(imaginary, sign) / (modulus + real), tables), sign + sign), modulus};
}

/// Ψ and m on the Taylor steps.
class RobinSteps {
 public:
  RobinSteps(const DoubleDouble& order, const RobinCondition& condition, double least_x)
      : deep_angle_(condition.a == 0 ? -wide_pi() : DoubleDouble()) {
    const MatchedSolutions solutions = stepped_solutions(order, true, TaylorMarch::barrier_depth, least_x);
    const std::size_t step_count = solutions.march.mesh().size() - 1;
    const std::vector<StepSeries> of_j = solutions.march.series(solutions.decaying, 0, step_count);
    const std::vector<StepSeries> of_y = solutions.march.series(solutions.growing, 0, step_count);
    edges_ = mesh_in_x(solutions.march);
    steps_.reserve(of_j.size());
    double theta = -pi / 2;
    for (std::size_t i = 0; i < of_j.size(); ++i) {
      const double j = of_j[i].value[0].hi;
      const double y = of_y[i].value[0].hi;
      // θ gains less than π from one centre to the next.
      theta += pi / 2 + std::remainder(std::atan2(y, j) - theta - pi / 2, 2 * pi);
      const double growth = 2 * condition.a * (j * of_j[i].flux[0].hi + y * of_y[i].flux[0].hi);
      const double angle = theta - std::atan2(growth + condition.b.hi * (j * j + y * y), 2 * condition.a);
      steps_.push_back({{of_j[i], condition.a, condition.b}, {of_y[i], condition.a, condition.b}, angle});
    }
  }

  /// Deeper in the barrier than the steps go, J / Y is below 1e-19. Ψ then has its value at 0, which is that
  /// of a condition on f alone or with b <= 0, and m counts as infinite.
  [[nodiscard]] Polar<double> at(const DoubleDouble& x) const {
    const auto range = std::upper_bound(edges_.begin(), edges_.end() - 1, x.hi) - edges_.begin();
    if (range == 0) return {deep_angle_, HUGE_VAL};
    const Step& step = steps_[range - 1];
    const DoubleDouble u = scaled(x * x, 0.25);
    const DoubleDouble real = step.of_y.at(u, StepSeries::wide_terms);
    const DoubleDouble imaginary = -step.of_j.at(u, StepSeries::wide_terms);
    const double flip = real.hi < 0 ? 1 : 0;
    const Polar<double> z = polar(abs(real), scaled(imaginary, 1 - 2 * flip), elementary_tables());
    const double half_turns = flip + 2 * std::round(((step.central_angle - z.angle.hi) / pi - flip) / 2);
    return {z.angle + wide_pi() * half_turns, z.modulus * sqrt(DoubleDouble(0.5))};
  }

 private:
  static constexpr double pi = 3.141592653589793;

  struct Step {
    StepPolynomial of_j;
    StepPolynomial of_y;
    double central_angle;  // Ψ stays within π of it on the step
  };

  DoubleDouble deep_angle_;
  std::vector<double> edges_;
  std::vector<Step> steps_;
};

class RobinPhase {
 public:
  /// It will not be asked for below `least_x`.
  RobinPhase(const DoubleDouble& order, const RobinCondition& condition, double least_x)
      : order_(order),
        condition_(condition),
        least_x_(least_x),
        debye_start_(where_phase_is(order.hi, least_debye_phase)),
        of_value_(order, {}),
        of_flux_(order, {true, 0}) {}

  /// At the first `count` points. The other lanes must hold positive numbers.
  void sample(const Batch& x, int count, PhaseSamples& out) const {
    if (*std::max_element(x.hi, x.hi + count) >= debye_start_) sample_debye(x, count, out);
    for (int j = 0; j < count; ++j) {
      if (x.hi[j] < debye_start_) {
        const Polar<double> z = steps_.get([&] { return RobinSteps(order_, condition_, least_x_); }).at(x[j]);
        out.angle.set(j, z.angle);
        out.modulus.set(j, z.modulus);
      }
      const double square = plain_difference(x[j], order_) * (x.hi[j] + order_.hi);
      out.rate[j] = (condition_.a * condition_.a * square + condition_.b.hi * condition_.b.hi) /
                    (out.modulus.hi[j] * out.modulus.hi[j]);
    }
  }

 private:
  /// m e^(iΨ) = e^(i(ξ - π/4)) (a s (U' + iV') - i b (U + iV)) / √s, with the flux's series U' + iV'.
  void sample_debye(const Batch& points, int count, PhaseSamples& out) const {
    const ElementaryTables& tables = elementary_tables();
    const DoubleDouble offset = wide_pi() * (scaled(order_, 0.5) + 0.25);
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      using P = decltype(lanes(points).hi);
      const Wide<P> x = if_less(lanes(points).hi, debye_start_, lanes(debye_start_), lanes(points));
      const Wide<P> order = lanes(order_);
      const Wide<P> s = sqrt((x - order) * (x + order));
      const P inverse = 1.0 / s.hi;
      const DebyeSeries::Sums<P> value = of_value_.at(inverse, 1);
      const DebyeSeries::Sums<P> flux = of_flux_.at(inverse, 1);
      const Wide<P> a = scaled(s, condition_.a);
      const Wide<P> b = lanes(condition_.b);
      const Polar<P> z = polar(a + mul_add(a.hi, flux.even, b.hi * value.odd),
                               mul_add(a.hi, flux.odd, -(b.hi * value.even)) - b, tables);
      lanes.store(out.angle, s + (order * atan(order / s, tables) - lanes(offset) + z.angle));
      lanes.store(out.modulus, z.modulus / sqrt(s));
    });
  }

  DoubleDouble order_;
  RobinCondition condition_;
  double least_x_;
  double debye_start_;
  DebyeSeries of_value_;
  DebyeSeries of_flux_;
  mutable table::LazySlot<RobinSteps> steps_;
};

/// A first guess at a root, between two bounds.
struct BoundedGuess {
  double lower;
  double guess;
  double upper;
};

/// Finds where a phase is π · turns, by Newton's method with bisection to fall back on. sample(x, count, out)
/// gives the angle and its rate; within bracket(j), the angle must pass target j only once, and upwards.
template <class Sample, class Brackets>
void invert_phase(const Sample& sample, const Batch& turns, int count, const Brackets& bracket, Batch& x) {
  constexpr int most_iterations = 200;  // It takes 1 to 6, and bisection alone would take about 100.
  /// A relative step this short leaves an error of its square times μ^(2/3) at most, which is below 1e-20.
  constexpr double last_step = 0x1p-44;
  std::array<BoundedGuess, batch_size> brackets{};
  for (int j = 0; j < count; ++j) {
    brackets[j] = bracket(j);
    x.set(j, std::clamp(brackets[j].guess, brackets[j].lower, brackets[j].upper));
  }
  Batch target;
  batch_affine(turns, wide_pi(), 0.0, count, target);
  PhaseSamples samples;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    x.pad(count);
    sample(x, count, samples);
    bool converged = true;
    for (int j = 0; j < count; ++j) {
      const double shortfall = plain_difference(target[j], samples.angle[j]);
      const double step = shortfall / samples.rate[j];
      DoubleDouble next = x[j] + x.hi[j] * step;
      if (!(std::abs(step) < last_step)) {
        converged = false;
        BoundedGuess& within = brackets[j];
        (shortfall > 0 ? within.lower : within.upper) = x.hi[j];
        if (!(next.hi > within.lower && next.hi < within.upper))
          next = std::sqrt(within.lower * within.upper);
      }
      x.set(j, next);
    }
    if (converged) return x.pad(count);
  }
  throw ConvergenceError("Newton's method did not find the zero near " + to_text(x.hi[0]));
}

}  // namespace phaseroots::detail::bessel
