// The zeros of the Bessel functions of all whole orders together: the modes of a disc or a ball.
#pragma once

#include <vector>

#include "phaseroots/families/bessel_options.hpp"
#include "phaseroots/types.hpp"

namespace phaseroots {

/// Mode i is zero number indices[i], from 0, of the function of order orders[i]. The roots ascend.
struct BesselModes {
  std::vector<double> roots;
  std::vector<Index> orders;
  std::vector<Index> indices;
};

/// The first `count` positive zeros of the functions of orders 0, 1, 2, ... They need 32 bytes each while
/// they are sorted. `threads = 0` follows OpenMP's setting.
BesselModes bessel_modes(Index count, const BesselOptions& options = {}, int threads = 0);

/// All those that, as doubles, are less than `bound`. There are about bound² / 8.
BesselModes bessel_modes_below(double bound, const BesselOptions& options = {}, int threads = 0);

namespace detail::bessel {
/// A bound with at least `count` modes below it, and few more.
double bound_for_modes(Index count);
/// The first modes below a bound, `most` at most.
BesselModes first_modes(double bound, Index most, const BesselOptions& options, int threads,
                        const Poll& poll);
}  // namespace detail::bessel

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/bessel/bessel_modes.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
