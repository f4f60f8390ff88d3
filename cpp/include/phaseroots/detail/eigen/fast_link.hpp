// A link on which the solutions turn or grow many times, by Riccati's nonoscillatory solution.
//
// With d = h p'/p, the function y √p solves the normal form for Q = h² r (λ w - q) - d²/4 - d'/2. The Riccati
// solver gives its frequency or growth rate β. In Prüfer's scaling with σ = β p / h, a wave is then a
// rotation by ∫ β.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "phaseroots/detail/eigen/link.hpp"
#include "phaseroots/detail/panels/riccati.hpp"

namespace phaseroots::detail::eigen {

/// The equation on a part of a slab, at its nodes, as y'' + damping y' + stiffness y = 0 in its own variable.
struct LocalEquation {
  Values density;  // h² w r
  Values stiffness;
  Values damping;
  Values normal;  // Q

  LocalEquation(const Slab& slab, const Panel& part, double lambda) {
    const Values x = nodes_of(part, slab_grid(), slab.panel);
    const Values r = evaluate(slab.r, x);
    const Values w = evaluate(slab.w, x);
    const Values scale = r * part.half() * part.half();
    density = w * scale;
    normal = stiffness = (lambda * w - evaluate(slab.q, x)) * scale;
    damping = Values::Zero(slab_order);
    if (slab.r.size() == 1) return;
    const double ratio = part.width() / slab.panel.width();
    const Series slope = derivative(slab.r);
    damping = -ratio * evaluate(slope, x) / r;
    normal += 0.5 * ratio * ratio * evaluate(derivative(slope), x) / r - 0.75 * damping.square();
  }
};

/// The solutions exp ∫ (drift - damping / 2 ± ι rate), where ι is i on a wave and 1 in a barrier.
struct Modes {
  Series rate;
  Series drift;
  Series damping;
  Values rate_values;
  Values density;
  double error;  // of the rate
  bool wave;
};

/// The modes, if the Riccati solver reaches rounding. `least_rate` is the least √|Q| at which to try.
inline std::optional<Modes> fast_modes(const Slab& slab, const Panel& part, double lambda,
                                       double least_rate) {
  constexpr double tail_roundings = 4;
  const ChebyshevGrid& grid = slab_grid();
  const LocalEquation local(slab, part, lambda);
  // Near a turning point Q is the small difference of large terms. Their rounding must not be differentiated.
  const double noise =
      epsilon * std::abs(lambda) * local.density.maxCoeff() + epsilon * local.normal.abs().maxCoeff();
  const Series coefficient = chopped(grid.series(local.normal), noise / 2);
  const Values values = grid.values(coefficient);
  const bool wave = coefficient[0] > 0;
  if ((wave ? values.minCoeff() : -values.maxCoeff()) < least_rate * least_rate) return {};

  const Values root = values.abs().sqrt();
  const double largest = root.maxCoeff();
  const double allowed = std::max(tail_roundings * epsilon * largest, noise / root.minCoeff());
  const RiccatiSolution r = solve_riccati(grid, coefficient, root, allowed / (8 * largest));
  if (!(r.error * largest <= allowed)) return {};
  const Values rate = r.leading + r.correction;
  Modes modes{grid.series(rate),
              grid.series(r.drift),
              grid.series(local.damping),
              rate,
              local.density,
              allowed,
              wave};
  if (std::max({tail(modes.rate), tail(modes.drift), tail(modes.damping)}) > allowed) return {};
  for (Series* series : {&modes.rate, &modes.drift, &modes.damping})
    *series = chopped(*series, epsilon / 8 * largest);
  return modes;
}

/// With f = h² w r / β, a link's ∫ w y² is ∫ f Y². Its part ∫ f exp(2ι ψ) is [F exp(2ι ψ)] for the slow
/// solution of F' + 2ιβ F = f, which is -Σ (-ι)^-(n+1) f_n with f_0 = f / 2β and f_(n+1) = f_n' / 2β. These
/// are the sums, at each end, of the even and of the odd f_n, with the signs ι^-n and ι^(1-n).
struct LevinSums {
  Sides<double> even{};
  Sides<double> odd{};

  /// The terms stop at `negligible`, or where the series stops converging.
  LevinSums(const Modes& modes, const Values& f, double negligible) {
    constexpr int most_terms = 24;
    const Values inverse = 0.5 / modes.rate_values;
    Values term = f * inverse;
    double previous = term.abs().maxCoeff();
    for (int n = 0; n < most_terms; ++n) {
      const double size = term.abs().maxCoeff();
      if (size <= negligible || size > 2 * previous) break;
      previous = size;
      const Series series = chopped(slab_grid().series(term), std::max(negligible / 8, epsilon * size));
      const double sign = modes.wave && n % 4 >= 2 ? -1 : 1;
      for (const int side : {-1, 1}) (n % 2 == 0 ? even : odd)[side] += sign * end_value(series, side);
      term = slab_grid().values(derivative(series)) * inverse;
    }
  }
};

/// Makes a link a wave or a barrier. `norm_tolerance` is the relative accuracy wanted of ∫ w y².
inline void fill_fast_link(const Modes& modes, double norm_tolerance, Link& link) {
  const DoubleDouble phase = quadrature(modes.rate);
  const Values f = modes.density / modes.rate_values;
  const double mean = quadrature(slab_grid().series(f)).hi;
  const LevinSums sums(modes, f, norm_tolerance * mean / (modes.wave ? 1 : phase.hi));
  link.kind = modes.wave ? Link::Kind::wave : Link::Kind::barrier;
  link.phase = phase.hi;
  for (const int side : {-1, 1}) {
    const Slab& slab = *link.slab;
    const double p = 1 / evaluate(slab.r, slab.panel.rough_local(link.part.end(side))) / link.part.half();
    const double rate = end_value(modes.rate, side);
    const double drift = end_value(modes.drift, side) - end_value(modes.damping, side) / 2;
    link.scales[side] = {std::sqrt(rate * p), (modes.wave ? drift : drift + rate) * p};
    const double even = side * sums.even[side];
    const double odd = side * sums.odd[side];
    // A wave has 2Y² = A² - Re (Z + iY)², and F = odd - i even. In a barrier the shear takes out the growing
    // mode, so the modes are P = Y + Z/2 and M = -Z/2, with F = ±even - odd.
    link.norm[side] =
        modes.wave ? Quadratic{odd / 2, -even, -odd / 2} : Quadratic{even - odd, even - odd, -odd / 2};
  }
  if (modes.wave) {
    const DoubleDouble turns = floor(phase / wide_pi());
    const double angle = std::clamp((phase - wide_pi() * turns).hi, 0.0, wide_pi().hi);
    link.turns = turns.hi;
    link.matrix = {{std::cos(angle), -std::sin(angle)}, {std::sin(angle), std::cos(angle)}};
    link.norm[-1].values += mean / 2;
    link.norm[-1].fluxes += mean / 2;
    link.phase_rate = mean / 2;
  } else {
    // A solution that is the fading mode to the last bit must not underflow to nothing.
    constexpr double greatest_exponent = 200;
    const double fade = std::exp(-std::min(2 * phase.hi, greatest_exponent));
    link.gain = phase.hi;
    link.matrix = {{1, 0}, {(1 - fade) / 2, fade}};
    link.norm[-1].mixed -= mean;  // 2PM is constant.
    link.norm[-1].fluxes -= mean / 2;
  }
}

}  // namespace phaseroots::detail::eigen
