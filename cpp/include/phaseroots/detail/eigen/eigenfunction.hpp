// An eigenfunction as the segments of a Solution: both shots once more, along the links of the eigenvalue's
// chain, scaled to meet where the function is large.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/search.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::eigen {

using solution::Trajectory;

/// The part of an eigenfunction between one end and a joint, positive beside that end.
class HalfFunction {
 public:
  HalfFunction(const Chain& chain, int side, std::size_t joint, double lambda_error, const Poll& poll)
      : chain_(&chain), side_(side), lambda_error_(lambda_error) {
    const std::vector<Link>& links = chain.links();
    const Link& first = side < 0 ? links.front() : links.back();
    const Cauchy start = chain.start(side);
    const double sign = start.value < 0 || (start.value == 0 && start.flux * side > 0) ? -1 : 1;
    inverse_p_ = inverse_p(first, side);
    state_ = {sign * start.value, sign * start.flux * inverse_p_, {}, 0};
    state_.normalize(first.part.half());
    start_scale_ = state_.log_scale.hi;
    path_.resolution = {slab_order, tolerance};
    const Boundary& boundary = chain.medium().boundaries[side];
    const bool powers = chain.reaches(side) && boundary.kind == Boundary::Kind::power;
    if (powers && std::isfinite(boundary.end)) add_sliver(first, boundary);
    cut_off_ = !chain.reaches(side) || boundary.kind == Boundary::Kind::barrier;

    double decay = 0;
    const std::size_t count = side < 0 ? joint : links.size() - joint;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % links_per_poll == links_per_poll - 1) poll();
      const Link& link = links[side < 0 ? i : links.size() - 1 - i];
      if (decay < eigenvalue_depth) spoilt_ = path_.segments.size();
      const double entry = inverse_p(link, side);
      state_.slope *= entry / inverse_p_;
      state_.wronskian_error *= entry / inverse_p_;
      cross(link);
      inverse_p_ = inverse_p(link, -side);
      decay += link.kind == Link::Kind::slow ? least_decay(link) : link.gain;
    }
    if (decay >= eigenvalue_depth) ++spoilt_;
  }

  [[nodiscard]] bool ends_positive() const { return state_.value > 0; }
  [[nodiscard]] double root_count() const { return wave_roots_ + static_cast<double>(path_.roots.size()); }

  /// The half, with this sign and this amplitude in a scaling at the joint.
  Trajectory scaled_to(const PrueferScale& scale, double sign, double amplitude) && {
    // Below the least double, with room for the growth from y = 0 to its envelope.
    constexpr double vanished = -760;
    const double size = std::sqrt(scale.scaled({state_.value, state_.slope / inverse_p_}).square());
    const DoubleDouble log_factor = log(DoubleDouble(amplitude) / size) - state_.log_scale;
    // A barrier is cut off with y = 0, which spoils y for some way in. That is harmless where y has
    // underflowed. Elsewhere the function has to end sooner than the interval.
    const bool underflows = cut_off_ && start_scale_ + log_factor.hi < vanished;
    if (cut_off_ && !underflows) {
      const auto dropped = static_cast<std::ptrdiff_t>(std::min(spoilt_, path_.segments.size() - 1));
      path_.segments.erase(path_.segments.begin(), path_.segments.begin() + dropped);
    }
    if (side_ > 0) {
      std::reverse(path_.segments.begin(), path_.segments.end());
      std::reverse(path_.roots.begin(), path_.roots.end());
    }
    path_.rescale(sign, log_factor);
    const double end = chain_->medium().boundaries[side_].end;
    if (underflows)
      path_.interval = side_ < 0 ? Interval{end, path_.whole().hi} : Interval{path_.whole().lo, end};
    return std::move(path_);
  }

 private:
  static constexpr double tolerance = 1e-15;
  /// The logarithm of the scale, a double-double, keeps all the digits of y up to here.
  static constexpr double greatest_gain = 1e12;
  static constexpr std::size_t links_per_poll = 1024;
  /// A slow link is halved at most this often when y needs more terms than a series has.
  static constexpr int most_halvings = 3;

  static double inverse_p(const Link& link, int side) {
    const Slab& slab = *link.slab;
    return evaluate(slab.r, slab.panel.rough_local(link.part.end(side)));
  }

  [[nodiscard]] solution::Frame frame(const Link& link, const Panel& part,
                                      const Series& damping = constant_series(0)) const {
    return {part, -side_, damping, state_.log_scale, link.slab->origin};
  }

  void add_sliver(const Link& first, const Boundary& boundary) {
    const double edge = first.part.end(side_);
    const double end = boundary.end - first.slab->origin;
    const Panel sliver{std::min(edge, end), std::max(edge, end)};
    const auto [lower, upper] = boundary.exponents;
    const solution::Frame outwards(sliver, side_, constant_series(0), state_.log_scale, first.slab->origin);
    const double excess = lower == upper ? 0 : -side_ * state_.slope * sliver.width();
    path_.segments.emplace_back(solution::EndSegment(outwards, {lower, upper, 0, 0}, state_.value, excess));
  }

  void cross(const Link& link) {
    if (link.kind == Link::Kind::slow) return cross_slowly(link, link.part, most_halvings);
    Panel part = link.part;
    // Only the last e-foldings of a vast barrier are above underflow, and they need a short segment.
    while (link.gain * (part.width() / link.part.width()) > greatest_gain && part.divisible()) {
      cross_fast(link, part.part(side_));
      part = part.part(-side_);
      forget_scale();
    }
    cross_fast(link, part);
    forget_scale();
  }

  /// Makes a vast scale that of what lies behind, where its rounding is harmless.
  void forget_scale() {
    if (std::abs(state_.log_scale.hi) <= greatest_gain) return;
    path_.rescale(1, -state_.log_scale);
    start_scale_ -= state_.log_scale.hi;
    state_.log_scale = 0.0;
  }

  void cross_fast(const Link& link, const Panel& part) {
    state_.normalize(part.half());
    const std::optional<Modes> found =
        fast_modes(*link.slab, part, chain_->lambda(), least_link_rate(*link.slab));
    if (!found)
      throw ConvergenceError("cannot follow an eigenfunction near x = " +
                             to_text(link.slab->origin + part.lo));
    const Modes& modes = *found;
    const double least = modes.rate_values.minCoeff();
    const double error = modes.error + lambda_error_ * modes.density.maxCoeff() / (2 * least);
    if (modes.wave) {
      solution::WaveSegment wave(frame(link, part, modes.damping), modes.rate, -2 * modes.drift);
      const solution::Crossing crossing = wave.cross(state_, error);
      wave_roots_ += wave.root_count();
      return record(std::move(wave), crossing);
    }
    const Series mean = add(modes.drift, -0.5, modes.damping);
    solution::BarrierSegment barrier(frame(link, part), add(mean, -side_, modes.rate),
                                     add(mean, side_, modes.rate));
    const solution::Crossing crossing = barrier.cross(state_, error / least);
    record(std::move(barrier), crossing);
  }

  void cross_slowly(const Link& link, const Panel& part, int halvings) {  // NOLINT(misc-no-recursion)
    const ChebyshevGrid& grid = slab_grid();
    const auto fitted = [&](const Values& values) {
      return chopped(grid.series(values), epsilon / 8 * values.abs().maxCoeff());
    };
    const LocalEquation local(*link.slab, part, chain_->lambda());
    solution::SlowForm form{fitted(local.stiffness), fitted(local.damping)};
    form.stiffness_noise = lambda_error_ * local.density.maxCoeff();
    form.drag_noise = 4 * epsilon * bound(form.drag);
    state_.normalize(part.half());
    const LocalSolution y =
        Collocation(grid, form.stiffness, form.drag, -side_).solve(state_.value, state_.slope * part.half());
    const double allowed = (16 * tolerance * bound(form.stiffness) + form.stiffness_noise) * bound(y.value) +
                           16 * tolerance * bound(form.drag) * bound(y.slope);
    if (y.error > allowed && halvings > 0 && part.divisible()) {
      for (const int half : {side_, -side_}) cross_slowly(link, part.part(half), halvings - 1);
      return;
    }
    solution::SlowSegment slow(frame(link, part), fitted(local.normal), form.drag, y.value, y.slope);
    const solution::Crossing crossing = slow.cross(state_, form, y.error, grid);
    record(std::move(slow), crossing);
  }

  void record(solution::Segment segment, const solution::Crossing& crossing) {
    state_ = crossing.exit;
    path_.error_estimate = std::max(path_.error_estimate, crossing.wave_error);
    for (const solution::Root& root : crossing.roots) {
      path_.roots.push_back(root);
      path_.error_estimate = std::max(path_.error_estimate, root.error);
    }
    path_.segments.push_back(std::move(segment));
  }

  const Chain* chain_;
  int side_;
  double lambda_error_;
  Trajectory path_;
  solution::State state_{};
  double inverse_p_ = 1;
  double wave_roots_ = 0;
  double start_scale_ = 0;
  bool cut_off_ = false;
  std::size_t spoilt_ = 0;  // how many segments a cut spoils
};

/// The link on which the eigenfunction is largest.
struct Peak {
  std::size_t link = 0;
  double height = -infinity;

  Peak(const Chain& chain, const Shots& shots) {
    // On a link that turns by this much, y is somewhere nearly as large as its amplitude.
    constexpr double least_turn = 0.5;
    for (std::size_t i = 0; i < chain.links().size(); ++i) {
      const Link& here = chain.links()[i];
      const bool turns = here.least_excess >= 0 && here.phase > least_turn;
      const double score = turns ? std::min(shots.height(i), shots.height(i + 1))
                                 : std::max(shots.value_height(i), shots.value_height(i + 1));
      if (score < height || (score == height && !turns)) continue;
      link = i;
      height = score;
    }
  }
};

/// An inner joint at which the eigenfunction is large and far from a root, so that both halves count their
/// roots alike. Of those, the one that shares the roots most evenly, since their errors grow from each end.
inline std::optional<std::size_t> meeting_joint(const Shots& shots, double highest) {
  // In bits of the squared amplitude, and as the squared sine of the Prüfer angle.
  constexpr double allowed_drop = 4;
  constexpr double least_sine = 0.01;
  std::optional<std::size_t> best;
  double least_imbalance = infinity;
  for (std::size_t joint = 1; joint + 1 < shots.joints(); ++joint) {
    const auto clear = [&](int side) {
      const Cauchy at = shots.scale(joint).scaled(shots.from(side, joint).at);
      return at.value * at.value >= least_sine * at.square();
    };
    const double drop = highest - shots.height(joint);
    const double imbalance = std::abs(shots.from(-1, joint).roots - shots.from(1, joint).roots) + drop;
    if (drop > allowed_drop || imbalance >= least_imbalance || !clear(-1) || !clear(1)) continue;
    least_imbalance = imbalance;
    best = joint;
  }
  return best;
}

/// Why eigenfunction k cannot be told from a neighbour, or nothing.
inline std::string crowding(const Medium& medium, double k, const Eigenvalue& eigenvalue, double mean_rate,
                            const Poll& poll) {
  // An error δ of the eigenvalue mixes in δ / gap of the neighbour's function. That is worth a warning from
  // this share on, if the gap is this much less than the mean one: at a high index all have such an error.
  constexpr double harmful_mixing = 1e-9;
  constexpr double unusual_gap = 1e-5;
  const double usual = wide_pi().hi / mean_rate;
  const double reach =
      std::max(std::min(eigenvalue.error / harmful_mixing, unusual_gap * usual), 4 * eigenvalue.error);
  const auto count = [&](double level) {
    return Trial(medium, std::clamp(level, medium.bottom, medium.ceiling), poll).angle.count();
  };
  if (count(eigenvalue.value - reach) >= k && count(eigenvalue.value + reach) <= k + 1) return {};
  return "another eigenvalue lies within " + to_text(reach) + " of " + to_text(eigenvalue.value) +
         ", so rounding mixes their eigenfunctions. If the problem is symmetric, solve it on half of the "
         "interval with the conditions \"dirichlet\" and \"neumann\" at the centre";
}

/// Eigenfunction k with ∫ w y² = norm, positive beside the left end.
inline Trajectory eigenfunction(const Medium& medium, Index index, const Eigenvalue& eigenvalue, double norm,
                                const Poll& poll) {
  constexpr int most_cuts = 4;
  const auto k = static_cast<double>(index);
  ChainOptions options{underflow_depth, epsilon};
  double radian = 0;
  for (int attempt = 0; attempt <= most_cuts; ++attempt) {
    const Chain chain(medium, eigenvalue.value, poll, options);
    const Shots shots(chain, poll);
    const Peak peak(chain, shots);
    if (const std::optional<std::size_t> joint = meeting_joint(shots, peak.height)) {
      HalfFunction left(chain, -1, *joint, eigenvalue.error, poll);
      HalfFunction right(chain, 1, *joint, eigenvalue.error, poll);
      std::string caution = crowding(medium, k, eigenvalue, shots.mean_rate(), poll);
      if (caution.empty() && left.root_count() + right.root_count() != k) break;
      const double amplitude = std::sqrt(norm / shots.rayleigh(*joint).norm);
      const double sign = left.ends_positive() == right.ends_positive() ? 1 : -1;
      Trajectory first = std::move(left).scaled_to(shots.scale(*joint), 1, amplitude);
      const double meeting = first.whole().hi;
      Trajectory whole = Trajectory::join(std::move(first),
                                          std::move(right).scaled_to(shots.scale(*joint), sign, amplitude));
      whole.set_anchor(meeting);
      whole.caution = std::move(caution);
      if (!whole.caution.empty()) whole.error_estimate = whole.whole().width();
      return whole;
    }
    // Make a joint in the middle of a link, and move it by a radian for each time that it fell on a root. A
    // barrier is high only next to one end.
    if (attempt == 0) {
      const bool last = shots.value_height(peak.link + 1) > shots.value_height(peak.link);
      const Link& link = chain.links()[peak.link];
      const double step = (last ? -1 : 1) * link.part.width() / std::max(link.phase, 4.0 * most_cuts);
      const bool barrier = link.greatest_excess < 0;
      options.cut_slab = link.slab;
      radian = barrier ? step / most_cuts : step;
      options.cut = barrier ? link.part.end(last ? 1 : -1) : link.part.middle() - radian;
    }
    options.cut += radian;
  }
  throw ConvergenceError(
      "eigenfunction " + std::to_string(index) +
      " oscillates so fast, or lies so near another, that rounding spoils the count of its roots");
}

}  // namespace phaseroots::detail::eigen
