// The exact values are from mpmath at 50 digits.
#include <doctest/doctest.h>

#include "phaseroots/detail/math/elementary.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::math {
using testing::relative_error;

TEST_CASE("elementary functions in double-double") {
  CHECK(relative_error(exp(DoubleDouble(0.34)), {1.4049475905635938, 8.000517253714439e-17}) < 1e-28);
  CHECK(relative_error(exp(DoubleDouble(-600.5)), {1.6075467697937942e-261, 3.537726127764541e-279}) < 1e-28);
  CHECK(relative_error(log(DoubleDouble(1.41)), {0.34358970439007686, -2.001182163029091e-18}) < 1e-30);
  CHECK(relative_error(log(DoubleDouble(1e-310)), {-713.8013788281542, -8.592254740270771e-15}) < 1e-30);
  CHECK(relative_error(log1p(DoubleDouble(1e-20)), {1e-20, -5e-41}) < 1e-30);
  CHECK(relative_error(atan(DoubleDouble(0.0078)), {0.007799841821774098, -1.6761681113819422e-19}) < 1e-31);
  CHECK(relative_error(atan(DoubleDouble(-7.3)), {-1.4346573659417559, 1.905353342392367e-18}) < 1e-31);
  CHECK(relative_error(sin_pi(0.49), {0.9995065603657316, -4.389099968552577e-17}) < 1e-31);
  CHECK(relative_error(sin_pi(1e-16), {3.1415926535897933e-16, -1.7319717040395637e-32}) < 1e-31);
}

TEST_CASE("the exponential underflows gradually and overflows to infinity") {
  CHECK(exp(DoubleDouble(-745.0)).hi == 5e-324);
  CHECK(exp(DoubleDouble(-746.0)).hi == 0);
  CHECK(exp(DoubleDouble(-1e18)).hi == 0);
  CHECK(std::isfinite(exp(DoubleDouble(709.78)).hi));
  CHECK(std::isinf(exp(DoubleDouble(709.79)).hi));
  CHECK(std::isinf(exp(DoubleDouble(1e18)).hi));
}

TEST_CASE("the plain arctangent is right on both sides of its reductions") {
  for (const double y : {1e-9, 0.41, 0.42, 1.0, 2.41, 2.42, 1e30}) {
    CHECK(relative_error(plain_atan(y, elementary_tables()), std::atan(y)) < 1e-15);
  }
}

TEST_CASE("in a batch, the exponential undoes the logarithm") {
  Batch x{};
  Batch one{};
  for (int j = 0; j < batch_size; ++j) {
    x.set(j, wide_pi() * std::pow(7.0, j - 16));
    one.set(j, 1.0);
  }
  Batch back{};
  batch_log(x, batch_size, back);
  batch_times_exp(one, back, batch_size, back);
  for (int j = 0; j < batch_size; ++j) CHECK(relative_error(back[j], x[j]) < 1e-28);
}

}  // namespace phaseroots::detail::math
