// The parts of a march that run Taylor steps, which are slow to compile.
#pragma once

#include "phaseroots/detail/classical/march.hpp"

namespace phaseroots::detail::classical {

PHASEROOTS_API std::vector<MarchedRoot> TaylorMarch::roots(const States& solution,
                                                           const std::vector<std::size_t>& steps) const {
  if (steps.empty()) return {};
  const int count = static_cast<int>(steps.size());
  Batch at_left;
  Batch at_right;
  for (int j = 0; j < count; ++j) {
    const std::size_t i = steps[j];
    // The series of the flux is scaled by half the step over σ.
    const double half = (mesh_[i + 1] - mesh_[i]).hi / 2;
    const double unit = kind_.of_flux ? half / equation_.sigma(mesh_[i].hi + half) : 1;
    at_left.set(j, unit * vanishing(solution[i]));
    at_right.set(j, unit * vanishing(solution[i + 1]));
  }
  at_left.pad(count);
  at_right.pad(count);
  const auto number = [&](int j) { return steps[j]; };
  Batch position;
  Batch other;
  steps_at(count, number)
      .find_roots(centre_states(solution, count, number), at_left, at_right, position, other);
  std::vector<MarchedRoot> found(count);
  for (int j = 0; j < count; ++j) found[j] = {position[j], other[j]};
  return found;
}

PHASEROOTS_API std::vector<StepSeries> TaylorMarch::series(const States& solution, std::size_t first,
                                                           std::size_t stop) const {
  std::vector<StepSeries> all(stop - first);
  for (std::size_t done = 0; done < all.size(); done += batch_size) {
    const int count = static_cast<int>(std::min<std::size_t>(all.size() - done, batch_size));
    const auto number = [&](int j) { return first + done + j; };
    steps_at(count, number).write_series(centre_states(solution, count, number), &all[done]);
  }
  return all;
}

PHASEROOTS_API void TaylorMarch::update_transfers() {
  across_.reserve(mesh_.size());
  to_left_.reserve(mesh_.size());
  while (across_.size() + 1 < mesh_.size()) {
    const std::size_t first = across_.size();
    const int count = static_cast<int>(std::min<std::size_t>(mesh_.size() - 1 - first, batch_size));
    Transfer<Batch> to_left;
    Transfer<Batch> across;
    steps_at(count, [first](int j) { return first + j; }).transfers(to_left, across);
    for (int j = 0; j < count; ++j) {
      to_left_.push_back(lane_of(to_left, j));
      across_.push_back(lane_of(across, j));
    }
  }
}

}  // namespace phaseroots::detail::classical
