// Sorts points by the panel that holds them, and hands them out in batches, on as many threads as pay.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/batches.hpp"
#include "phaseroots/detail/table/parallel.hpp"

namespace phaseroots::detail::solution {

using namespace panels;

/// The greatest double that does not exceed x.
inline double double_below(const DoubleDouble& x) {
  return x.lo < 0 ? std::nextafter(x.hi, -infinity) : x.hi;
}

/// Points of one panel, and their positions among those that were given.
struct PointBatch {
  Row points;
  std::size_t panel;
  int count;
  Index offset;
  const int* order;  // the positions less the offset, or null if they are 0, 1, 2, ...

  [[nodiscard]] Index position(int j) const { return offset + (order != nullptr ? order[j] : j); }

  void scatter(const Row& results, double* out) const {
    if (order == nullptr) {
      std::copy_n(results.at, count, out + offset);
    } else {
      for (int j = 0; j < count; ++j) out[offset + order[j]] = results.at[j];
    }
  }
};

class PanelIndex {
 public:
  /// `ends` holds the greatest double of each panel, ascending; a panel that has none repeats the one before.
  /// `name` is that of the points in messages.
  PanelIndex(const char* name, const Interval& range, std::vector<double> ends)
      : name_(name),
        range_(range),
        accepted_{range.lo - end_margin * std::abs(range.lo), range.hi + end_margin * std::abs(range.hi)},
        ends_(std::move(ends)) {}

  /// Calls body(batch) until each point has been in one. A point that misses the range only by rounding is
  /// moved to its end, and any other outside it throws std::invalid_argument.
  template <class Body>
  void for_each_batch(const double* points, Index count, int threads, const Body& body) const {
    share_out(points, count, threads, std::cref(body));
  }

 private:
  using Visitor = std::function<void(const PointBatch&)>;

  /// Four to eight ulp, which a few operations such as 0.1 * 3 stay within.
  static constexpr double end_margin = 4 * epsilon;
  /// A thread repays its share of the overhead on this many points.
  static constexpr Index point_grain = Index{1} << 12;
  /// Points are sorted a chunk at a time: enough to fill some batches on each panel, but within the cache if
  /// that can be.
  static constexpr Index points_per_panel = 4 * batch_size;
  static constexpr Index least_chunk = Index{1} << 11;
  static constexpr Index greatest_chunk = Index{1} << 18;
  /// With this many panels to a point, few share one, and sorting does not pay.
  static constexpr std::size_t sparse_ratio = 16;

  /// The memory that the chunks of one thread share.
  struct Scratch {
    std::vector<int> panels;
    std::vector<int> stops;
    std::vector<int> order;
  };

  void share_out(const double* points, Index count, int threads, const Visitor& visit) const {
    if (count < 0) reject("count", std::to_string(count), "at least 0");
    const Index chunk =
        std::clamp(points_per_panel * static_cast<Index>(ends_.size()), least_chunk, greatest_chunk);
    table::parallel_for(count, point_grain, threads, [&](Index begin, Index end) {
      Scratch scratch;
      for (Index first = begin; first < end; first += chunk) {
        group(points, first, static_cast<int>(std::min(chunk, end - first)), scratch, visit);
      }
    });
  }

  [[nodiscard]] double kept(double t) const { return std::min(std::max(t, range_.lo), range_.hi); }

  /// The panel of t among `size` from `first` on. No branch depends on t.
  [[nodiscard]] std::size_t find(double t, std::size_t first, std::size_t size) const {
    for (; size > 1; size -= size / 2) first += ends_[first + size / 2 - 1] < t ? size / 2 : 0;
    return first;
  }

  void group(const double* all, Index offset, int count, Scratch& scratch, const Visitor& visit) const {
    const double* const points = all + offset;
    const ArrayView view(points, count);
    const double least = view.minCoeff<Eigen::PropagateNaN>();
    const double greatest = view.maxCoeff();
    if (!(accepted_.lo <= least)) require_within(name_, least, range_);
    if (!(greatest <= accepted_.hi)) require_within(name_, greatest, range_);

    const bool inside = range_.lo <= least && greatest <= range_.hi;
    const auto hand_out = [&](std::size_t panel, int begin, int end, const int* order) {
      PointBatch batch;
      batch.panel = panel;
      for (; begin < end; begin += batch_size) {
        const int size = batch.count = std::min(end - begin, batch_size);
        batch.offset = order != nullptr ? offset : offset + begin;
        batch.order = order != nullptr ? order + begin : nullptr;
        if (order == nullptr) std::copy_n(points + begin, size, batch.points.at);
        for (int j = 0; order != nullptr && j < size; ++j) batch.points.at[j] = points[order[begin + j]];
        for (int j = 0; !inside && j < size; ++j) batch.points.at[j] = kept(batch.points.at[j]);
        batch.points.pad(size);
        visit(batch);
      }
    };

    const std::size_t first = find(kept(least), 0, ends_.size());
    const std::size_t size = count == 1 ? 1 : find(kept(greatest), first, ends_.size() - first) - first + 1;
    if (size == 1) return hand_out(first, 0, count, nullptr);
    if (size > sparse_ratio * count) {
      for (int i = 0; i < count; ++i) hand_out(find(kept(points[i]), first, size), i, i + 1, nullptr);
    } else if (std::is_sorted(points, points + count)) {
      for (int begin = 0, end = 0; begin < count; begin = end) {
        const std::size_t panel = find(kept(points[begin]), first, size);
        for (end = begin + 1; end < count && kept(points[end]) <= ends_[panel];) ++end;
        hand_out(panel, begin, end, nullptr);
      }
    } else {
      sort_by_panel(points, count, first, size, scratch);
      for (std::size_t k = 0; k < size; ++k) {
        hand_out(first + k, k > 0 ? scratch.stops[k - 1] : 0, scratch.stops[k], scratch.order.data());
      }
    }
  }

  /// A counting sort. The searches advance together, a step at a time, so that none waits for its last step.
  void sort_by_panel(const double* points, int count, std::size_t first, std::size_t size,
                     Scratch& scratch) const {
    scratch.panels.assign(count, 0);
    int* const panels = scratch.panels.data();
    for (std::size_t left = size; left > 1; left -= left / 2) {
      const int half = static_cast<int>(left / 2);
      const double* const ends = &ends_[first + half - 1];
      for (int i = 0; i < count; ++i) panels[i] += half * static_cast<int>(ends[panels[i]] < points[i]);
    }
    scratch.stops.assign(size + 1, 0);
    int* const stops = scratch.stops.data();
    for (int i = 0; i < count; ++i) ++stops[panels[i] + 1];
    std::partial_sum(stops, stops + size, stops);
    scratch.order.resize(count);
    for (int i = 0; i < count; ++i) scratch.order[stops[panels[i]]++] = i;
  }

  const char* name_;
  Interval range_;
  Interval accepted_;
  std::vector<double> ends_;
};

}  // namespace phaseroots::detail::solution
