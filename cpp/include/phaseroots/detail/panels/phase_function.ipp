// The definitions of ode/phase_function.hpp.
#pragma once

#include "phaseroots/detail/panels/phase_table.hpp"
#include "phaseroots/ode/phase_function.hpp"

namespace phaseroots {

PHASEROOTS_API PhaseFunction::PhaseFunction(detail::panels::PhaseTable table)
    : table_(std::make_shared<const detail::panels::PhaseTable>(std::move(table))) {}

PHASEROOTS_API Interval PhaseFunction::interval() const { return table_->interval(); }

PHASEROOTS_API double PhaseFunction::alpha(double t) const { return table_->alpha(t); }

PHASEROOTS_API double PhaseFunction::alpha_prime(double t) const { return table_->alpha_prime(t); }

PHASEROOTS_API double PhaseFunction::inverse(double phase) const { return table_->inverse(phase); }

PHASEROOTS_API int PhaseFunction::order() const { return table_->order(); }

PHASEROOTS_API const std::vector<double>& PhaseFunction::breakpoints() const { return table_->breakpoints(); }

PHASEROOTS_API const std::vector<double>& PhaseFunction::alpha_table() const { return table_->alpha_table(); }

PHASEROOTS_API const std::vector<double>& PhaseFunction::alpha_prime_table() const {
  return table_->alpha_prime_table();
}

PHASEROOTS_API const std::vector<double>& PhaseFunction::inverse_table() const {
  return table_->inverse_table();
}

PHASEROOTS_API void PhaseFunction::save(detail::panels::Writer& out) const { table_->save(out); }

PHASEROOTS_API PhaseFunction PhaseFunction::load(detail::panels::Reader& in) {
  return PhaseFunction(detail::panels::PhaseTable::load(in));
}

}  // namespace phaseroots
