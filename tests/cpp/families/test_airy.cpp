// The exact values are from mpmath.
#include <doctest/doctest.h>

#include "phaseroots/families/airy.hpp"
#include "wide_support.hpp"

namespace phaseroots::testing {

TEST_CASE("Airy zeros, with the signs of their slopes and values") {
  CHECK(ulp_error(AiryZeros(1).roots()[0], {-2.338107410459767, -3.912260409818305e-17}) < 0.7);
  CHECK(ulp_error(AiryZeros(50).slopes()[49], {-1.400978883949769, 1.8672460025155647e-17}) < 0.7);
  CHECK(ulp_error(AiryZeros(1, AiryKind::Ai, true).values()[0],
                  {0.5356566560156999, -3.347918899253048e-17}) < 0.7);
  CHECK(ulp_error(AiryZeros(1, AiryKind::Bi).slopes()[0], {0.6019578879762396, -5.022847060659723e-17}) <
        0.7);
  CHECK(ulp_error(AiryZeros(9, AiryKind::Bi, true).values()[8],
                  {-0.3035276648433456, 1.671607735470585e-17}) < 0.7);
}

}  // namespace phaseroots::testing
