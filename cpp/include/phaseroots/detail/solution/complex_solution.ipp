// The definitions of ode/complex_solution.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "phaseroots/detail/solution/solution_table.hpp"
#include "phaseroots/ode/complex_solution.hpp"

namespace phaseroots {
namespace detail::solution {

/// The real and the imaginary part at one point, on the scale of the larger.
struct ComplexSample {
  std::complex<double> value;
  std::complex<double> slope;
  std::complex<double> quadrature;
  double envelope = 0;  // the larger of the parts'
  DoubleDouble log_scale = -infinity;

  explicit ComplexSample(const std::array<Sample, 2>& parts) {
    for (const Sample& part : parts) {
      const bool vanishes = part.value == 0 && part.slope == 0 && part.envelope == 0;
      if (!vanishes && log_scale < part.log_scale) log_scale = part.log_scale;
    }
    add(parts[0], {1, 0});
    add(parts[1], {0, 1});
  }

 private:
  /// e to a power above minus this is a normal double.
  static constexpr double mild_shift = 700;

  void add(const Sample& part, const std::complex<double>& unit) {
    const bool extreme = std::isinf(log_scale.hi);
    const bool apart = extreme || std::isinf(part.log_scale.hi);
    const DoubleDouble shift =
        !apart ? part.log_scale - log_scale : (part.log_scale.hi == log_scale.hi ? 0 : -exponent_limit);
    const bool mild = std::abs(shift.hi) < mild_shift;
    const double factor = mild && shift.hi != 0 ? std::exp(shift.hi) * (1 + shift.lo) : 1;
    const auto shifted = [&](double x) { return mild ? x * factor : plain_times_exp(x, shift); };
    value += unit * shifted(part.value);
    quadrature += unit * shifted(part.quadrature);
    envelope = std::max(envelope, shifted(part.envelope));
    if (!apart && part.slope_shift == 0) {
      slope += unit * shifted(part.slope);
    } else {
      const DoubleDouble own = part.slope_log_scale();
      slope += unit * plain_times_exp(part.slope, extreme || std::isinf(own.hi) ? own : own - log_scale);
    }
  }
};

/// Complex values are put together from this many of each part at a time, which stay in the cache.
inline constexpr Index complex_chunk = Index{1} << 12;

/// Calls body(first, count) on short stretches of [0, count), on as many threads as pay.
template <class Body>
void for_each_complex_chunk(Index count, int threads, const Body& body) {
  if (count < 0) reject("count", std::to_string(count), "at least 0");
  parallel_for(count, complex_chunk, threads, [&](Index begin, Index end) {
    for (; begin < end; begin += complex_chunk) body(begin, std::min(complex_chunk, end - begin));
  });
}

/// Either part may be null.
using PartTables = std::array<const SolutionTable*, 2>;

inline void evaluate_parts(const PartTables& parts, Depth depth, const double* t, Index count,
                           std::complex<double>* out, int threads) {
  for_each_complex_chunk(count, threads, [&](Index first, Index size) {
    std::vector<double> values(2 * size);
    for (int k = 0; k < 2; ++k) {
      if (parts[k] != nullptr) parts[k]->evaluate(depth, t + first, size, &values[k * size], 1);
    }
    for (Index i = 0; i < size; ++i) out[first + i] = {values[i], values[size + i]};
  });
}

/// Calls use(position, sample) for each point.
inline void for_each_complex_sample(const PartTables& parts, Depth depth, const double* t, Index count,
                                    int threads,
                                    const std::function<void(Index, const ComplexSample&)>& use) {
  for_each_complex_chunk(count, threads, [&](Index first, Index size) {
    std::vector<std::array<Sample, 2>> samples(size);
    for (int k = 0; k < 2; ++k) {
      if (parts[k] == nullptr) continue;
      parts[k]->for_each_sample(depth, t + first, size, 1,
                                [&](Index i, double /*t*/, const Sample& sample) { samples[i][k] = sample; });
    }
    for (Index i = 0; i < size; ++i) use(first + i, ComplexSample(samples[i]));
  });
}

}  // namespace detail::solution

PHASEROOTS_API ComplexSolution::ComplexSolution(std::optional<Solution> real, std::optional<Solution> imag)
    : real_(std::move(real)), imag_(std::move(imag)) {
  const Interval span = interval();
  if (imag_ && (imag_->interval().lo != span.lo || imag_->interval().hi != span.hi || imag_->t0() != t0())) {
    throw std::invalid_argument("the parts of a complex solution must have the same interval and t0");
  }
}

PHASEROOTS_API const Solution& ComplexSolution::either() const {
  if (real_) return *real_;
  if (imag_) return *imag_;
  throw std::invalid_argument("a complex solution needs a real or an imaginary part");
}

PHASEROOTS_API std::array<const detail::solution::SolutionTable*, 2> ComplexSolution::tables() const {
  return {real_ ? real_->table_.get() : nullptr, imag_ ? imag_->table_.get() : nullptr};
}

PHASEROOTS_API Interval ComplexSolution::interval() const { return either().interval(); }

PHASEROOTS_API double ComplexSolution::t0() const { return either().t0(); }

PHASEROOTS_API std::complex<double> ComplexSolution::y0() const {
  return {real_ ? real_->y0() : 0, imag_ ? imag_->y0() : 0};
}

PHASEROOTS_API std::complex<double> ComplexSolution::dy0() const {
  return {real_ ? real_->dy0() : 0, imag_ ? imag_->dy0() : 0};
}

PHASEROOTS_API std::complex<double> ComplexSolution::operator()(double t) const {
  return {real_ ? (*real_)(t) : 0, imag_ ? (*imag_)(t) : 0};
}

PHASEROOTS_API std::complex<double> ComplexSolution::derivative(double t) const {
  return {real_ ? real_->derivative(t) : 0, imag_ ? imag_->derivative(t) : 0};
}

PHASEROOTS_API double ComplexSolution::envelope(double t) const {
  double result = 0;
  envelope(&t, 1, &result);
  return result;
}

PHASEROOTS_API double ComplexSolution::log_abs(double t) const {
  double result = 0;
  log_abs(&t, 1, &result);
  return result;
}

PHASEROOTS_API std::complex<double> ComplexSolution::log_derivative(double t) const {
  std::complex<double> result;
  log_derivative(&t, 1, &result);
  return result;
}

PHASEROOTS_API void ComplexSolution::operator()(const double* t, Index count, std::complex<double>* out,
                                                int threads) const {
  detail::solution::evaluate_parts(tables(), detail::solution::Depth::value, t, count, out, threads);
}

PHASEROOTS_API void ComplexSolution::derivative(const double* t, Index count, std::complex<double>* out,
                                                int threads) const {
  detail::solution::evaluate_parts(tables(), detail::solution::Depth::slope, t, count, out, threads);
}

PHASEROOTS_API void ComplexSolution::envelope(const double* t, Index count, double* out, int threads) const {
  namespace solution = detail::solution;
  // Over one turn y = Y cos θ + C sin θ draws an ellipse with the long half axis (|Y + iC| + |Y - iC|) / 2.
  // A few roundings more keep it above |y| on a circle.
  constexpr double margin = 1 + 4 * detail::panels::epsilon;
  const auto use = [&](Index i, const solution::ComplexSample& y) {
    const std::complex<double> turned(-y.quadrature.imag(), y.quadrature.real());
    const double axis = (std::abs(y.value + turned) + std::abs(y.value - turned)) / 2;
    const double result = detail::math::plain_times_exp(std::max(margin * axis, y.envelope), y.log_scale);
    if (!std::isfinite(result)) solution::reject_overflow("the envelope", t[i]);
    out[i] = t[i] == t0() ? std::max(result, std::abs(y0())) : result;
  };
  solution::for_each_complex_sample(tables(), solution::Depth::envelope, t, count, threads, use);
}

PHASEROOTS_API void ComplexSolution::log_abs(const double* t, Index count, double* out, int threads) const {
  namespace solution = detail::solution;
  const auto use = [&](Index i, const solution::ComplexSample& y) {
    out[i] = solution::log_abs_of(std::abs(y.value), y.log_scale, t[i]);
  };
  solution::for_each_complex_sample(tables(), solution::Depth::value, t, count, threads, use);
}

PHASEROOTS_API void ComplexSolution::log_derivative(const double* t, Index count, std::complex<double>* out,
                                                    int threads) const {
  namespace solution = detail::solution;
  const auto use = [&](Index i, const solution::ComplexSample& y) {
    out[i] = y.slope / y.value;
    if (std::isinf(y.log_scale.hi) || !std::isfinite(out[i].real()) || !std::isfinite(out[i].imag())) {
      solution::reject_overflow("y'/y", t[i]);
    }
  };
  solution::for_each_complex_sample(tables(), solution::Depth::slope, t, count, threads, use);
}

PHASEROOTS_API double ComplexSolution::error_estimate() const {
  return std::max(real_ ? real_->error_estimate() : 0, imag_ ? imag_->error_estimate() : 0);
}

PHASEROOTS_API std::string ComplexSolution::warning() const {
  const std::string first = either().warning();
  return first.empty() && imag_ ? imag_->warning() : first;
}

PHASEROOTS_API std::vector<PhaseFunction> ComplexSolution::phases(const std::function<void()>& poll) const {
  return either().phases(poll);
}

PHASEROOTS_API void ComplexSolution::save(detail::panels::Writer& out) const {
  for (const std::optional<Solution>* part : {&real_, &imag_}) {
    out.write(static_cast<int>(part->has_value()));
    if (*part) (*part)->save(out);
  }
}

PHASEROOTS_API ComplexSolution ComplexSolution::load(detail::panels::Reader& in) {
  const auto part = [&] { return in.whole(0, 1) == 1 ? std::optional(Solution::load(in)) : std::nullopt; };
  return ComplexSolution{part(), part()};
}

}  // namespace phaseroots
