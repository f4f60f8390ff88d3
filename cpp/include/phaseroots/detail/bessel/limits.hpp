// The ranges of the arguments of Bessel functions and their zeros.
#pragma once

namespace phaseroots::detail::bessel {

inline constexpr double max_order = 1e11;
/// The first zero of a derivative can be about √ν or ν, and products of its square must not underflow.
inline constexpr double least_derivative_order = 1e-100;
/// For Dini's condition and cross products. The first Dini zero takes a time that grows like ν^(1/3).
inline constexpr double max_robin_order = 1e9;
/// A cross product subtracts two phases, which cancels a factor 1 / (ratio - 1) of their precision.
inline constexpr double least_ratio = 1.000001;
/// The Taylor steps must reach down to x = 1 / ratio, and they shrink geometrically.
inline constexpr double max_ratio = 1e9;

}  // namespace phaseroots::detail::bessel
