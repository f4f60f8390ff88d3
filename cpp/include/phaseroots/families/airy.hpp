// Zeros of the Airy functions and their derivatives.
#pragma once

#include <cstdint>

#include "phaseroots/families/zeros.hpp"

namespace phaseroots {

enum class AiryKind : std::uint8_t { Ai, Bi };

/// The first `count` zeros of Ai or Bi, or of its derivative. They are negative, and start nearest 0.
class AiryZeros : public Zeros {
 public:
  explicit AiryZeros(Index count, AiryKind kind = AiryKind::Ai, bool derivative = false);
};

namespace detail::families {
/// Writes the first zeros and the slopes or values there, if they are so few as to need no table.
bool write_few_airy_zeros(Index count, AiryKind kind, bool derivative, double* roots, double* others);
}  // namespace detail::families

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/airy.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
