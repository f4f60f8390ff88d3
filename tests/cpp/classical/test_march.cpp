// The exact zeros are from mpmath.
#include <doctest/doctest.h>

#include "phaseroots/detail/classical/march.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::classical {
namespace {

using testing::relative_error;

std::vector<MarchedRoot> bessel_roots(double order, const RootKind& kind) {
  TaylorMarch march({0, 1, 0, -order * order / 4, 1.0, 0.0, order, 0.0}, kind, TaylorMarch::barrier_depth);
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

TEST_CASE("a negative order follows the solution that grows towards 0") {
  // J of order -½ is cos x / √x, and its flux at a root goes like √x.
  const std::vector<MarchedRoot> roots = bessel_roots(-0.5, {});
  CHECK(relative_error(roots[0].position, scaled(wide_pi() * wide_pi(), 1.0 / 16)) < 1e-19);
  CHECK(relative_error(roots[4].other / roots[0].other, 3.0) < 1e-19);
}

}  // namespace phaseroots::detail::classical
