// The definitions of families/airy.hpp.
#pragma once

#include "phaseroots/detail/families/airy.hpp"
#include "phaseroots/families/airy.hpp"

namespace phaseroots {

PHASEROOTS_API AiryZeros::AiryZeros(Index count, AiryKind kind, bool derivative)
    : Zeros(detail::families::airy_table(kind == AiryKind::Bi, derivative), count) {}

}  // namespace phaseroots
