// A complex solution of a real equation y'' + p y' + q y = 0.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

/// What `solve` returns for complex initial values. It is read as a Solution is, but has no roots.
class ComplexSolution {
 public:
  /// From the real and the imaginary part, on one interval and with one t0. A part that is 0 is left out.
  ComplexSolution(std::optional<Solution> real, std::optional<Solution> imag);

  [[nodiscard]] Interval interval() const;
  [[nodiscard]] double t0() const;
  [[nodiscard]] std::complex<double> y0() const;
  [[nodiscard]] std::complex<double> dy0() const;

  std::complex<double> operator()(double t) const;
  [[nodiscard]] std::complex<double> derivative(double t) const;

  /// The greatest |y| over one local oscillation.
  [[nodiscard]] double envelope(double t) const;

  /// ln |y| and y'/y, also where y overflows or underflows.
  [[nodiscard]] double log_abs(double t) const;
  [[nodiscard]] std::complex<double> log_derivative(double t) const;

  /// The same at `count` points in any order, with the same bits. `threads = 0` follows OpenMP's setting.
  void operator()(const double* t, Index count, std::complex<double>* out, int threads = 0) const;
  void derivative(const double* t, Index count, std::complex<double>* out, int threads = 0) const;
  void envelope(const double* t, Index count, double* out, int threads = 0) const;
  void log_abs(const double* t, Index count, double* out, int threads = 0) const;
  void log_derivative(const double* t, Index count, std::complex<double>* out, int threads = 0) const;

  /// The larger of the estimates for the roots of the two parts.
  [[nodiscard]] double error_estimate() const;

  /// Why and where the answer is ill-conditioned, or nothing if it is not.
  [[nodiscard]] std::string warning() const;

  /// The phase functions of the equation, as Solution::phases gives them.
  [[nodiscard]] std::vector<PhaseFunction> phases(const std::function<void()>& poll = [] {}) const;

  /// Storage for the Python package.
  void save(detail::panels::Writer& out) const;
  static ComplexSolution load(detail::panels::Reader& in);

 private:
  [[nodiscard]] const Solution& either() const;
  [[nodiscard]] std::array<const detail::solution::SolutionTable*, 2> tables() const;

  std::optional<Solution> real_;
  std::optional<Solution> imag_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/solution/complex_solution.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
