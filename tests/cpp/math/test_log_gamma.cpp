// The exact values are from mpmath at 50 digits.
#include <doctest/doctest.h>

#include "phaseroots/detail/math/log_gamma.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::math {
using testing::relative_error;

TEST_CASE("log_gamma on both sides of the start of Stirling's series") {
  CHECK(relative_error(log_gamma(1e-16), {36.841361487904734, -3.510029310625787e-15}) < 1e-24);
  CHECK(relative_error(log_gamma(0.5), {0.5723649429247001, 5.132975581353913e-18}) < 1e-23);
  CHECK(relative_error(log_gamma(12.99), {19.96195854446561, -1.137244536687224e-15}) < 1e-24);
  CHECK(relative_error(log_gamma(13.01), {20.012478442601857, 5.5260738211375394e-17}) < 1e-24);
  CHECK(relative_error(log_gamma(2e5), {2241209.345008662, -1.1834219644818437e-10}) < 1e-30);
}

TEST_CASE("a ratio of gamma functions does not cancel") {
  CHECK(relative_error(log_gamma_ratio(1e15, 0.5), {17.269388197455342, 4.67378881713626e-16}) < 1e-28);
  CHECK(relative_error(log_gamma_ratio(3.0, 0.5), {0.5078264217871289, 2.5481250050861304e-17}) < 1e-23);
}

}  // namespace phaseroots::detail::math
