// Zeros that boundary conditions ask of Bessel functions: Robin's on a disc or a ball, and both walls of an
// annulus or a shell.
#pragma once

#include "phaseroots/families/zeros.hpp"

namespace phaseroots {

struct DiniOptions {
  bool spherical = false;
};

/// Positive zeros of x f'(x) + h f(x) in ascending order, where f is J_ν or j_ν, for 0 <= ν <= 1e9 and any
/// finite h. values() gives f there.
class DiniZeros : public Zeros {
 public:
  /// The first `count` zeros.
  DiniZeros(double nu, double h, Index count, const DiniOptions& options = {});

  /// All the zeros that, as doubles, are less than `bound`.
  static DiniZeros below(double nu, double h, double bound, const DiniOptions& options = {});
};

struct BesselCrossOptions {
  bool derivative = false;
  bool spherical = false;
};

/// Positive zeros of J_ν(x) Y_ν(ratio x) - J_ν(ratio x) Y_ν(x) in ascending order, or of the same in J' and
/// Y', or in j and y or their derivatives, for 0 <= ν <= 1e9 and 1.000001 <= ratio <= 1e9. There are only
/// roots().
class BesselCrossZeros : public Zeros {
 public:
  /// The first `count` zeros.
  BesselCrossZeros(double nu, double ratio, Index count, const BesselCrossOptions& options = {});

  /// All the zeros that, as doubles, are less than `bound`.
  static BesselCrossZeros below(double nu, double ratio, double bound,
                                const BesselCrossOptions& options = {});
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/bessel/robin_zeros.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
