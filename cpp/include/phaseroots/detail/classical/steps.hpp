// Taylor steps for a classical equation at low frequency, one step to a SIMD lane.
//
// With the flux g = D w - γ w, where γ is the shift of the RootKind, the equation is the system
//
//   σ w' = g + γ w,    σ g' = -(Q + γ²) w - γ g.
//
// Its coefficients are quadratics, so Taylor coefficients follow from a short recurrence. Its trace is 0, so
// every transfer matrix has determinant 1.
#pragma once

#include <array>
#include <type_traits>

#include "phaseroots/detail/classical/equation.hpp"
#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::classical {

/// w and its flux at one point, or one Taylor coefficient of each.
template <class T>
struct FluxState {
  T value;
  T flux;
};

/// Carries a state across a step. Its columns are the images of (1, 0) and (0, 1).
template <class T>
struct Transfer {
  FluxState<T> of_value;
  FluxState<T> of_flux;

  [[nodiscard]] PHASEROOTS_INLINE FluxState<T> operator()(const FluxState<T>& state) const {
    return {normalized(horner_step(of_value.value, state.value, loose_product(of_flux.value, state.flux))),
            normalized(horner_step(of_value.flux, state.value, loose_product(of_flux.flux, state.flux)))};
  }
  [[nodiscard]] PHASEROOTS_INLINE Transfer inverse() const {
    return {{of_flux.flux, -of_value.flux}, {-of_flux.value, of_value.value}};
  }
};

/// A batch of steps, each expanded about its centre in t from -1 to 1.
class TaylorSteps {
 public:
  /// The series reach 1e-20 on a step that is no longer than `most_phase` radians or e-foldings, and whose
  /// half length is at most `most_reach` times the distance from its centre to a zero of σ.
  static constexpr double most_phase = 2.8;
  static constexpr double most_reach = 0.25;

  TaylorSteps(const ClassicalEquation& equation, const RootKind& kind, const Batch& left, const Batch& right,
              int count)
      : kind_(kind), count_(count) {
    const DoubleDouble q0 = equation.q0 + kind.shift * kind.shift;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto half = scaled(lanes(right) - lanes(left), 0.5);
      const auto centre = lanes(left) + half;
      const auto unit = half / equation.sigma(centre);
      const auto weight = -(unit * unit);
      const auto curve = lanes(equation.q2) * centre;
      const auto inner = curve + lanes(equation.q1);
      lanes.store(centre_, centre);
      lanes.store(half_, half);
      lanes.store(unit_, unit);
      lanes.store(sigma_[0], -(unit * (scaled(centre, 2 * equation.sigma2) + equation.sigma1)));
      lanes.store(sigma_[1], scaled(unit * half, -equation.sigma2));
      lanes.store(q_[0], weight * (inner * centre + lanes(q0)));
      lanes.store(q_[1], weight * half * (inner + curve));
      lanes.store(q_[2], weight * half * half * lanes(equation.q2));
    });
  }

  /// The transfers from each centre to the left end, and from the left end to the right end.
  void transfers(Transfer<Batch>& to_left, Transfer<Batch>& across) {
    Transfer<Batch> to_right;
    for (const bool of_flux : {false, true}) {
      FluxState<Batch> start{};
      std::fill_n(of_flux ? start.flux.hi : start.value.hi, batch_size, 1.0);
      expand(start);
      sum_at_ends(of_flux ? to_left.of_flux : to_left.of_value,
                  of_flux ? to_right.of_flux : to_right.of_value);
    }
    for_each_pack(count_, [&](auto lanes) PHASEROOTS_INLINED {
      const auto back = load(lanes, to_left).inverse();
      const auto forth = load(lanes, to_right);
      store(lanes, across.of_value, forth(back.of_value));
      store(lanes, across.of_flux, forth(back.of_flux));
    });
  }

  /// For solutions with these states at the centres, each of which has one root in its step: the roots, and
  /// there the component that does not vanish. `at_left` and `at_right` are the vanishing one at the ends.
  void find_roots(const FluxState<Batch>& centre, const Batch& at_left, const Batch& at_right,
                  Batch& position, Batch& other) {
    expand(centre);
    const Expansion& vanishing = kind_.of_flux ? flux_ : value_;
    const Expansion& remaining = kind_.of_flux ? value_ : flux_;
    for_each_pack(count_, [&](auto lanes) PHASEROOTS_INLINED {
      const auto t = bracketed_newton(lanes, vanishing, lanes(at_left).hi, lanes(at_right).hi);
      const auto residual = sum_at(lanes, vanishing, t);
      const auto rest = sum_at(lanes, remaining, t);
      const auto step = -residual.first.hi / residual.second;
      const auto found = rest.first + product(step, rest.second);
      lanes.store(position, lanes(centre_) + lanes(half_) * two_sum(t, step));
      lanes.store(other, kind_.of_flux ? found : found / lanes(unit_));
    });
  }

 private:
  /// Past the first `wide_terms`, terms are below 1e-4 and need only double precision.
  static constexpr int terms = 40;
  static constexpr int wide_terms = 11;
  using Expansion = std::array<Batch, terms>;

  template <class P>
  static PHASEROOTS_INLINE Transfer<Wide<P>> load(const Lanes<P>& lanes, const Transfer<Batch>& from) {
    return {{lanes(from.of_value.value), lanes(from.of_value.flux)},
            {lanes(from.of_flux.value), lanes(from.of_flux.flux)}};
  }

  template <class P>
  static PHASEROOTS_INLINE void store(const Lanes<P>& lanes, FluxState<Batch>& to,
                                      const FluxState<Wide<P>>& state) {
    lanes.store(to.value, state.value);
    lanes.store(to.flux, state.flux);
  }

  /// The recurrence's memory at term k: w at k, k - 1 and k - 2; the scaled flux at k; and both times k, at k
  /// and k - 1.
  template <class T>
  struct Window {
    std::array<T, 3> value;
    T flux;
    std::array<T, 2> value_slope;
    std::array<T, 2> flux_slope;
  };

  template <class P>
  static PHASEROOTS_INLINE Wide<P> accumulate(const Wide<P>& a, const Wide<P>& b, const Wide<P>& sum) {
    return horner_step(b, a, sum);
  }
  template <class P>
  static PHASEROOTS_INLINE P accumulate(const Wide<P>& a, const P& b, const P& sum) {
    return mul_add(a.hi, b, sum);
  }
  template <class P>
  static PHASEROOTS_INLINE Wide<P> times(const Wide<P>& a, const Wide<P>& b) {
    return a * b;
  }
  template <class P>
  static PHASEROOTS_INLINE P times(const Wide<P>& a, const P& b) {
    return a.hi * b;
  }

  template <class P, class T>
  PHASEROOTS_INLINE void advance(const Lanes<P>& lanes, Window<T>& at, const DoubleDouble& inverse) const {
    T value = accumulate(lanes(sigma_[1]), at.value_slope[1], at.flux);
    T flux = accumulate(lanes(q_[1]), at.value[1], times(lanes(q_[2]), at.value[2]));
    flux = accumulate(lanes(sigma_[1]), at.flux_slope[1], flux);
    if (kind_.shift != 0) {
      const Wide<P> shift = scaled(lanes(unit_), kind_.shift);
      value = accumulate(shift, at.value[0], value);
      flux = accumulate(-shift, at.flux, flux);
    }
    value = accumulate(lanes(sigma_[0]), at.value_slope[0], value);
    flux = accumulate(lanes(q_[0]), at.value[0], accumulate(lanes(sigma_[0]), at.flux_slope[0], flux));
    at = {{times(lanes(inverse), value), at.value[0], at.value[1]},
          times(lanes(inverse), flux),
          {value, at.value_slope[0]},
          {flux, at.flux_slope[0]}};
  }

  /// Fills the series of w, and of its flux times `unit_`, from the states at the centres.
  void expand(const FluxState<Batch>& centre) {
    const ElementaryTables& tables = elementary_tables();
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      for (int first = 0; first < count_; first += P::lanes) {
        const Lanes<P> lanes{first};
        Window<Wide<P>> wide{{lanes(centre.value), {}, {}}, lanes(centre.flux) * lanes(unit_), {}, {}};
        for (int k = 0; k < wide_terms; ++k) {
          if (k > 0) advance(lanes, wide, tables.inverse[k]);
          lanes.store(value_[k], wide.value[0]);
          lanes.store(flux_[k], wide.flux);
        }
        const auto sum = [](const Wide<P>& x) PHASEROOTS_INLINED { return x.hi + x.lo; };
        Window<P> plain{{wide.value[0].hi, wide.value[1].hi, wide.value[2].hi},
                        wide.flux.hi,
                        {sum(wide.value_slope[0]), sum(wide.value_slope[1])},
                        {sum(wide.flux_slope[0]), sum(wide.flux_slope[1])}};
        for (int k = wide_terms; k < terms; ++k) {
          advance(lanes, plain, tables.inverse[k]);
          plain.value[0].store(value_[k].hi + first);
          plain.flux.store(flux_[k].hi + first);
        }
      }
    });
  }

  template <class P>
  static PHASEROOTS_INLINE P high(const Lanes<P>& lanes, const Batch& batch) {
    return P::load(batch.hi + lanes.first);
  }

  /// The sum of every second term, from term `parity` on.
  template <class P>
  static PHASEROOTS_INLINE Wide<P> sum_of_parity(const Lanes<P>& lanes, const Expansion& series, int parity) {
    P tail(0.0);
    int k = terms - 2 + parity;
    for (; k >= wide_terms; k -= 2) tail = tail + high(lanes, series[k]);
    Wide<P> sum(tail);
    for (; k >= 0; k -= 2) sum = loose_sum(sum, lanes(series[k]));
    return sum;
  }

  void sum_at_ends(FluxState<Batch>& left, FluxState<Batch>& right) const {
    for_each_pack(count_, [&](auto lanes) PHASEROOTS_INLINED {
      const auto inverse_unit = 1.0 / lanes(unit_);
      for (const bool of_flux : {false, true}) {
        const auto even = sum_of_parity(lanes, of_flux ? flux_ : value_, 0);
        const auto odd = sum_of_parity(lanes, of_flux ? flux_ : value_, 1);
        lanes.store(of_flux ? left.flux : left.value, of_flux ? (even - odd) * inverse_unit : even - odd);
        lanes.store(of_flux ? right.flux : right.value, of_flux ? (even + odd) * inverse_unit : even + odd);
      }
    });
  }

  /// The series at t in double-double, and its slope in double precision.
  template <class P>
  static PHASEROOTS_INLINE std::pair<Wide<P>, P> sum_at(const Lanes<P>& lanes, const Expansion& series,
                                                        const P& t) {
    Wide<P> sum;
    P slope(0.0);
    for (int k = terms - 1; k >= wide_terms; --k) {
      slope = mul_add(slope, t, sum.hi);
      sum.hi = mul_add(sum.hi, t, high(lanes, series[k]));
    }
    for (int k = wide_terms - 1; k >= 0; --k) {
      slope = mul_add(slope, t, sum.hi);
      sum = horner_step(sum, Wide<P>(t), lanes(series[k]));
    }
    return {two_sum(sum.hi, sum.lo), slope};
  }

  /// The root in [-1, 1] to about 1e-13, which one step in double-double then squares. Bisection takes over
  /// where Newton's method leaves the bracket, as it can beside a nearly double root.
  template <class P>
  static PHASEROOTS_INLINE P bracketed_newton(const Lanes<P>& lanes, const Expansion& series,
                                              const P& at_left, const P& at_right) {
    constexpr int most_iterations = 64;
    constexpr double last_step = 0x1p-26;
    // A root may round to just outside its step.
    constexpr double reach = 1 + 0x1p-30;
    const P rising = if_less(at_left, at_right, P(1.0), P(-1.0));
    P below(-reach);
    P above(reach);
    P t = (at_left + at_right) / (at_left - at_right);
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      P value(0.0);
      P slope(0.0);
      for (int k = terms - 1; k >= 0; --k) {
        slope = mul_add(slope, t, value);
        value = mul_add(value, t, high(lanes, series[k]));
      }
      below = if_less(value * rising, 0.0, t, below);
      above = if_less(0.0, value * rising, t, above);
      const P step = value / slope;
      const P newton = t - step;
      const P middle = (below + above) * 0.5;
      t = if_less(abs(newton - middle), (above - middle) + 0x1p-40, newton, middle);
      // The error left by a step is its square over the distance to the next root.
      const P nearness = abs(slope) / (abs(at_left) + abs(at_right));
      if (all_less(step * step, nearness * (last_step * last_step))) break;
    }
    return t;
  }

  RootKind kind_;
  int count_;
  Batch centre_;
  Batch half_;
  Batch unit_;                  // half / σ at the centre
  std::array<Batch, 2> sigma_;  // the coefficients of t and t² in -σ / σ(centre)
  std::array<Batch, 3> q_;      // those of -(Q + γ²) · unit²
  Expansion value_;
  Expansion flux_;
};

}  // namespace phaseroots::detail::classical
