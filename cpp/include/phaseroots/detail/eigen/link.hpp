// What a part of a slab does to every solution at one λ: its transfer matrix, roots and share of ∫ w y².
#pragma once

#include <cmath>
#include <cstdint>

#include "phaseroots/detail/eigen/slab.hpp"

namespace phaseroots::detail::eigen {

/// y and z = p y' at a point, or the same in Prüfer's scaling.
struct Cauchy {
  double value;
  double flux;

  [[nodiscard]] double square() const { return value * value + flux * flux; }
};

/// The variables Y = √σ y and Z = (z - shear y) / √σ, which keep the Wronskian. If σ is p times the
/// wavenumber, a wave is Y = A sin ψ, Z = A cos ψ with a constant A, and ψ is its Prüfer angle.
struct PrueferScale {
  double root = 1;  // √σ
  double shear = 0;

  [[nodiscard]] Cauchy scaled(const Cauchy& at) const {
    return {at.value * root, (at.flux - shear * at.value) / root};
  }
  [[nodiscard]] Cauchy unscaled(const Cauchy& at) const {
    const double value = at.value / root;
    return {value, at.flux * root + shear * value};
  }
};

/// A quadratic form in Y and Z.
struct Quadratic {
  double values = 0;
  double mixed = 0;
  double fluxes = 0;

  double operator()(const Cauchy& at) const {
    return (values * at.value + mixed * at.flux) * at.value + fluxes * at.flux * at.flux;
  }
};

/// A matrix that takes Cauchy data from the left end of a link to its right end.
struct Propagator {
  Cauchy of_value{};
  Cauchy of_flux{};

  /// Towards this side. The determinant is 1, so the way back is by the adjugate.
  [[nodiscard]] Cauchy operator()(const Cauchy& at, int side) const {
    if (side > 0) {
      return {of_value.value * at.value + of_flux.value * at.flux,
              of_value.flux * at.value + of_flux.flux * at.flux};
    }
    return {of_flux.flux * at.value - of_flux.value * at.flux,
            of_value.value * at.flux - of_value.flux * at.value};
  }
};

struct Link {
  enum class Kind : std::uint8_t { slow, wave, barrier };

  const Slab* slab = nullptr;
  Panel part{};
  Kind kind = Kind::slow;
  /// Bounds on λ - V.
  double least_excess = 0;
  double greatest_excess = 0;

  Sides<PrueferScale> scales{};
  /// On a slow link, the change of y and z: the matrix less the identity, so that a short link adds little
  /// rounding. On the others, the matrix for Y and Z, divided by (-1)^turns exp(gain).
  Propagator matrix;
  /// Every solution has this many roots past the entry, or one more, which its sign at the exit shows.
  double turns = 0;
  double gain = 0;
  /// ∫ w y² is the sum of these forms at the two ends.
  Sides<Quadratic> norm{};
  /// Radians or e-foldings.
  double phase = 0;
  /// The mean rate at which the phase grows with λ.
  double phase_rate = 0;
};

}  // namespace phaseroots::detail::eigen
