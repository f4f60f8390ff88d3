// The exact zeros are from mpmath.
#include <doctest/doctest.h>

#include "phaseroots/detail/classical/roots.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::classical {
namespace {

using testing::relative_error;

std::vector<MarchedRoot> bessel_roots(double order, const RootKind& kind) {
  TaylorMarch march(ClassicalEquation::bessel(order), kind, TaylorMarch::barrier_depth);
  march.extend_by(40);
  TaylorMarch::States solution;
  march.carry_forward(solution);
  return march.roots(solution, march.brackets(solution, 5));
}

}  // namespace

TEST_CASE("Taylor steps from the series at 0, and from inside a barrier") {
  CHECK(relative_error(bessel_roots(0, {})[0].position, {1.445796490736696, 1.030811835876551e-16}) < 1e-19);
  CHECK(relative_error(bessel_roots(8, {})[4].position, {172.48638784848293, -1.0739026640495175e-14}) <
        1e-19);
  CHECK(relative_error(bessel_roots(100, {})[0].position, {2961.3277518665436, 5.000993041229556e-14}) <
        1e-19);
  CHECK(relative_error(bessel_roots(100, {true, 0})[0].position,
                       {2691.969051716684, -3.9299595698827185e-14}) < 1e-19);
}

TEST_CASE("a mesh that brackets no root gives none") {
  TaylorMarch march(ClassicalEquation::bessel(100.0), {}, TaylorMarch::barrier_depth);
  TaylorMarch::States solution;
  march.carry_forward(solution);
  CHECK(march.roots(solution, march.brackets(solution, 5)).empty());
}

TEST_CASE("an equation with fewer roots than are wanted is an error") {
  const ClassicalEquation cubic = ClassicalEquation::jacobi(3, 0.0, 0.0);
  CHECK_THROWS_AS(ClassicalRoots(cubic, RootKind{}), ConvergenceError);
  CHECK_THROWS_AS(first_roots(cubic, {}, 8), ConvergenceError);
}

TEST_CASE("a negative order follows the solution that grows towards 0") {
  // With x = sin² t, Chebyshev's w is cos 20t / √(sin t cos t), whose flux at a root goes like √(sin 2t).
  const std::vector<MarchedRoot> roots = first_roots(ClassicalEquation::jacobi(10, -0.5, -0.5), {}, 5);
  const auto sine = [](double k) { return sin_pi(DoubleDouble(k) / 40.0); };
  CHECK(relative_error(roots[0].position, sine(1) * sine(1)) < 1e-19);
  CHECK(relative_error(roots[4].other / roots[0].other, sqrt(sine(18) / sine(2))) < 1e-19);
}

}  // namespace phaseroots::detail::classical
