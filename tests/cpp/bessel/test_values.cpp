// These run at each SIMD level. The Python tests compare far more values with Arb.
#include <doctest/doctest.h>

#include <cfloat>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "phaseroots/families/bessel_function.hpp"

namespace phaseroots::testing {

TEST_CASE("a Bessel value from each formula is that of mpmath") {
  struct Case {
    double nu;
    double x;
    double j;
    double y;
  };
  for (const Case& exact : {
           Case{1, 1e-300, 5e-301, -6.366197723675813e+299},               // the series at 0
           Case{2.25, 1.5, 0.17207040140276186, -1.0952365333165308},      // the same
           Case{-2.25, 9.5, 0.2618293339834781, -0.016912442180679402},    // Taylor steps
           Case{50, 1.5, 1.8416104740353552e-71, -3.458421684655057e+68},  // Debye's series in the barrier
           Case{50, 123.5, -0.038441518298866335, -0.0644951232432286},    // Debye's series
           Case{3, 400.5, 0.026979567040022214, -0.02935487689744145},     // Hankel's expansion
           Case{3, 1e+300, 1.3681360450342481e-151, -7.860673062724093e-151},  // a long angle
       }) {
    const double envelope = exact.x > std::abs(exact.nu) ? std::hypot(exact.j, exact.y) : 0;
    CHECK(std::abs(BesselFunction(exact.nu)(exact.x) - exact.j) <=
          3 * DBL_EPSILON * std::fmax(std::abs(exact.j), envelope));
    CHECK(std::abs(BesselFunction(exact.nu, {BesselKind::Y})(exact.x) - exact.y) <=
          3 * DBL_EPSILON * std::fmax(std::abs(exact.y), envelope));
  }
}

TEST_CASE("spherical functions keep their Wronskian at every point of a long grid") {
  for (const double nu : {0.0, 2.3, 45.0}) {
    std::vector<double> x(3001);
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] = std::exp(0.003 * static_cast<double>(i * 7 % x.size()) - 1);
    const auto values = [&](BesselKind kind, bool derivative) {
      return BesselFunction(nu, {kind, derivative, true})(x);
    };
    const std::vector<double> j = values(BesselKind::J, false);
    const std::vector<double> dj = values(BesselKind::J, true);
    const std::vector<double> y = values(BesselKind::Y, false);
    const std::vector<double> dy = values(BesselKind::Y, true);
    int wrong = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!(std::abs((j[i] * dy[i] - dj[i] * y[i]) * x[i] * x[i] - 1) < 8 * DBL_EPSILON)) ++wrong;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("Bessel values are the same in place and on threads") {
  const BesselFunction function(7, {BesselKind::J, true});
  std::vector<double> x(5000);
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = 0.05 * static_cast<double>(i) - 50;
  const std::vector<double> serial = function(x, 1);
  function.evaluate(x.data(), static_cast<Index>(x.size()), x.data(), 2);
  CHECK(x == serial);
  CHECK_THROWS_AS(function.evaluate(x.data(), -1, x.data()), std::invalid_argument);
  CHECK_THROWS_AS(BesselFunction(NAN), std::invalid_argument);
}

}  // namespace phaseroots::testing
