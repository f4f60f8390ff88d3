// The exact zeros are from Arb and mpmath.
#include <doctest/doctest.h>

#include "phaseroots/detail/classical/phase.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::classical {
namespace {

using testing::relative_error;

/// The position at which the phase is π · turns.
DoubleDouble position_at(const ClassicalEquation& equation, const RootKind& kind, double turns) {
  Batch batch{};
  batch.set(0, turns);
  batch.pad(1);
  Batch position{};
  Batch square{};
  ClassicalPhase(equation, kind).invert(batch, 1, position, square);
  return position[0];
}

}  // namespace

TEST_CASE("the phase gives zeros well past double precision, from the least phase in use") {
  const ClassicalEquation airy = ClassicalEquation::airy();
  CHECK(relative_error(position_at(airy, {}, 8.75), {11.936015563236262, 1.7909689918903845e-16}) < 1e-19);
  CHECK(relative_error(position_at(airy, {true, 0}, 9.25), {12.384788371845747, -1.0896985265850042e-16}) <
        1e-19);
  CHECK(relative_error(position_at(airy, {}, 1e6 - 0.25), {28107.83197937958, 1.7344419121859053e-12}) <
        1e-27);
  // Bessel's equation of order 3, in x² / 4.
  const ClassicalEquation bessel = ClassicalEquation::bessel(3.0);
  CHECK(relative_error(position_at(bessel, {}, 8.75), {257.0386899722399, 2.138796001865351e-14}) < 1e-19);
}

TEST_CASE("the phase has the Chebyshev nodes as its roots") {
  // Jacobi's equation for a = b = ½ and n = 99, in (1 + x) / 2, whose roots are sin²(π k / 200).
  const ClassicalEquation chebyshev = ClassicalEquation::jacobi(99, 0.5, 0.5);
  for (const double k : {9.0, 25.0, 50.0}) {
    const DoubleDouble sine = sin_pi(DoubleDouble(k) / 200.0);
    CHECK(relative_error(position_at(chebyshev, {}, k - 0.25), sine * sine) < 3e-19);
  }
}

}  // namespace phaseroots::detail::classical
