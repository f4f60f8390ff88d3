// Calls q and p on whole batches of panels, checks what they return, and fits it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/coefficient.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/panels/piecewise.hpp"

namespace phaseroots::detail::ode {

/// One of the two coefficients.
class Sampler {
 public:
  /// Features as wide as 1/200 of the interval hold at least one of this many evenly spaced points.
  static constexpr int scan_points = 256;

  /// `power` is 2 for q and 1 for p, which have the dimensions t^-2 and t^-1.
  Sampler(const char* name, int power, BatchFunction function, const Panel& whole)
      : name_(name), power_(power), function_(std::move(function)), whole_(whole) {
    if (!function_) return;
    scan_.resize(scan_points);
    const double first = std::nextafter(whole.lo, whole.hi);
    const double last = std::nextafter(whole.hi, whole.lo);
    for (int i = 0; i < scan_points; ++i) {
      scan_[i] = std::min(std::max(whole.lo + whole.width() * ((i + 0.5) / scan_points), first), last);
    }
    scan_values_ = (*this)(scan_);
    std::vector<double> sizes(scan_points);
    for (int i = 0; i < scan_points; ++i) {
      if (std::isnan(scan_values_[i])) reject_sample(scan_[i], scan_values_[i]);
      sizes[i] = std::min(std::abs(scan_values_[i]), greatest_sample);
    }
    std::nth_element(sizes.begin(), sizes.begin() + scan_points / 2, sizes.end());
    typical_ = sizes[scan_points / 2];
  }

  [[nodiscard]] bool given() const { return static_cast<bool>(function_); }
  [[nodiscard]] std::string name() const { return name_; }
  [[nodiscard]] int power() const { return power_; }
  /// The median size.
  [[nodiscard]] double typical() const { return typical_; }

  std::vector<double> operator()(const std::vector<double>& points) const {
    std::vector<double> values(points.size());
    if (function_) function_(points, values.data());
    return values;
  }

  [[noreturn]] void reject_sample(double t, double value) const {
    reject(name() + "(t)", (std::isnan(value) ? "nan" : to_text(value)) + " at t = " + to_text(t),
           std::isnan(value) ? "a number inside the interval"
                             : "finite and below 1e290 inside the interval, with poles only at its ends");
  }

  /// Whether the samples at the nodes are finite. Only on a panel at an end may they be infinite.
  [[nodiscard]] bool finite_on(const Panel& panel, int order, const double* points,
                               const double* samples) const {
    const bool at_end = panel.lo == whole_.lo || panel.hi == whole_.hi;
    bool finite = true;
    for (int j = 0; j < order; ++j) {
      if (std::abs(samples[j]) <= greatest_sample) continue;
      if (!at_end || std::isnan(samples[j]) || !panel.divisible()) reject_sample(points[j], samples[j]);
      finite = false;
    }
    return finite;
  }

  /// Holds a fit against the evenly spaced samples, where those are closer together than its nodes.
  void compare_with_scan(const Panel& panel, PanelFit& fit, int order) const {
    if (!function_ || 2 * panel.width() * scan_points < order * whole_.width()) return;
    const auto first = std::upper_bound(scan_.begin(), scan_.end(), panel.lo) - scan_.begin();
    const auto count = std::lower_bound(scan_.begin(), scan_.end(), panel.hi) - scan_.begin() - first;
    if (count <= 0) return;
    const Values x = panel.rough_local(ArrayView(scan_.data() + first, count));
    const Values miss = evaluate(fit.series(), x) - ArrayView(scan_values_.data() + first, count);
    fit.check(std::min(miss.abs().maxCoeff(), greatest_sample));
  }

  /// Splitting narrows a panel to a few doubles only at a jump or a pole. At a pole, the sizes on the panels
  /// dwarf those at a `distance` to either side.
  void reject_poles(const std::vector<Panel>& panels, const std::vector<double>& sizes,
                    const std::vector<double>& distances) const {
    // Over the distances used, |t|^-1/3 and all stronger poles grow by more than this.
    constexpr double pole_ratio = 64;
    if (panels.empty()) return;
    std::vector<double> points;
    for (std::size_t i = 0; i < panels.size(); ++i) {
      const double t = panels[i].middle();
      points.push_back(std::max(t - distances[i], whole_.lo + (t - whole_.lo) / 2));
      points.push_back(std::min(t + distances[i], whole_.hi - (whole_.hi - t) / 2));
    }
    const std::vector<double> values = (*this)(points);
    for (std::size_t i = 0; i < panels.size(); ++i) {
      if (sizes[i] <= pole_ratio * std::max(std::abs(values[2 * i]), std::abs(values[2 * i + 1]))) continue;
      throw std::invalid_argument(name() + " has a pole inside the interval, near t = " +
                                  to_text(panels[i].middle()) + "; poles are allowed only at its ends");
    }
  }

 private:
  const char* name_;
  int power_;
  BatchFunction function_;
  Panel whole_;
  std::vector<double> scan_;
  std::vector<double> scan_values_;
  double typical_ = 0;
};

/// q, then p.
template <class T>
using Pair = std::array<T, 2>;

/// The samples of one panel within a batch.
struct PanelSamples {
  const double* points;
  Pair<const double*> values;
};

}  // namespace phaseroots::detail::ode
