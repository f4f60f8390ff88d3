// The matrices of short links, by Gauss-Legendre collocation of the system, one link to a SIMD lane.
//
// On x in [-1, 1], with z in units of σ, the system is Y' = R Z, Z' = -G Y, where R = r σ h and
// G = (λ w - q) h / σ. Collocation at m points has the order 2m between the ends, keeps the determinant 1,
// and its own quadrature of w y² is exactly its derivative in λ.
//
// Its equations Y = Y₀ + S R Z, Z = Z₀ - S G Y, with the matrix S that integrates from 0, are solved by
// substitution, which gains a factor (θ/2)² / (2j (2j - 1)) at step j on a link of θ radians. S takes even
// functions to odd ones and odd to even, which halves its cost. If Φ is the matrix of the two solutions that
// start at 0, then the link's matrix less the identity is (Φ(1) - Φ(-1)) Φ(-1)⁻¹.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "phaseroots/detail/eigen/link.hpp"
#include "phaseroots/detail/eigen/link_count.hpp"
#include "phaseroots/detail/once.hpp"

namespace phaseroots::detail::eigen {

inline constexpr int pairs = stages / 2;

struct GaussTableau {
  std::array<double, stages> nodes{};
  std::array<double, stages> weights{};
  /// The integrals from 0 of the even and the odd part of f, from f(x) ± f(-x):
  /// [to][from], among the nodes below 0. The last row goes to -1.
  std::array<std::array<double, pairs>, pairs + 1> of_even{};
  std::array<std::array<double, pairs>, pairs + 1> of_odd{};

  /// With the Legendre polynomials P_k, the cardinal function of node j is w_j Σ (k + ½) P_k(x_j) P_k, and
  /// (2k + 1) ∫ P_k = P_(k+1) - P_(k-1) (DLMF 18.9.17).
  GaussTableau() {
    constexpr int newton_steps = 6;
    std::array<std::array<DoubleDouble, stages + 1>, stages> legendre;
    std::array<DoubleDouble, stages> wide_weights;
    for (int j = 0; j < stages; ++j) {
      DoubleDouble x = -std::cos(wide_pi().hi * (j + 0.75) / (stages + 0.5));
      std::array<DoubleDouble, stages + 1>& p = legendre[j];
      for (int step = 0; step <= newton_steps; ++step) {
        p[0] = 1.0;
        p[1] = x;
        for (int k = 1; k < stages; ++k)
          p[k + 1] = (x * p[k] * (2.0 * k + 1) - p[k - 1] * (1.0 * k)) / (k + 1.0);
        const DoubleDouble slope = (p[stages - 1] - x * p[stages]) * double{stages} / (1.0 - x * x);
        wide_weights[j] = 2.0 / ((1.0 - x * x) * slope * slope);
        x = x - p[stages] / slope;
      }
      nodes[j] = x.hi;
      weights[j] = wide_weights[j].hi;
    }
    std::array<DoubleDouble, stages + 1> at_end;
    std::array<DoubleDouble, stages + 1> at_centre;
    for (int k = 0; k <= stages; ++k) {
      at_end[k] = k % 2 == 0 ? 1.0 : -1.0;
      at_centre[k] = k < 2 ? DoubleDouble(1.0 - k) : at_centre[k - 2] * (1.0 - k) / (1.0 * k);
    }
    for (int i = 0; i <= pairs; ++i) {
      const auto rise = [&](int k) { return (i < pairs ? legendre[i][k] : at_end[k]) - at_centre[k]; };
      for (int j = 0; j < pairs; ++j) {
        std::array<DoubleDouble, 2> sums{rise(1), 0.0};
        for (int k = 1; k < stages; ++k)
          sums[k % 2] = sums[k % 2] + legendre[j][k] * (rise(k + 1) - rise(k - 1));
        of_even[i][j] = (sums[0] * wide_weights[j]).hi / 2;
        of_odd[i][j] = (sums[1] * wide_weights[j]).hi / 2;
      }
    }
  }
};

/// Some slow links that are solved together.
class SlowBatch {
 public:
  static constexpr int capacity = 8;

  /// Solves each slow link of a chain. Their scales must be set.
  static void solve_all(std::vector<Link>& links, double lambda, double tolerance, const Poll& poll) {
    constexpr std::size_t links_per_poll = 4096;
    SlowBatch batch;
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (i % links_per_poll == links_per_poll - 1) poll();
      if (links[i].kind == Link::Kind::slow) batch.links_[batch.count_++] = &links[i];
      if (batch.count_ == capacity || (batch.count_ > 0 && i + 1 == links.size()))
        batch.solve(lambda, tolerance);
    }
  }

 private:
  using Row = std::array<double, capacity>;

  /// The series of one coefficient on each link's slab, and the factor that scales it.
  struct Columns {
    std::array<Row, slab_order> terms;
    Row factor;
    int size;
  };

  void gather(CompactSeries SlabFit::* member, Columns& out) const {
    out.size = 1;
    for (const Link* link : links_)
      out.size = std::max(out.size, static_cast<int>((link->slab->*member).size()));
    std::fill_n(out.terms.begin(), out.size, Row{});
    for (int lane = 0; lane < capacity; ++lane) {
      const CompactSeries& series = links_[lane]->slab->*member;
      for (int k = 0; k < series.size(); ++k) out.terms[k][lane] = series[k];
    }
  }

  void solve(double lambda, double tolerance) {
    std::fill(links_.begin() + count_, links_.end(), links_[0]);
    gather(&SlabFit::r, r_);
    gather(&SlabFit::q, q_);
    gather(&SlabFit::w, w_);
    double phase = 0;
    for (int lane = 0; lane < capacity; ++lane) {
      const Link& link = *links_[lane];
      const Panel& whole = link.slab->panel;
      const double impedance = link.scales[-1].root * link.scales[-1].root;
      centre_[lane] = ((link.part.lo - whole.lo) - (whole.hi - link.part.hi)) / whole.width();
      ratio_[lane] = link.part.width() / whole.width();
      r_.factor[lane] = link.part.half() * impedance;
      q_.factor[lane] = w_.factor[lane] = link.part.half() / impedance;
      phase = std::max(phase, link.phase);
    }
    int substitutions = 0;
    for (double term = 1; term > tolerance;) {
      ++substitutions;
      term *= phase * phase / (8.0 * substitutions * (2 * substitutions - 1));
    }
    collocate(lambda, substitutions);
    for (int lane = 0; lane < count_; ++lane) finish(lane);
    count_ = 0;
  }

  /// Changes from the solutions that start at the centre to those that start at the left end.
  void finish(int lane) const {
    const auto matrix = [&](const std::array<Row, 4>& rows) {
      return Propagator{{rows[0][lane], rows[1][lane]}, {rows[2][lane], rows[3][lane]}};
    };
    const Propagator left = matrix(at_left_);
    const double inverse =
        1 / (left.of_value.value * left.of_flux.flux - left.of_value.flux * left.of_flux.value);
    const Cauchy first = left({inverse, 0}, -1);
    const Cauchy second = left({0, inverse}, -1);
    const Cauchy of_value = matrix(change_)(first, 1);
    const Cauchy of_flux = matrix(change_)(second, 1);
    Link& link = *links_[lane];
    const double impedance = link.scales[-1].root * link.scales[-1].root;
    link.matrix = {{of_value.value, of_value.flux * impedance}, {of_flux.value / impedance, of_flux.flux}};
    const auto product = [&](const Cauchy& a, const Cauchy& b) {
      return (norm_[0][lane] * a.value + norm_[1][lane] * a.flux) * b.value +
             (norm_[1][lane] * a.value + norm_[2][lane] * a.flux) * b.flux;
    };
    link.norm[-1] = {product(first, first), 2 * product(first, second), product(second, second)};
  }

  template <class P>
  struct Staged {
    /// A pack has no constructor without a value.
    struct Slot {
      P pack = 0.0;
    };
    std::array<Slot, stages> slots;
    PHASEROOTS_INLINE P& operator[](int j) { return slots[j].pack; }
  };

  /// A coefficient at the nodes, by Clenshaw's recurrence.
  template <class P>
  static PHASEROOTS_INLINE void sample(const Columns& columns, int first, Staged<P>& x, Staged<P>& out) {
    Staged<P> next;
    Staged<P> after;
    for (int k = columns.size - 1; k > 0; --k) {
      const P term = P::load(&columns.terms[k][first]);
      for (int j = 0; j < stages; ++j) {
        const P current = mul_add(x[j] + x[j], next[j], term - after[j]);
        after[j] = next[j];
        next[j] = current;
      }
    }
    for (int j = 0; j < stages; ++j)
      out[j] = mul_add(x[j], next[j], -after[j]) + P::load(&columns.terms[0][first]);
  }

  /// out = start + S (factor · in).
  template <class P>
  static PHASEROOTS_INLINE void integrate(const GaussTableau& gauss, double start, Staged<P>& factor,
                                          Staged<P>& in, Staged<P>& out) {
    Staged<P> sums;  // the odd parts, and then the even ones
    for (int j = 0; j < pairs; ++j) {
      const P left = factor[j] * in[j];
      const P right = factor[stages - 1 - j] * in[stages - 1 - j];
      for (int i = 0; i < pairs; ++i) {
        sums[i] = mul_add(left + right, gauss.of_even[i][j], sums[i]);
        sums[pairs + i] = mul_add(left - right, gauss.of_odd[i][j], sums[pairs + i]);
      }
    }
    for (int i = 0; i < pairs; ++i) {
      out[i] = (sums[pairs + i] + sums[i]) + start;
      out[stages - 1 - i] = (sums[pairs + i] - sums[i]) + start;
    }
  }

  /// The same at -1, and the integral over the whole link.
  template <class P>
  static PHASEROOTS_INLINE void integrate_to_ends(const GaussTableau& gauss, double start, Staged<P>& factor,
                                                  Staged<P>& in, double* at_left, double* whole) {
    P odd = 0.0;
    P even = 0.0;
    for (int j = 0; j < pairs; ++j) {
      const P left = factor[j] * in[j];
      const P right = factor[stages - 1 - j] * in[stages - 1 - j];
      odd = mul_add(left + right, gauss.of_even[pairs][j], odd);
      even = mul_add(left - right, gauss.of_odd[pairs][j], even);
    }
    ((even + odd) + start).store(at_left);
    (odd * -2.0).store(whole);
  }

  void collocate(double lambda, int substitutions) {
    static Once<const GaussTableau> tableau;
    const GaussTableau& gauss = tableau.get([] { return GaussTableau(); });
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = PackOf<decltype(isa), 0>;
      for (int first = 0; first < count_; first += P::lanes) {
        Staged<P> x;
        for (int j = 0; j < stages; ++j)
          x[j] = mul_add(P::load(&ratio_[first]), gauss.nodes[j], P::load(&centre_[first]));
        // R, -G and w h / σ
        std::array<Staged<P>, 3> rates;
        const std::array<const Columns*, 3> columns{&r_, &q_, &w_};
        for (int c = 0; c < 3; ++c) sample(*columns[c], first, x, rates[c]);
        for (int j = 0; j < stages; ++j) {
          rates[1][j] = mul_add(rates[2][j], -lambda, rates[1][j]);
          for (int c = 0; c < 3; ++c) rates[c][j] = rates[c][j] * P::load(&columns[c]->factor[first]);
        }
        // [solution][Y or Z], for the solutions that start as (1, 0) and (0, 1)
        std::array<std::array<Staged<P>, 2>, 2> at;
        for (int j = 0; j < stages; ++j) at[0][0][j] = at[1][1][j] = 1.0;
        for (int step = 1; step < 2 * substitutions; ++step) {
          for (int solution = 0; solution < 2; ++solution) {
            const int c = (solution + step) % 2;
            integrate(gauss, c == solution ? 1 : 0, rates[c], at[solution][1 - c], at[solution][c]);
          }
        }
        for (int entry = 0; entry < 4; ++entry) {
          const int solution = entry / 2;
          const int c = entry % 2;
          integrate_to_ends(gauss, c == solution ? 1 : 0, rates[c], at[solution][1 - c],
                            &at_left_[entry][first], &change_[entry][first]);
        }
        for (int c = 0; c < 3; ++c) {
          P sum = 0.0;
          for (int j = 0; j < stages; ++j)
            sum = mul_add(rates[2][j] * gauss.weights[j], at[c / 2][0][j] * at[(c + 1) / 2][0][j], sum);
          sum.store(&norm_[c][first]);
        }
      }
    });
  }

  std::array<Link*, capacity> links_{};
  int count_ = 0;
  Columns r_;
  Columns q_;
  Columns w_;
  Row centre_;                  // of each link, in the variable of its slab
  Row ratio_;                   // of its width to the slab's
  std::array<Row, 4> at_left_;  // Φ(-1)
  std::array<Row, 4> change_;   // Φ(1) - Φ(-1)
  std::array<Row, 3> norm_;
};

}  // namespace phaseroots::detail::eigen
