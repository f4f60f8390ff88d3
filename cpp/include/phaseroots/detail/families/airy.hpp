// Zeros of the Airy functions and their derivatives.
#pragma once

#include "phaseroots/detail/families/zeros.hpp"

namespace phaseroots::detail::families {

/// w'' + x w = 0, where √π Ai(-x) has turn 0 and -√π Bi(-x) has turn ½ (DLMF 9.7.9-11).
inline ZeroTable airy_table(bool is_bi, bool derivative) {
  const ClassicalEquation equation = ClassicalEquation::airy();
  const DoubleDouble factor = 1.0 / sqrt(wide_pi());
  // A slope changes sign with the argument, and a value does not.
  return {ClassicalRoots(equation, {derivative, 0}, is_bi ? 0.5 : 0.0), derivative,
          is_bi == derivative ? -1.0 : 1.0, [factor](Batch& position, Batch& size, int count) {
            batch_affine(position, -1.0, 0.0, count, position);
            batch_affine(size, factor, 0.0, count, size);
          }};
}

}  // namespace phaseroots::detail::families
