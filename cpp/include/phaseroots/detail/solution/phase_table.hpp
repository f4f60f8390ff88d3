// A phase function α on adjacent panels, its derivative and its inverse.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/solution/panel_index.hpp"
#include "phaseroots/detail/table/lazy_slot.hpp"

namespace phaseroots::detail::solution {

/// What a PhaseFunction holds. All that takes an integral is made when it is first needed.
class PhaseTable {
 public:
  /// α, α' and the inverse at the Chebyshev points of each panel, ends included, panel after panel.
  struct Listing {
    std::vector<double> alpha;
    std::vector<double> alpha_prime;
    std::vector<double> inverse;
  };

  /// The frequencies are in the variables of the panels that the ascending breakpoints make.
  PhaseTable(std::vector<double> breakpoints, std::vector<CompactSeries> frequencies, int order)
      : order_(order), breakpoints_(std::move(breakpoints)), frequencies_(std::move(frequencies)) {}

  [[nodiscard]] Interval interval() const { return {breakpoints_.front(), breakpoints_.back()}; }

  /// The number of points on a panel.
  [[nodiscard]] int order() const { return order_; }

  /// The ends of the panels.
  [[nodiscard]] const std::vector<double>& breakpoints() const { return breakpoints_; }

  /// α at the right end.
  [[nodiscard]] double total() const { return integrals().offsets.back().hi; }

  void alpha(const double* t, Index count, double* out, int threads) const {
    const Integrals& tables = integrals();
    tables.by_point.for_each_batch(t, count, threads, [&](const PointBatch& batch) {
      Row result;
      tables.alpha(batch.panel, locate(batch), result);
      for (int j = 0; j < batch.count; ++j) {
        if (batch.points.at[j] == breakpoints_.back()) result.at[j] = tables.offsets.back().hi;
      }
      batch.scatter(result, out);
    });
  }

  void alpha_prime(const double* t, Index count, double* out, int threads) const {
    integrals().by_point.for_each_batch(t, count, threads, [&](const PointBatch& batch) {
      Row result;
      frequency(batch.panel, locate(batch), result);
      batch.scatter(result, out);
    });
  }

  /// The t at which α has these values.
  void inverse(const double* phases, Index count, double* out, int threads) const {
    const Integrals& tables = integrals();
    tables.by_phase.for_each_batch(phases, count, threads, [&](const PointBatch& batch) {
      Batch gained;
      for_each_pack(batch.count, [&](auto lanes) PHASEROOTS_INLINED {
        lanes.store(gained, batch.points.load(lanes) - lanes(tables.offsets[batch.panel]));
      });
      Row result;
      invert(batch.panel, gained, batch.count, result);
      for (int j = 0; j < batch.count; ++j) {
        if (batch.points.at[j] == tables.offsets.back().hi) result.at[j] = breakpoints_.back();
      }
      batch.scatter(result, out);
    });
  }

  [[nodiscard]] const Listing& listing() const {
    return listing_.get([&] { return list(); });
  }

  /// Storage for the Python package.
  void save(Writer& out) const {
    out.write(order_, frequencies_.size());
    for (std::size_t i = 0; i < frequencies_.size(); ++i) out.write(panel(i), frequencies_[i]);
  }

  static std::shared_ptr<const PhaseTable> load(Reader& in) {
    const int order = in.whole(least_order, greatest_order);
    std::vector<double> breakpoints;
    std::vector<CompactSeries> frequencies;
    for (int left = in.count(1); left > 0; --left) {
      const Panel part = in.panel();
      if (breakpoints.empty()) breakpoints.push_back(part.lo);
      Reader::require(breakpoints.back() == part.lo, "panels are not adjacent");
      breakpoints.push_back(part.hi);
      frequencies.emplace_back(in.positive_series());
    }
    return std::make_shared<const PhaseTable>(std::move(breakpoints), std::move(frequencies), order);
  }

 private:
  struct Integrals {
    std::vector<Antiderivative> increments;
    std::vector<DoubleDouble> offsets;  // α at the breakpoints
    PanelIndex by_point;
    PanelIndex by_phase;

    void alpha(std::size_t i, const LocalPoints& points, Row& out) const {
      Batch gained;
      increments[i].roughly(points, gained);
      for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
        out.store(lanes, clamped((lanes(offsets[i]) + lanes(gained)).hi, offsets[i].hi, offsets[i + 1].hi));
      });
    }
  };

  [[nodiscard]] Panel panel(std::size_t i) const { return {breakpoints_[i], breakpoints_[i + 1]}; }

  [[nodiscard]] DoubleDouble width(std::size_t i) const { return two_sum(panel(i).hi, -panel(i).lo); }

  [[nodiscard]] LocalPoints locate(const PointBatch& batch) const {
    return {batch.points, batch.count, -1, panel(batch.panel).lo, width(batch.panel)};
  }

  void frequency(std::size_t i, const LocalPoints& points, Row& out) const {
    evaluate(frequencies_[i], points, out);
    const double half = panel(i).half();
    for (int j = 0; j < points.count; ++j) out.at[j] /= half;
  }

  /// The points of a panel at which α has gained these amounts on it.
  void invert(std::size_t i, const Batch& gained, int count, Row& out) const {
    LocalPoints points;
    integrals().increments[i].inverse(gained, count, false, points);
    batch_affine(points.distance, scaled(width(i), 0.5), panel(i).lo, count, points.x);
    for (int j = 0; j < count; ++j) out.at[j] = std::clamp(points.x.hi[j], panel(i).lo, panel(i).hi);
  }

  [[nodiscard]] const Integrals& integrals() const {
    return integrals_.get([&] { return integrate(); });
  }

  [[nodiscard]] Integrals integrate() const {
    std::vector<Antiderivative> increments;
    std::vector<DoubleDouble> offsets(1);
    std::vector<double> last_phases;
    for (const CompactSeries& frequency : frequencies_) {
      offsets.push_back(offsets.back() + increments.emplace_back(frequency, -1).total());
      last_phases.push_back(double_below(offsets.back()));
    }
    PanelIndex by_point("t", interval(), {breakpoints_.begin() + 1, breakpoints_.end()});
    PanelIndex by_phase("phase", {0, offsets.back().hi}, std::move(last_phases));
    return {std::move(increments), std::move(offsets), std::move(by_point), std::move(by_phase)};
  }

  [[nodiscard]] Listing list() const {
    const Integrals& tables = integrals();
    const std::vector<double> blank(frequencies_.size() * order_);
    Listing result{blank, blank, blank};
    for (int first = 0; first < order_; first += batch_size) {
      LocalPoints points;
      points.count = std::min(order_ - first, batch_size);
      for (int j = 0; j < batch_size; ++j) {
        points.x.set(j, -cos_pi(std::min(first + j, order_ - 1), order_ - 1).hi);
        points.distance.set(j, points.x[j] + 1.0);
      }
      for (std::size_t i = 0; i < frequencies_.size(); ++i) {
        Row row;
        const auto keep = [&](std::vector<double>& list) {
          std::copy_n(row.at, points.count, &list[i * order_ + first]);
        };
        tables.alpha(i, points, row);
        keep(result.alpha);
        frequency(i, points, row);
        keep(result.alpha_prime);
        Batch gained;
        batch_affine(points.distance, scaled(tables.increments[i].total(), 0.5), 0.0, points.count, gained);
        invert(i, gained, points.count, row);
        keep(result.inverse);
      }
    }
    for (std::size_t i = 1; i < breakpoints_.size(); ++i) {
      result.alpha[i * order_ - 1] = tables.offsets[i].hi;
      result.inverse[i * order_ - 1] = breakpoints_[i];
    }
    return result;
  }

  int order_;
  std::vector<double> breakpoints_;
  std::vector<CompactSeries> frequencies_;
  mutable table::LazySlot<Integrals> integrals_;
  mutable table::LazySlot<Listing> listing_;
};

}  // namespace phaseroots::detail::solution
