// Zeros of the Airy functions and their derivatives.
#pragma once

#include "phaseroots/detail/families/zeros.hpp"

namespace phaseroots::detail::families {

/// Ai or Bi as a solution of w'' + x w = 0, where √π Ai(-x) has turn 0 and -√π Bi(-x) has turn ½
/// (DLMF 9.7.9-11).
struct AiryRoots {
  ClassicalRoots roots;
  double sign;  // of the slope or value over the solution's: a slope changes sign with the argument
  DoubleDouble factor = 1.0 / sqrt(wide_pi());

  AiryRoots(bool is_bi, bool derivative)
      : roots(ClassicalEquation::airy(), {derivative, 0}, is_bi ? 0.5 : 0.0),
        sign(is_bi == derivative ? -1 : 1) {}
};

inline ZeroTable airy_table(bool is_bi, bool derivative) {
  AiryRoots airy(is_bi, derivative);
  const auto fill = [factor = airy.factor](Batch& position, Batch& size, int count) {
    batch_affine(position, -1.0, 0.0, count, position);
    batch_affine(size, factor, 0.0, count, size);
  };
  ZeroTable zeros = classical_zeros(std::move(airy.roots), derivative, airy.sign, fill);
  zeros.ascending = false;
  return zeros;
}

}  // namespace phaseroots::detail::families
