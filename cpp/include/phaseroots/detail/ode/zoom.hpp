// Finds where a function is not smooth, by sampling ever narrower brackets around its roughest place.
//
// The divided difference of k + 1 neighbouring samples, over the sum of the sizes of its weights, is their
// distance from the nearest polynomial of degree k - 1. On a spacing h it is of the order of h^k where the
// function is smooth, and of h^j across a jump in derivative j < k. So a jump stands out from k = 1 on, and a
// kink from k = 2, ever more clearly as h shrinks. A smooth feature stops standing out once h resolves it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "phaseroots/detail/ode/coefficient.hpp"

namespace phaseroots::detail::ode {

/// Samples at distinct, ascending points.
struct Stencil {
  static constexpr int capacity = greatest_order + 2;

  std::array<double, capacity> points{};
  std::array<double, capacity> values{};
  int size = 0;

  void add(double t, double value) {
    if (size > 0 && t <= points[size - 1]) return;
    points[size] = t;
    values[size++] = value;
  }
};

/// The window of a stencil that is furthest from a polynomial.
struct Roughness {
  /// Differences of this order show the knots of a cubic spline. Halving soon passes any smoother joint.
  static constexpr int greatest_difference = 4;

  int order = 0;         // k
  int first = 0;         // the sample before the place
  int last = 0;          // the sample after it
  double size = 0;       // the distance from the polynomial
  bool alone = false;    // whether all windows that do not overlap this one are much smoother
  bool dense = false;    // whether most windows are nearly as rough
  bool at_edge = false;  // whether it is the first window or the last

  /// Takes the least k from `least` to `most` at which a window stands alone, or else the last.
  explicit Roughness(const Stencil& stencil, int least = 1, int most = greatest_difference) {
    std::array<double, Stencil::capacity> difference = stencil.values;
    std::array<double, Stencil::capacity> weight;
    std::array<double, Stencil::capacity> score;
    std::fill_n(weight.begin(), stencil.size, 1.0);
    const double width = stencil.points[std::max(stencil.size, 1) - 1] - stencil.points[0];
    for (int k = 1; k <= most && k < stencil.size && !alone; ++k) {
      const int windows = stencil.size - k;
      for (int j = 0; j < windows; ++j) {
        const double factor = width / (stencil.points[j + k] - stencil.points[j]) / Stencil::capacity;
        difference[j] = (difference[j + 1] - difference[j]) * factor;
        weight[j] = (weight[j + 1] + weight[j]) * factor;
        score[j] = std::abs(difference[j]) / weight[j];
      }
      if (k >= least) judge(score.data(), windows, k, k < most);
    }
  }

 private:
  /// Between windows of a resolved function, and of noise, the ratio stays well below this.
  static constexpr double alone_ratio = 8;
  static constexpr double dense_ratio = 64;

  void judge(const double* score, int windows, int k, bool widen) {
    const auto top = static_cast<int>(std::max_element(score, score + windows) - score);
    size = score[top];
    double rival = windows >= 2 * k ? 0 : size;
    int like = 0;
    for (int j = 0; j < windows; ++j) {
      if (std::abs(j - top) >= k) rival = std::max(rival, score[j]);
      like += dense_ratio * score[j] >= size ? 1 : 0;
    }
    order = k;
    alone = size > alone_ratio * rival;
    dense = 2 * like > windows;
    at_edge = top == 0 || top == windows - 1;
    // Near an edge, what stands out may be all the windows beyond a joint of higher order.
    first = std::max(top - (widen && top >= windows - k ? k : 0), 0);
    last = std::min(top + k + (widen && top < k ? k : 0), windows + k - 1);
  }
};

class Zoom {
 public:
  enum class Outcome : std::uint8_t {
    pending,
    located,     // the bracket holds a jump or a kink, and no narrower one could be told
    smooth,      // the feature is resolved on the bracket
    noise,       // the roughness stays at every scale
    continuous,  // the roughness goes away
  };

  /// Searches for the one feature in a bracket. Differences below `floor` are rounding.
  static Zoom search(const Panel& bracket, double floor) { return {bracket, floor, 0}; }

  /// Tests whether a roughness stays above `floor` down to a bracket of this width, as rounding does. The
  /// kinks of a table, and fast oscillation, do not.
  static Zoom noise_test(const Panel& bracket, double floor, double width) { return {bracket, floor, width}; }

  [[nodiscard]] Outcome outcome() const { return outcome_; }
  [[nodiscard]] const Panel& bracket() const { return bracket_; }

  /// The best guess at the place. Of two neighbouring doubles it is the even one, which favours neither side.
  [[nodiscard]] double place() const {
    if (bracket_.lo <= 0 && bracket_.hi >= 0) return 0;
    if (bracket_.divisible()) return bracket_.middle();
    return bits_of(bracket_.lo) % 2 == 0 ? bracket_.lo : bracket_.hi;
  }

  /// Appends `parts` + 1 points. They are spaced unevenly, so that no period can hide between them.
  void append_points(int parts, std::vector<double>& points) const {
    constexpr double golden_part = 0.6180339887498949;
    constexpr double unevenness = 0.25;  // of the spacing
    const double spacing = bracket_.width() / parts;
    for (int j = 0; j < parts; ++j) {
      const double turns = golden_part * j * j;
      points.push_back(bracket_.lo + spacing * (j + unevenness * (turns - static_cast<int>(turns))));
    }
    points.push_back(bracket_.hi);
  }

  /// Takes the samples at those points. `grain` is the least distance that is told apart.
  void advance(int parts, const double* points, const double* values, double grain) {
    Stencil stencil;
    for (int j = 0; j <= parts; ++j) {
      // A panel that ends at a point never samples it again, and its nodes will show what lies around it.
      if (!usable(values[j])) return finish({points[j], points[j]}, Outcome::located);
      stencil.add(points[j], values[j]);
    }
    if (test_width_ > 0) return advance_test(stencil, parts);
    if (2 * stencil.size <= parts || bracket_.width() <= grain)
      return finish(window(stencil, Roughness(stencil, 1, 1)), Outcome::located);
    const Roughness roughness(stencil);
    if (roughness.size <= (roughness.alone ? floor_ : rounding_margin * floor_)) {
      // A window that stood out at this size has turned out to be a curve, if the fall was sudden.
      const bool sudden = steps_ == 0 || previous_size_ > sudden_fall * floor_;
      return finish(bracket_, sudden ? Outcome::smooth : Outcome::located);
    }
    if (!roughness.alone) return finish(bracket_, Outcome::smooth);
    bracket_ = window(stencil, roughness);
    previous_size_ = roughness.size;
    // Doubles are so dense at 0 that trying it is much quicker than closing in on it.
    if (++steps_ > 1 && bracket_.lo < 0 && bracket_.hi > 0) outcome_ = Outcome::located;
  }

 private:
  /// Differences this near the floor no longer stand out from the rounding in the other windows.
  static constexpr double rounding_margin = 8;
  /// One step lowers the difference across a joint by less than this.
  static constexpr double sudden_fall = 0x1p14;

  Zoom(const Panel& bracket, double floor, double test_width)
      : bracket_(bracket), floor_(floor), test_width_(test_width) {}

  static Panel window(const Stencil& stencil, const Roughness& roughness) {
    return {stencil.points[roughness.first], stencil.points[roughness.last]};
  }

  void finish(const Panel& bracket, Outcome outcome) {
    bracket_ = bracket;
    outcome_ = outcome;
  }

  void advance_test(const Stencil& stencil, int parts) {
    if (stencil.size <= parts) return finish(bracket_, Outcome::noise);
    const Roughness roughness(stencil, Roughness::greatest_difference);
    if (roughness.size <= floor_) return finish(bracket_, Outcome::continuous);
    bracket_ = window(stencil, roughness);
    if (bracket_.width() <= test_width_) outcome_ = Outcome::noise;
  }

  Panel bracket_;
  double floor_;
  double test_width_;  // 0 for a search
  double previous_size_ = 0;
  int steps_ = 0;
  Outcome outcome_ = Outcome::pending;
};

}  // namespace phaseroots::detail::ode
