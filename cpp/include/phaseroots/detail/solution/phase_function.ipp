// The definitions of ode/phase_function.hpp.
#pragma once

#include <utility>

#include "phaseroots/detail/solution/phase_table.hpp"
#include "phaseroots/ode/phase_function.hpp"

namespace phaseroots {

PHASEROOTS_API PhaseFunction::PhaseFunction(std::shared_ptr<const detail::solution::PhaseTable> table)
    : table_(std::move(table)) {}

PHASEROOTS_API Interval PhaseFunction::interval() const { return table_->interval(); }

PHASEROOTS_API double PhaseFunction::alpha(double t) const {
  alpha(&t, 1, &t);
  return t;
}

PHASEROOTS_API double PhaseFunction::alpha_prime(double t) const {
  alpha_prime(&t, 1, &t);
  return t;
}

PHASEROOTS_API double PhaseFunction::inverse(double phase) const {
  inverse(&phase, 1, &phase);
  return phase;
}

PHASEROOTS_API void PhaseFunction::alpha(const double* t, Index count, double* out, int threads) const {
  table_->alpha(t, count, out, threads);
}

PHASEROOTS_API void PhaseFunction::alpha_prime(const double* t, Index count, double* out, int threads) const {
  table_->alpha_prime(t, count, out, threads);
}

PHASEROOTS_API void PhaseFunction::inverse(const double* phases, Index count, double* out,
                                           int threads) const {
  table_->inverse(phases, count, out, threads);
}

PHASEROOTS_API int PhaseFunction::order() const { return table_->order(); }

PHASEROOTS_API const std::vector<double>& PhaseFunction::breakpoints() const { return table_->breakpoints(); }

PHASEROOTS_API const std::vector<double>& PhaseFunction::alpha_table() const {
  return table_->listing().alpha;
}

PHASEROOTS_API const std::vector<double>& PhaseFunction::alpha_prime_table() const {
  return table_->listing().alpha_prime;
}

PHASEROOTS_API const std::vector<double>& PhaseFunction::inverse_table() const {
  return table_->listing().inverse;
}

PHASEROOTS_API void PhaseFunction::save(detail::panels::Writer& out) const { table_->save(out); }

PHASEROOTS_API PhaseFunction PhaseFunction::load(detail::panels::Reader& in) {
  return PhaseFunction(detail::solution::PhaseTable::load(in));
}

}  // namespace phaseroots
