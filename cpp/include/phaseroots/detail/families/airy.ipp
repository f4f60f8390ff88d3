// The definitions of families/airy.hpp.
#pragma once

#include "phaseroots/detail/families/airy.hpp"
#include "phaseroots/families/airy.hpp"

namespace phaseroots {

PHASEROOTS_API AiryZeros::AiryZeros(Index count, AiryKind kind, bool derivative)
    : Zeros(detail::families::airy_table(kind == AiryKind::Bi, derivative), count) {}

PHASEROOTS_API bool detail::families::write_few_airy_zeros(Index count, AiryKind kind, bool derivative,
                                                           double* roots, double* others) {
  if (count > ClassicalRoots::low_frequency_roots) return false;
  const AiryRoots airy(kind == AiryKind::Bi, derivative);
  for (Index j = 0; j < count; ++j) {
    const MarchedRoot& root = airy.roots.first()[j];
    roots[j] = -root.position.hi;
    others[j] = airy.sign * (root.other * airy.factor).hi;
  }
  return true;
}

}  // namespace phaseroots
