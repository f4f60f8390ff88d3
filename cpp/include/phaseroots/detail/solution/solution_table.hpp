// What a Solution holds: a trajectory, read at many points at once.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/solution/panel_index.hpp"
#include "phaseroots/detail/solution/root_list.hpp"
#include "phaseroots/detail/table/lazy_slot.hpp"

namespace phaseroots::detail::solution {

[[noreturn]] inline void reject_overflow(const char* name, double t, const char* advice = "") {
  throw std::overflow_error(std::string(name) + " is too large for a double at t = " + to_text(t) + advice);
}

/// ln |y|, which is -∞ where y is 0.
inline double log_abs_of(double size, const DoubleDouble& log_scale, double t) {
  if (size == 0) return -infinity;
  const double result = log_scale.hi + (log_scale.lo + std::log(size));
  if (!(result < infinity)) reject_overflow("ln |y|", t);
  return result;
}

class SolutionTable {
 public:
  explicit SolutionTable(Trajectory trajectory)
      : path_(std::make_shared<const Trajectory>(std::move(trajectory))),
        length_(path_->whole().width()),
        index_(index_of(*path_)) {}

  [[nodiscard]] const Trajectory& path() const { return *path_; }

  [[nodiscard]] const RootList& root_list() const {
    return root_list_.get([&] { return RootList(path_); });
  }

  /// y, y' or the envelope: the last thing that the depth includes.
  void evaluate(Depth depth, const double* t, Index count, double* out, int threads) const {
    index_.for_each_batch(t, count, threads, [&](const PointBatch& batch) {
      Row result;
      if (const Segment* segment = segment_of(batch)) {
        std::visit([&](const auto& part) { this->scale(part, batch, depth, result); }, *segment);
      } else {
        std::fill_n(result.at, batch.count, 0.0);
      }
      if (needs_settling(batch, result)) {
        for (int j = 0; j < batch.count; ++j) result.at[j] = settled(depth, batch.points.at[j], result.at[j]);
      }
      batch.scatter(result, out);
    });
  }

  /// Calls use(position, t, sample) for each point. Past the segments no logarithm is known, so there it
  /// throws unless the sample is for the envelope, which is 0.
  template <class Use>
  void for_each_sample(Depth depth, const double* t, Index count, int threads, const Use& use) const {
    index_.for_each_batch(t, count, threads, [&](const PointBatch& batch) {
      const auto hand_on = [&](int j, const Sample& sample) {
        const double point = batch.points.at[j];
        if (point == path_->t0 && depth != Depth::envelope) {
          use(batch.position(j), point, Sample{path_->y0, path_->dy0, 0});
        } else {
          use(batch.position(j), point, sample);
        }
      };
      if (const Segment* segment = segment_of(batch)) {
        std::visit([&](const auto& part) { this->sample(part, batch, depth, hand_on); }, *segment);
      } else {
        if (depth != Depth::envelope) reject_unfollowed(batch.points.at[0]);
        for (int j = 0; j < batch.count; ++j) hand_on(j, Sample{0, 0, 0});
      }
    });
  }

 private:
  /// The segments are the panels from 1 on. Before and after them come the stretches where y is 0.
  static PanelIndex index_of(const Trajectory& path) {
    const Interval bounds = path.bounds();
    std::vector<double> ends;
    ends.reserve(path.segments.size() + 2);
    ends.push_back(std::nextafter(path.whole().lo, -infinity));
    for (const Segment& segment : path.segments) ends.push_back(double_below(frame_of(segment).end(1)));
    ends.back() = path.whole().hi;
    ends.push_back(bounds.hi);
    const Interval range{std::isinf(bounds.lo) ? -farthest_point : bounds.lo,
                         std::isinf(bounds.hi) ? farthest_point : bounds.hi};
    return {"t", range, std::move(ends)};
  }

  [[nodiscard]] const Segment* segment_of(const PointBatch& batch) const {
    return batch.panel >= 1 && batch.panel <= path_->segments.size() ? &path_->segments[batch.panel - 1]
                                                                     : nullptr;
  }

  template <class Part>
  void scale(const Part& part, const PointBatch& batch, Depth depth, Row& out) const {
    if constexpr (takes_batches<Part>) {
      Samples samples;
      part.sample(batch.points, batch.count, depth, length_, samples);
      const Row& row =
          depth == Depth::value ? samples.value : (depth == Depth::slope ? samples.slope : samples.envelope);
      scale_row(row, samples.log_scale, samples.one_scale, batch.count, out);
    } else {
      for (int j = 0; j < batch.count; ++j) {
        const Sample one = part.at(batch.points.at[j]);
        out.at[j] = depth == Depth::slope
                        ? one.dy()
                        : plain_times_exp(depth == Depth::value ? one.value : one.envelope, one.log_scale);
      }
    }
  }

  /// Whether a point is t0, or a result is not finite.
  [[nodiscard]] bool needs_settling(const PointBatch& batch, Row& result) const {
    bool plain = true;
    result.pad(batch.count);
    for_each_pack(batch.count, [&](auto lanes) PHASEROOTS_INLINED {
      plain = plain && all_less(-abs(batch.points.load(lanes) - path_->t0), 0.0) &&
              all_less(abs(result.load(lanes)), infinity);
    });
    return !plain;
  }

  /// The given values hold at t0 itself, and an infinity is an error.
  [[nodiscard]] double settled(Depth depth, double t, double computed) const {
    double result = computed;
    if (t == path_->t0) {
      result = depth == Depth::value ? path_->y0 : path_->dy0;
      if (depth == Depth::envelope) result = std::max(computed, std::abs(path_->y0));
    }
    if (std::isfinite(result)) return result;
    const Segment& outer = t == path_->whole().lo ? path_->segments.front() : path_->segments.back();
    const bool singular =
        (t == path_->whole().lo || t == path_->whole().hi) &&
        (std::holds_alternative<EndSegment>(outer) || std::holds_alternative<PowerSegment>(outer));
    reject_overflow(depth == Depth::value ? "y" : (depth == Depth::slope ? "y'" : "the envelope"), t,
                    singular
                        ? ", a singular end"
                        : "; read log_abs and log_derivative there, or give y0 at a t0 where y is large");
  }

  template <class Part, class Use>
  void sample(const Part& part, const PointBatch& batch, Depth depth, const Use& use) const {
    if constexpr (takes_batches<Part>) {
      Samples samples;
      part.sample(batch.points, batch.count, depth, length_, samples);
      for (int j = 0; j < batch.count; ++j) use(j, samples.at(j, depth));
    } else {
      for (int j = 0; j < batch.count; ++j) use(j, part.at(batch.points.at[j]));
    }
  }

  [[noreturn]] void reject_unfollowed(double t) const {
    reject("t", to_text(t),
           "in [" + to_text(path_->whole().lo) + ", " + to_text(path_->whole().hi) +
               "] for a logarithm, since y has underflowed beyond that and was not followed");
  }

  std::shared_ptr<const Trajectory> path_;
  double length_;
  PanelIndex index_;
  mutable LazySlot<RootList> root_list_;
};

}  // namespace phaseroots::detail::solution
