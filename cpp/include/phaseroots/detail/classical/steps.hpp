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

/// One solution on one step, as series in t = (x - centre) / half, which runs from -1 to 1.
struct StepSeries {
  /// Past the first `wide_terms`, terms are below 1e-4 and need only double precision.
  static constexpr int terms = 40;
  static constexpr int wide_terms = 11;
  using Terms = std::array<DoubleDouble, terms>;

  DoubleDouble centre;
  DoubleDouble half;
  Terms value;
  Terms flux;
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
      : kind_(kind),
        count_(count),
        sigma_varies_(equation.sigma1 != 0),
        sigma_curves_(equation.sigma2 != 0),
        q_curves_(equation.q2.hi != 0) {
    const DoubleDouble q0 = equation.q0 + kind.shift * kind.shift;
    for_each_register([&](auto lanes) PHASEROOTS_INLINED {
      const auto half = scaled(lanes(right) - lanes(left), 0.5);
      const auto centre = lanes(left) + half;
      const auto unit = half / equation.sigma(centre);
      const auto weight = -(unit * unit);
      const auto curve = lanes(equation.q2) * centre;
      const auto inner = curve + lanes(equation.q1);
      lanes.store(centre_, centre);
      lanes.store(half_, half);
      lanes.store(unit_, unit);
      lanes.store(inverse_unit_, 1.0 / unit);
      lanes.store(sigma_[0], -(unit * (scaled(centre, 2 * equation.sigma2) + equation.sigma1)));
      lanes.store(sigma_[1], scaled(unit * half, -equation.sigma2));
      lanes.store(q_[0], weight * (inner * centre + lanes(q0)));
      lanes.store(q_[1], weight * half * (inner + curve));
      lanes.store(q_[2], weight * half * half * lanes(equation.q2));
    });
  }

  /// The transfers from each centre to the left end, and from the left end to the right end.
  void transfers(Transfer<Batch>& to_left, Transfer<Batch>& across) const {
    const ElementaryTables& tables = elementary_tables();
    for_each_register([&](auto lanes) PHASEROOTS_INLINED {
      using W = decltype(lanes(unit_));
      Transfer<W> back;
      Transfer<W> forth;
      for (int column = 0; column < 2; ++column) {
        const FluxState<W> start{W(1.0 - column), W(1.0 * column)};
        sum_at_ends(lanes, start, tables, column == 0 ? back.of_value : back.of_flux,
                    column == 0 ? forth.of_value : forth.of_flux);
      }
      store(lanes, to_left.of_value, back.of_value);
      store(lanes, to_left.of_flux, back.of_flux);
      store(lanes, across.of_value, forth(back.inverse().of_value));
      store(lanes, across.of_flux, forth(back.inverse().of_flux));
    });
  }

  /// For solutions with these states at the centres, each of which has one root in its step: the roots, and
  /// there the component that does not vanish. `at_left` and `at_right` are the vanishing one at the ends.
  void find_roots(const FluxState<Batch>& centre, const Batch& at_left, const Batch& at_right,
                  Batch& position, Batch& other) const {
    FluxState<Expansion> series;
    store_series(centre, series);
    const Expansion& vanishing = kind_.of_flux ? series.flux : series.value;
    const Expansion& remaining = kind_.of_flux ? series.value : series.flux;
    for_each_register([&](auto lanes) PHASEROOTS_INLINED {
      const auto t = bracketed_newton(lanes, vanishing, lanes(at_left).hi, lanes(at_right).hi);
      const auto residual = sum_at(lanes, vanishing, t);
      const auto rest = sum_at(lanes, remaining, t);
      const auto step = -residual.first.hi / residual.second;
      const auto found = rest.first + product(step, rest.second);
      lanes.store(position, lanes(centre_) + lanes(half_) * two_sum(t, step));
      lanes.store(other, kind_.of_flux ? found : found * lanes(inverse_unit_));
    });
  }

  /// Writes the series of the solutions with these states at the centres, one for each step.
  void write_series(const FluxState<Batch>& centre, StepSeries* out) const {
    FluxState<Expansion> series;
    store_series(centre, series);
    for (int j = 0; j < count_; ++j) {
      out[j].centre = centre_[j];
      out[j].half = half_[j];
      for (int k = 0; k < wide_terms; ++k) {
        out[j].value[k] = two_sum(series.value[k].hi[j], series.value[k].lo[j]);
        out[j].flux[k] = series.flux[k][j] * inverse_unit_[j];
      }
      for (int k = wide_terms; k < terms; ++k) {
        out[j].value[k] = series.value[k].hi[j];
        out[j].flux[k] = series.flux[k].hi[j] * inverse_unit_.hi[j];
      }
    }
  }

 private:
  static constexpr int terms = StepSeries::terms;
  static constexpr int wide_terms = StepSeries::wide_terms;
  using Expansion = std::array<Batch, terms>;

  /// The recurrence keeps 16 numbers at hand, so packs of several registers would spill.
  template <class Body>
  void for_each_register(const Body& body) const {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = PackOf<decltype(isa), 0>;
      for (int first = 0; first < count_; first += P::lanes) body(Lanes<P>{first});
    });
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
    return loose_product(a, b);
  }
  template <class P>
  static PHASEROOTS_INLINE P times(const Wide<P>& a, const P& b) {
    return a.hi * b;
  }

  /// From term k - 1 to term k, where `inverse` is 1 / k. The newest terms are added last.
  template <class P, class T>
  PHASEROOTS_INLINE void advance(const Lanes<P>& lanes, Window<T>& at, const DoubleDouble& inverse) const {
    T value = at.flux;
    T flux = times(lanes(q_[1]), at.value[1]);
    if (q_curves_) flux = accumulate(lanes(q_[2]), at.value[2], flux);
    if (sigma_curves_) {
      value = accumulate(lanes(sigma_[1]), at.value_slope[1], value);
      flux = accumulate(lanes(sigma_[1]), at.flux_slope[1], flux);
    }
    if (kind_.shift != 0) {
      const Wide<P> shift = scaled(lanes(unit_), kind_.shift);
      value = accumulate(shift, at.value[0], value);
      flux = accumulate(-shift, at.flux, flux);
    }
    if (sigma_varies_) {
      value = accumulate(lanes(sigma_[0]), at.value_slope[0], value);
      flux = accumulate(lanes(sigma_[0]), at.flux_slope[0], flux);
    }
    flux = accumulate(lanes(q_[0]), at.value[0], flux);
    at = {{times(lanes(inverse), value), at.value[0], at.value[1]},
          times(lanes(inverse), flux),
          {value, at.value_slope[0]},
          {flux, at.flux_slope[0]}};
  }

  /// Hands term k of w and of its flux times `unit_` to take_wide(k, value, flux), with low parts that are
  /// not normalised, and from `wide_terms` on to take_plain.
  template <class P, class TakeWide, class TakePlain>
  PHASEROOTS_INLINE void expand(const Lanes<P>& lanes, const FluxState<Wide<P>>& centre,
                                const ElementaryTables& tables, const TakeWide& take_wide,
                                const TakePlain& take_plain) const {
    Window<Wide<P>> wide{{centre.value, {}, {}}, centre.flux * lanes(unit_), {}, {}};
    for (int k = 0; k < wide_terms; ++k) {
      if (k > 0) advance(lanes, wide, tables.inverse[k]);
      take_wide(k, wide.value[0], wide.flux);
    }
    const auto sum = [](const Wide<P>& x) PHASEROOTS_INLINED { return x.hi + x.lo; };
    Window<P> plain{{sum(wide.value[0]), sum(wide.value[1]), sum(wide.value[2])},
                    sum(wide.flux),
                    {sum(wide.value_slope[0]), sum(wide.value_slope[1])},
                    {sum(wide.flux_slope[0]), sum(wide.flux_slope[1])}};
    for (int k = wide_terms; k < terms; ++k) {
      advance(lanes, plain, tables.inverse[k]);
      take_plain(k, plain.value[0], plain.flux);
    }
  }

  void store_series(const FluxState<Batch>& centre, FluxState<Expansion>& series) const {
    const ElementaryTables& tables = elementary_tables();
    for_each_register([&](auto lanes) PHASEROOTS_INLINED {
      expand(
          lanes, {lanes(centre.value), lanes(centre.flux)}, tables,
          [&](int k, const auto& value, const auto& flux) PHASEROOTS_INLINED {
            lanes.store(series.value[k], value);
            lanes.store(series.flux[k], flux);
          },
          [&](int k, const auto& value, const auto& flux) PHASEROOTS_INLINED {
            value.store(series.value[k].hi + lanes.first);
            flux.store(series.flux[k].hi + lanes.first);
          });
    });
  }

  /// The states at t = -1 and t = 1, from the sums of the even and of the odd terms.
  template <class P>
  PHASEROOTS_INLINE void sum_at_ends(const Lanes<P>& lanes, const FluxState<Wide<P>>& centre,
                                     const ElementaryTables& tables, FluxState<Wide<P>>& left,
                                     FluxState<Wide<P>>& right) const {
    static_assert(wide_terms % 2 == 1 && terms % 2 == 0);
    // Each term swaps the two sums, so that `newer` has the parity of the last one.
    FluxState<Wide<P>> older;
    FluxState<Wide<P>> newer;
    FluxState<P> older_tail{0.0, 0.0};
    FluxState<P> newer_tail{0.0, 0.0};
    expand(
        lanes, centre, tables,
        [&](int /*k*/, const Wide<P>& value, const Wide<P>& flux) PHASEROOTS_INLINED {
          const FluxState<Wide<P>> sum{loose_sum(older.value, value), loose_sum(older.flux, flux)};
          older = newer;
          newer = sum;
        },
        [&](int /*k*/, const P& value, const P& flux) PHASEROOTS_INLINED {
          const FluxState<P> sum{older_tail.value + value, older_tail.flux + flux};
          older_tail = newer_tail;
          newer_tail = sum;
        });
    const FluxState<Wide<P>> even{newer.value + older_tail.value, newer.flux + older_tail.flux};
    const FluxState<Wide<P>> odd{older.value + newer_tail.value, older.flux + newer_tail.flux};
    left = {even.value - odd.value, (even.flux - odd.flux) * lanes(inverse_unit_)};
    right = {even.value + odd.value, (even.flux + odd.flux) * lanes(inverse_unit_)};
  }

  template <class P>
  static PHASEROOTS_INLINE P high(const Lanes<P>& lanes, const Batch& batch) {
    return P::load(batch.hi + lanes.first);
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
    // A converged step may round to just outside the bracket, and must not fall back on bisection.
    constexpr double bracket_slack = 0x1p-40;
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
      t = if_less(abs(newton - middle), (above - middle) + bracket_slack, newton, middle);
      // The error left by a step is its square over the distance to the next root.
      const P nearness = abs(slope) / (abs(at_left) + abs(at_right));
      if (all_less(step * step, nearness * (last_step * last_step))) break;
    }
    return t;
  }

  RootKind kind_;
  int count_;
  // Which of the coefficients below are not 0.
  bool sigma_varies_;
  bool sigma_curves_;
  bool q_curves_;
  Batch centre_;
  Batch half_;
  Batch unit_;  // half / σ at the centre
  Batch inverse_unit_;
  std::array<Batch, 2> sigma_;  // the coefficients of t and t² in -σ / σ(centre)
  std::array<Batch, 3> q_;      // those of -(Q + γ²) · unit²
};

}  // namespace phaseroots::detail::classical
