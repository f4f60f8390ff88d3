// A Sturm-Liouville problem as tables: its slabs, and how a solution starts at each end of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/link_count.hpp"
#include "phaseroots/detail/panels/archive.hpp"

namespace phaseroots::detail::eigen {

/// How the slabs end on one side.
struct Boundary {
  /// The position of a kind in this list is stored.
  enum class Kind : std::uint8_t {
    ordinary,  // at the end of the interval
    barrier,   // where every eigenfunction has died
    power,     // where all that is left of the interval has solutions that are powers of the distance
  };

  Kind kind = Kind::ordinary;
  double end = 0;  // of the interval
  /// y and z = p y' at the edge of the slabs, for λ = 0.
  double value = 0;
  double flux = 1;
  /// ∫ w over the rest of the interval, if y is nearly constant there.
  double mass = 0;
  /// Whether the condition itself can hold an eigenfunction, as Robin's can, even inside a barrier.
  bool attractive = false;
  /// The powers of the distance of which y is made there, the lesser first.
  std::array<double, 2> exponents{};
  /// The relative error of z / y.
  double error = 0;
};

struct Medium {
  std::vector<Slab> slabs;  // ascending
  Sides<Boundary> boundaries{};
  double continuum = infinity;
  /// All the eigenvalues that are held lie between these.
  double bottom = -infinity;
  double ceiling = infinity;
  std::size_t lowest = 0;  // the slab with the least threshold
  std::string warning;

  /// Completes what follows from the slabs.
  void link_slabs() {
    for (Slab& slab : slabs) slab.bandwidth = slab_bandwidth(slab);
    for (std::size_t i = 1; i < slabs.size(); ++i) {
      if (!kinked(slabs[i - 1], slabs[i])) continue;
      for (Slab* slab : {&slabs[i - 1], &slabs[i]}) slab->threshold = slab->least_level;
    }
    const auto lower = [](const Slab& a, const Slab& b) { return a.threshold < b.threshold; };
    lowest = static_cast<std::size_t>(std::min_element(slabs.begin(), slabs.end(), lower) - slabs.begin());
  }

  [[nodiscard]] const Slab& outermost(int side) const { return side > 0 ? slabs.back() : slabs.front(); }

  /// The problem reflected in x = 0.
  [[nodiscard]] Medium reflected() const {
    Medium result = *this;
    std::transform(slabs.rbegin(), slabs.rend(), result.slabs.begin(),
                   [](const Slab& s) { return s.reflected(); });
    for (const int side : {-1, 1}) {
      Boundary& boundary = result.boundaries[side] = boundaries[-side];
      boundary.end = -boundary.end;
      boundary.flux = -boundary.flux;
    }
    result.link_slabs();
    return result;
  }

  void save(Writer& out) const {
    out.write(continuum, bottom, ceiling, slabs.size());
    for (const Slab& slab : slabs) {
      out.write(slab.origin, slab.panel, Series(slab.r), Series(slab.q), Series(slab.w), slab.potential_error,
                slab.relative_error, slab.misplaced[0], slab.misplaced[1], slab.misplaced[2]);
    }
    for (const Boundary& b : boundaries.both) {
      out.write(static_cast<int>(b.kind), b.end, b.value, b.flux, b.mass, static_cast<int>(b.attractive),
                b.exponents[0], b.exponents[1], b.error);
    }
  }

  static Medium load(Reader& in) {
    Medium medium;
    medium.continuum = in.extended();
    medium.bottom = in.number();
    medium.ceiling = in.extended();
    for (int left = in.count(1); left > 0; --left) {
      SlabFit fit{
          in.number(),          in.panel(),  in.positive_series(), in.series(),
          in.positive_series(), in.number(), in.number(),          {in.number(), in.number(), in.number()}};
      Reader::require(std::max({fit.r.size(), fit.q.size(), fit.w.size()}) <= slab_order,
                      "a series is too long");
      medium.slabs.emplace_back(std::move(fit));
    }
    for (Boundary& b : medium.boundaries.both) {
      b = {static_cast<Boundary::Kind>(in.whole(0, 2)),
           in.extended(),
           in.number(),
           in.number(),
           in.number(),
           in.whole(0, 1) != 0,
           {in.number(), in.number()},
           in.number()};
      Reader::require(b.value != 0 || b.flux != 0, "a boundary condition is empty");
    }
    medium.link_slabs();
    return medium;
  }

 private:
  /// Whether p or p' jumps between two slabs. That can bind a solution where the bend of p forbids it.
  static bool kinked(const Slab& left, const Slab& right) {
    constexpr double least_kink = 1e-6;
    if (left.bend <= 0 && right.bend <= 0) return false;
    const auto growth = [](const Slab& slab, int side) {
      return end_value(derivative(slab.r), side) / end_value(slab.r, side) / slab.panel.half();
    };
    const double step = std::abs(end_value(left.r, 1) / end_value(right.r, -1) - 1);
    return step + std::abs(growth(left, 1) - growth(right, -1)) *
                      std::min(left.panel.half(), right.panel.half()) >
           least_kink;
  }
};

}  // namespace phaseroots::detail::eigen
