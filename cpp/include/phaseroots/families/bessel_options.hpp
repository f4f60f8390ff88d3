// Which Bessel function is meant.
#pragma once

#include <cstdint>

namespace phaseroots {

enum class BesselKind : std::uint8_t { J, Y };

struct BesselOptions {
  BesselKind kind = BesselKind::J;
  bool derivative = false;
  bool spherical = false;
};

}  // namespace phaseroots
