// The roots of a trajectory and the slopes there: the stored ones and those of the waves, laid end to end.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/solution/trajectory.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::solution {

struct RootList {
  std::shared_ptr<const Runs> roots;
  std::shared_ptr<const Runs> slopes;

  /// The runs keep the trajectory alive.
  explicit RootList(const std::shared_ptr<const Trajectory>& path) {
    std::vector<Run> root_runs;
    std::vector<Run> slope_runs;
    auto next = path->roots.begin();
    const auto store_through = [&](const DoubleDouble& place) {
      std::vector<double> points;
      std::vector<double> values;
      for (; next != path->roots.end() && !(place < next->place); ++next) {
        points.push_back(next->t);
        values.push_back(plain_times_exp(next->slope, next->log_scale));
      }
      if (points.empty()) return;
      root_runs.push_back(stored_run(std::move(points)));
      slope_runs.push_back(stored_run(std::move(values)));
    };
    for (const Segment& segment : path->segments) {
      const auto* wave = std::get_if<WaveSegment>(&segment);
      if (wave == nullptr || wave->root_count() == 0) continue;
      // No stored root lies inside a wave, so its middle parts them safely.
      store_through(wave->frame().place(0.0));
      WaveSegment::append_runs({path, wave}, path->t0, root_runs, slope_runs);
    }
    store_through(infinity);
    roots = joined_ascending(std::move(root_runs));
    slopes =
        joined(std::move(slope_runs), "; scale y0 and dy0 down, or give them where the solution is large");
  }
};

}  // namespace phaseroots::detail::solution
