// A solution like a power of the distance s from its frame's origin: y = ξ^r u(ξ), with ξ = s / radius.
//
// At a regular singular end it is the recessive solution, and u is its Frobenius series. Towards infinity u
// is a constant. u has no roots. An infinite r means that y has left the range of doubles for good.
#pragma once

#include <cmath>
#include <utility>

#include "phaseroots/detail/solution/end_segment.hpp"

namespace phaseroots::detail::solution {

class PowerSegment {
 public:
  /// The frame's direction points to the end of the interval, and the radius is its panel's other end.
  /// `terms` are the coefficients of the powers of ξ in u, and `normal` those in s² Q at a regular end.
  PowerSegment(Frame frame, double exponent, const Series& terms, const Series& normal = constant_series(0))
      : frame_(std::move(frame)),
        exponent_(exponent),
        terms_(terms),
        normal_(normal),
        log_radius_(log(DoubleDouble(std::abs(radius())))) {}

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    frame_.rescale(log_factor);
    terms_ *= sign;
  }

  /// The state at the radius, for a finite exponent.
  [[nodiscard]] State edge() const {
    const auto [value, slope] = sum(terms_, 1);
    return {value, (exponent_ * value + slope) / radius(), frame_.log_scale(0.0), 0};
  }

  /// s² Q at a distance s from the end, or 0 if the end is not regular.
  [[nodiscard]] double normal_form(double distance) const {
    return sum(normal_, distance / std::abs(radius())).first;
  }

  [[nodiscard]] Sample at(double t) const {
    const double offset = frame_.offset(t).hi;
    const auto [value, slope] = sum(terms_, offset / radius());
    Sample sample{value, slope / radius(), std::abs(value), frame_.log_scale(0.0)};
    if (exponent_ == 0) return sample;
    if (offset == 0 || std::isinf(exponent_)) {
      const bool outward = std::abs(panel().end(frame_.direction())) > std::abs(radius());
      const bool vanishes = (exponent_ > 0) != outward;
      sample.log_scale = vanishes ? -infinity : infinity;
      const double factor = std::isinf(exponent_) ? std::copysign(1.0, exponent_) : exponent_;
      set_end_slope(sample, factor * value / radius(), outward ? -exponent_ : exponent_,
                    frame_.log_scale(0.0));
      return sample;
    }
    const DoubleDouble logarithm = log(DoubleDouble(std::abs(offset))) - log_radius_;
    sample.log_scale = sample.log_scale + logarithm * exponent_;
    sample.slope += exponent_ * value / offset;
    if (std::isfinite(sample.slope)) return sample;
    sample.slope = exponent_ * value / radius();
    sample.slope_shift = -logarithm.hi;
    return sample;
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(exponent_, terms_, normal_);
  }

  static PowerSegment load(Reader& in) {
    PowerSegment segment{Frame::load(in), in.extended(), in.series(), in.series()};
    Reader::require(segment.radius() != 0, "a power has no radius");
    return segment;
  }

 private:
  /// With the sign of t - origin.
  [[nodiscard]] double radius() const { return panel().end(-frame_.direction()); }

  /// A power series in ξ, and its derivative.
  static std::pair<double, double> sum(const CompactSeries& terms, double xi) {
    double value = terms[terms.size() - 1];
    double slope = 0;
    for (Eigen::Index k = terms.size() - 2; k >= 0; --k) {
      slope = slope * xi + value;
      value = value * xi + terms[k];
    }
    return {value, slope};
  }

  Frame frame_;
  double exponent_;
  CompactSeries terms_;
  CompactSeries normal_;
  DoubleDouble log_radius_;
};

}  // namespace phaseroots::detail::solution
