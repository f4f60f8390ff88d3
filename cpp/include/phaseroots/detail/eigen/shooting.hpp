// Shoots the solutions that meet each boundary condition along a chain, and matches them at a joint.
//
// Let θ be the Prüfer angle of each, which counts its roots in units of π from its own end. Their sum Θ at
// any joint increases with λ, and eigenvalue k is where Θ = (k + 1) π. Its derivative is ∫ w y² for the
// function that has amplitude 1 at the joint. The joint matters only for speed: Θ is nearly linear where the
// eigenfunction is large, and a staircase where it is small.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "phaseroots/detail/eigen/chain.hpp"

namespace phaseroots::detail::eigen {

/// Θ = (index + 1) π + remainder, with |remainder| <= π/2.
struct TotalAngle {
  double index;
  double remainder;

  /// The number of eigenvalues below λ.
  [[nodiscard]] double count() const { return index + (remainder > 0 ? 1 : 0); }
  /// How far Θ is past that of eigenvalue k, which need not be whole.
  [[nodiscard]] double past(const DoubleDouble& k) const { return (index - k).hi * wide_pi().hi + remainder; }
};

/// What the function with amplitude 1 at a joint says of an eigenvalue near λ.
struct Rayleigh {
  double norm = 0;        // ∫ w y², which is dΘ/dλ
  double resolution = 0;  // how far one rounding of each coefficient moves the eigenvalue
  double error = 0;       // a bound on how far the errors of the tables and of the links do
  /// Whether the function is large wherever it can be, so that no other eigenvalue can hide close by.
  bool spread = true;
};

class Shots {
 public:
  /// A solution at a joint, with y >= 0.
  struct Joint {
    Cauchy at;
    double roots;  // passed since the start
    double twos;   // the binary logarithm of the factor that was taken out, besides the gains of barriers
  };

  Shots(const Chain& chain, const Poll& poll) : chain_(&chain), links_(&chain.links()) {
    for (const int side : {-1, 1}) {
      shoot(side);
      if (links_->size() > joints_per_poll) poll();
    }
    for (const Link& link : *links_) mean_rate_ += link.phase_rate;
  }

  /// Joint j is the left end of link j.
  [[nodiscard]] std::size_t joints() const { return links_->size() + 1; }
  /// The solution that starts on this side.
  [[nodiscard]] const Joint& from(int side, std::size_t joint) const { return joints_[side][joint]; }
  /// dΘ/dλ without its ripples and steps.
  [[nodiscard]] double mean_rate() const { return mean_rate_; }

  /// That of a wave beside the joint if there is one, and else of a slow link.
  [[nodiscard]] const PrueferScale& scale(std::size_t joint) const {
    const Link& left = (*links_)[joint == 0 ? 0 : joint - 1];
    const Link& right = (*links_)[std::min(joint, links_->size() - 1)];
    const bool take_left = joint == links_->size() ||
                           (joint > 0 && right.kind != Link::Kind::wave && left.kind != Link::Kind::barrier);
    return take_left ? left.scales[1] : right.scales[-1];
  }

  /// The binary logarithm of the product of the two amplitudes, but for a constant. Near an eigenvalue it is
  /// greatest where the eigenfunction is, even if rounding has swamped one of the shots somewhere else.
  [[nodiscard]] double height(std::size_t joint) const {
    const PrueferScale& there = scale(joint);
    const Joint& left = from(-1, joint);
    const Joint& right = from(1, joint);
    return left.twos + right.twos +
           binary_exponent(there.scaled(left.at).square() * there.scaled(right.at).square()) / 2;
  }

  /// The same for the product of the two values of Y. Where w / p tends to 0, Z is large beside a small y.
  [[nodiscard]] double value_height(std::size_t joint) const {
    const Joint& left = from(-1, joint);
    const Joint& right = from(1, joint);
    const double product = scale(joint).scaled(left.at).value * scale(joint).scaled(right.at).value;
    return product == 0 ? -infinity : left.twos + right.twos + binary_exponent(product);
  }

  [[nodiscard]] std::size_t best_joint() const {
    // Θ is smoothest beside a wave. Another joint is better only if it is this many bits higher.
    constexpr double wave_bonus = 3;
    std::size_t best = 0;
    double greatest = -infinity;
    for (std::size_t joint = 0; joint < joints(); ++joint) {
      const bool wave = joint < links_->size() && (*links_)[joint].kind == Link::Kind::wave;
      const double score = height(joint) + (wave ? wave_bonus : 0);
      if (score <= greatest) continue;
      greatest = score;
      best = joint;
    }
    return best;
  }

  [[nodiscard]] TotalAngle angle(std::size_t joint) const {
    const Cauchy left = scale(joint).scaled(from(-1, joint).at);
    const Cauchy right = scale(joint).scaled(from(1, joint).at);
    // The two angles are atan2(Y, Z) and atan2(Y, -Z), in [0, π). These are the sine and cosine of their sum.
    const double sine = left.flux * right.value - left.value * right.flux;
    const double cosine = -left.flux * right.flux - left.value * right.value;
    const double roots = from(-1, joint).roots + from(1, joint).roots;
    if (cosine <= 0) return {roots, std::atan2(-sine, std::abs(cosine))};
    return {roots + (left.flux > 0 ? -1 : 1), std::atan2(sine, cosine)};
  }

  [[nodiscard]] Rayleigh rayleigh(std::size_t joint) const {
    Rayleigh sums;
    for (const int side : {-1, 1}) add_side(side, joint, sums);
    sums.resolution = epsilon * (sums.resolution / sums.norm + least_share_of_box * chain_->box_level());
    sums.error = sums.error / sums.norm + coefficient_roundings * sums.resolution;
    return sums;
  }

 private:
  static constexpr std::size_t joints_per_poll = 1 << 14;
  /// An eigenvalue that is 0 with q = 0 is resolved to this share of one rounding of the next one.
  static constexpr double least_share_of_box = 0.125;
  /// The roundings of λ w - q, of r and of their products, and those of the Prüfer angle on a link.
  static constexpr double coefficient_roundings = 4;
  static constexpr double link_roundings = 4;
  /// The least squared amplitude of a function that counts as spread.
  static constexpr double least_spread = 1.0 / 64;

  void shoot(int side) {
    const std::size_t count = links_->size();
    std::vector<Joint>& joints = joints_[side];
    joints.resize(count + 1);
    Joint here{chain_->start(side), 0, 0};
    Cauchy low{0, 0};  // what rounding has left out of it
    const auto settle = [&](const PrueferScale& there) {
      const bool negative = here.at.value < 0 || (here.at.value == 0 && here.at.flux * side > 0);
      const Cauchy scaled = there.scaled(here.at);
      const double twos = binary_exponent(std::abs(scaled.value) + std::abs(scaled.flux));
      const double factor = (negative ? -1 : 1) * (twos == 0 ? 1 : power_of_two(-twos));
      here.at = {std::abs(here.at.value * factor), here.at.flux * factor};
      low = {low.value * factor, low.flux * factor};
      here.twos += twos;
      return negative;
    };
    settle((side < 0 ? links_->front() : links_->back()).scales[side]);
    for (std::size_t i = 0; i < count; ++i) {
      joints[side < 0 ? i : count - i] = here;
      const Link& link = (*links_)[side < 0 ? i : count - 1 - i];
      if (link.kind == Link::Kind::slow) {
        const Cauchy change = link.matrix(here.at, -side);
        const DoubleDouble value = two_sum(here.at.value, change.value + low.value);
        const DoubleDouble flux = two_sum(here.at.flux, change.flux + low.flux);
        here.at = {value.hi, flux.hi};
        low = {value.lo, flux.lo};
      } else {
        here.at = link.scales[-side].unscaled(link.matrix(link.scales[side].scaled(here.at), -side));
        low = {0, 0};
      }
      here.roots += link.turns + (settle(link.scales[-side]) ? 1 : 0);
    }
    joints[side < 0 ? count : 0] = here;
  }

  /// The square of the factor that gives a shot the amplitude 1 at a joint.
  [[nodiscard]] double unit_weight(int side, std::size_t joint) const {
    return 1 / scale(joint).scaled(from(side, joint).at).square();
  }

  /// Adds the links between a joint and one end, each weighted by its share of ∫ w y².
  void add_side(int side, std::size_t joint, Rayleigh& sums) const {
    const double size = std::abs(chain_->lambda());
    const std::size_t stop = side < 0 ? 0 : links_->size();
    const std::size_t meeting = joint;
    double weight = unit_weight(side, joint);
    bool faded = false;
    for (; joint != stop; joint += side) {
      const Link& link = (*links_)[side < 0 ? joint - 1 : joint];
      const Joint& inner = from(side, joint);
      const Joint& outer = from(side, joint + side);
      const double twos = outer.twos - inner.twos;
      double outer_weight = weight;
      if (twos != 0 || link.gain != 0) outer_weight *= std::exp(2 * (twos * wide_ln2().hi - link.gain));
      const Cauchy at_inner = link.scales[-side].scaled(inner.at);
      const Cauchy at_outer = link.scales[side].scaled(outer.at);
      const double share = weight * link.norm[-side](at_inner) + outer_weight * link.norm[side](at_outer);
      const double square = std::max(weight * at_inner.square(), outer_weight * at_outer.square());
      const double potential = std::max(std::abs(chain_->lambda() - link.least_excess),
                                        std::abs(chain_->lambda() - link.greatest_excess));
      sums.norm += share;
      sums.resolution += std::abs(share) * std::max(size, potential);
      sums.error +=
          std::abs(share) * (link.slab->potential_error + link.slab->relative_error * (size + potential));
      sums.error += link_roundings * epsilon * std::min(link.phase, greatest_slow_phase) * square;
      if (link.part.lo == link.slab->panel.lo) {
        const auto effect = [&](const Cauchy& at, double factor) {
          const std::array<double, 3>& jumps = link.slab->misplaced;
          return factor * (at.flux * jumps[0] * at.flux + at.value * (jumps[1] + size * jumps[2]) * at.value);
        };
        double moved = side < 0 ? effect(outer.at, outer_weight) : effect(inner.at, weight);
        // Where the shots meet at a high wall, the y of one of them is only rounding.
        if (side > 0 && joint == meeting)
          moved = std::min(moved, effect(from(-1, joint).at, unit_weight(-1, joint)));
        sums.error += moved;
      }
      if (faded && link.greatest_excess > 0) sums.spread = false;
      // In the middle of a barrier the function is small, whatever it is at the ends.
      faded = faded || link.gain > 0 || outer_weight * at_outer.square() < least_spread;
      weight = outer_weight;
    }
    if (!chain_->reaches(side)) return;
    const Boundary& boundary = chain_->medium().boundaries[side];
    const Cauchy& start = from(side, joint).at;
    sums.norm += weight * start.value * (start.value * boundary.mass);
    sums.error += (boundary.error + link_roundings * epsilon) * weight * std::abs(start.value * start.flux);
    if (faded && boundary.attractive) sums.spread = false;
  }

  const Chain* chain_;
  const std::vector<Link>* links_;
  Sides<std::vector<Joint>> joints_;
  double mean_rate_ = 0;
};

/// Both shots at one λ, matched at the best joint.
struct Trial {
  TotalAngle angle{};
  Rayleigh rayleigh;
  double mean_rate = 0;

  Trial(const Medium& medium, double lambda, const Poll& poll, const ChainOptions& options = {}) {
    const Chain chain(medium, lambda, poll, options);
    const Shots shots(chain, poll);
    const std::size_t joint = shots.best_joint();
    angle = shots.angle(joint);
    rayleigh = shots.rayleigh(joint);
    mean_rate = shots.mean_rate();
    if (std::isnan(angle.index + angle.remainder)) {
      throw ConvergenceError("at the level " + to_text(lambda) +
                             " the solutions leave the range of doubles; rescale x, p, q or w");
    }
  }
};

}  // namespace phaseroots::detail::eigen
