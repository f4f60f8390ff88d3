// Samples of the coefficients at every scale, for an interval with a singular or an infinite end.
//
// They lie on rays from the finite ends, and from 0 if the interval is infinite, 16 to each doubling of the
// distance. They show where the wells are and how each end behaves, before any panel is fitted.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/chart.hpp"

namespace phaseroots::detail::eigen {

/// Neighbours are 1/23 of their distance apart.
inline constexpr int stations_per_octave = 16;
/// The rays reach from 1 over this to this.
inline constexpr double greatest_distance = 1e100;

struct Ray {
  double centre;
  int direction;
  double reach;
  /// Whether the centre is a singular end.
  bool singular;
  /// The chart next to such a centre, if it is not 0.
  const Chart* model = nullptr;
  /// The positions of its stations in the survey.
  std::ptrdiff_t nearest = 0;
  std::ptrdiff_t farthest = 0;

  [[nodiscard]] bool modelled(double distance) const { return model != nullptr && distance < model->width; }
};

struct Station : Point {
  double distance;
  /// (√p)'' / √p + 1 / 4d². With it, and in the logarithm of the distance d, the WKB rate of growth is right
  /// at a pole too: it is Langer's correction.
  double bend;
  int ray;

  [[nodiscard]] double potential() const { return q / w; }
  /// The share of λ in d² y'' / y.
  [[nodiscard]] double inertia() const { return distance * (w / p) * distance; }
  /// For λ below this, solutions do not oscillate here.
  [[nodiscard]] double threshold() const { return potential() + std::max(bend, 0.0) * (p / w); }
  [[nodiscard]] double decay_rate(double lambda, bool langer) const {
    const double own_bend = langer ? bend : bend - 0.25 / (distance * distance);
    return std::sqrt(std::max((potential() - lambda) * (w / p) + own_bend, 0.0));
  }
};

class Survey {
 public:
  Survey(const Chart& chart, const Panel& whole, const Sides<bool>& ordinary,
         const Sides<const Chart*>& models) {
    std::vector<double> centres{whole.lo, whole.hi};
    if (std::isinf(whole.width()) && whole.lo < 0 && 0 < whole.hi) centres.insert(centres.begin() + 1, 0.0);
    for (std::size_t i = 1; i < centres.size(); ++i) {
      const Panel gap{centres[i - 1], centres[i]};
      for (const int side : {-1, 1}) {
        if (std::isinf(gap.end(side))) continue;
        const bool singular = gap.end(side) == whole.end(side) && !ordinary[side];
        Ray ray{gap.end(side), -side, std::isinf(gap.width()) ? infinity : gap.half(), singular};
        if (singular) ray.model = models[side];
        add_ray(chart, ray, singular || std::isinf(whole.width()));
      }
    }
  }

  [[nodiscard]] const std::vector<Ray>& rays() const { return rays_; }
  [[nodiscard]] std::ptrdiff_t size() const { return static_cast<std::ptrdiff_t>(stations_.size()); }
  /// In ascending order of x.
  const Station& operator[](std::ptrdiff_t i) const { return stations_[i]; }
  [[nodiscard]] const Ray& ray_of(std::ptrdiff_t i) const { return rays_[stations_[i].ray]; }

  [[nodiscard]] double place(std::ptrdiff_t i) const {
    return ray_of(i).centre + ray_of(i).direction * stations_[i].distance;
  }

  [[nodiscard]] double gap(std::ptrdiff_t i, std::ptrdiff_t j) const {
    return stations_[i].ray == stations_[j].ray ? std::abs(stations_[i].distance - stations_[j].distance)
                                                : std::abs(place(i) - place(j));
  }

  /// A bound from below on the e-foldings from a station to the next on this side. Langer's term does not
  /// count where the inertia grows, or towards a regular centre: there a constant would seem to decay.
  [[nodiscard]] double decay(std::ptrdiff_t i, int side, double lambda) const {
    constexpr double steady = 1 + 1e-6;
    const Station& here = stations_[i];
    const Station& next = stations_[i + side];
    const bool langer =
        (ray_of(i).singular || ray_of(i).direction == side) && next.inertia() <= steady * here.inertia();
    return std::min(here.decay_rate(lambda, langer), next.decay_rate(lambda, langer)) * gap(i, i + side);
  }

  /// A level that has at least this many eigenvalues below it, by Dirichlet's bracketing on the best half
  /// octave, and a station there. It is a guess, as the samples may miss the largest V.
  [[nodiscard]] std::pair<double, std::ptrdiff_t> upper_level(double count) const {
    constexpr std::ptrdiff_t span = stations_per_octave / 2;
    std::pair<double, std::ptrdiff_t> best{infinity, -1};
    for (std::ptrdiff_t i = 0; i + span < size(); i += span / 2) {
      if (stations_[i].q >= best.first * stations_[i].w) continue;
      double level = -infinity;
      double stiffness = 0;
      for (const std::ptrdiff_t j : {i, i + span / 2, i + span}) {
        if (!stations_[j].usable()) level = infinity;
        if (level == infinity) break;
        level = std::max(level, stations_[j].threshold());
        stiffness = std::max(stiffness, stations_[j].p / stations_[j].w);
      }
      const double wavenumber = wide_pi().hi * (count + 1) / gap(i, i + span);
      level += wavenumber * stiffness * wavenumber;
      if (level < best.first) best = {level, i};
    }
    return best;
  }

  /// Towards an infinite end, q may settle and then turn into NaN, as 1 / cosh² x does where cosh overflows.
  /// If it does so after this station, the later ones get its last value, and that is returned.
  std::optional<double> hold_settled(std::ptrdiff_t last, int side) {
    constexpr std::ptrdiff_t span = stations_per_octave / 4;
    const Ray& ray = ray_of(last);
    if (ray.direction != side || std::isfinite(ray.reach) || last == ray.farthest ||
        std::abs(last - ray.nearest) < span)
      return {};
    const Station held = stations_[last];
    const double change = std::abs(held.q - stations_[last - side * span].q);
    if (!std::isnan(stations_[last + side].q) ||
        change > epsilon * std::max(std::abs(held.q), held.p / held.distance / held.distance))
      return {};
    for (std::ptrdiff_t i = last; i != ray.farthest; i += side)
      if (stations_[i + side].p != held.p || stations_[i + side].w != held.w) return {};
    // A q that has faded is 0 for good.
    const double value = change > epsilon * std::abs(held.q) ? 0 : held.q;
    for (std::ptrdiff_t i = last; i != ray.farthest; i += side) stations_[i + side].q = value;
    return value;
  }

 private:
  /// On a finite ray the spacing stops growing at this share of its reach, so that a feature 1/200 of the
  /// interval wide holds a station.
  static constexpr double even_spacing = 1.0 / 128;
  /// The nearest station to a centre other than 0, in ulp.
  static constexpr double least_ulps = 0x1p10;

  static std::vector<double> distances(const Ray& ray, bool graded) {
    const double even = even_spacing * ray.reach;
    const double last = std::min(stations_per_octave * even, greatest_distance);
    const double least = ray.centre == 0 || ray.model != nullptr ? std::min(1.0, last) / greatest_distance
                                                                 : least_ulps * ulp(ray.centre);
    std::vector<double> result;
    // No station is a round number, at which a function may well be 0/0.
    for (int j = 0; graded && j < stations_per_octave; ++j) {
      result.push_back(std::ldexp(std::exp2((j + 0.5) / stations_per_octave),
                                  std::ilogb(std::max(least, least_distance))));
    }
    if (graded && result.back() < last) {
      result.resize(result.size() * (2 + std::ilogb(last) - std::ilogb(result[0])));
      for (std::size_t j = stations_per_octave; j < result.size(); ++j)
        result[j] = 2 * result[j - stations_per_octave];
    }
    while (!result.empty() && result.back() >= last) result.pop_back();
    const double start = result.empty() ? -0.47 * even : result.back();
    for (int j = 1; start + j * even < ray.reach; ++j) result.push_back(start + j * even);
    return result;
  }

  /// Squares of distances stay within the range of doubles.
  static constexpr double least_distance = 1e-140;

  /// How many samples next to a regular centre can be left out, since they differ from the first by too
  /// little to move any eigenvalue. That is judged at the distance where q first confines a solution.
  static std::size_t idle_samples(const std::vector<double>& along, const std::vector<Point>& values,
                                  std::size_t first) {
    constexpr double idle_share = 0x1p-16;
    const Point& centre = values[first];
    const auto change = [&](std::size_t j) { return std::abs(values[j].q - centre.q) * along[j]; };
    std::size_t confining = first;
    while (confining < along.size() && change(confining) * along[confining] <= centre.p) ++confining;
    if (confining == along.size()) return first;
    const double reach = along[confining];
    std::size_t j = first;
    while (along[j] < idle_share * reach && change(j) * reach <= epsilon / 16 * centre.p &&
           std::abs(values[j].p - centre.p) <= epsilon * centre.p &&
           std::abs(values[j].w - centre.w) <= epsilon * centre.w)
      ++j;
    return std::max(j, first + stations_per_octave) - stations_per_octave;
  }

  void add_ray(const Chart& chart, Ray ray, bool graded) {
    const std::vector<double> along = distances(ray, graded);
    const auto beyond =
        std::partition_point(along.begin(), along.end(), [&](double d) { return ray.modelled(d); });
    std::array<std::vector<double>, 2> points{
        {{along.begin(), beyond}, {beyond, along.end()}}};  // on the model, and beyond it
    for (double& point : points[0]) point *= ray.direction;
    for (double& point : points[1]) point = ray.centre + ray.direction * point;
    std::vector<Point> values = chart(points[1]);
    if (!points[0].empty()) {
      const std::vector<Point> modelled = (*ray.model)(points[0]);
      values.insert(values.begin(), modelled.begin(), modelled.end());
    }
    // What underflows or is 0/0 right beside a regular centre is of no consequence.
    std::size_t first = 0;
    while (!ray.singular && first + 1 < values.size() && !values[first].usable()) ++first;
    if (!ray.singular && !values.empty()) first = idle_samples(along, values, first);

    const std::ptrdiff_t begin = size();
    // The next ray is often as long, but for what is idle on it.
    if (stations_.empty())
      stations_.reserve(2 * (along.size() - first) + stations_per_octave * stations_per_octave);
    double growth = 0;  // p'/p between this station and the one before
    for (std::size_t j = first; j < along.size(); ++j) {
      const std::size_t next = std::min(j + 1, along.size() - 1);
      const bool level = values[next].p == values[j].p;
      const double after = next == j || (!level && !values[next].usable()) ? growth
                           : level ? 0
                                   : std::log(values[next].p / values[j].p) / (along[next] - along[j]);
      const double before = j == first || after == growth || !values[j - 1].usable() ? after : growth;
      const double change = after == before ? 0 : (after - before) / (along[next] - along[j - 1]);
      stations_.push_back({values[j], along[j], before * after / 4 + change + 0.25 / (along[j] * along[j]),
                           static_cast<int>(rays_.size())});
      growth = after;
    }
    if (size() == begin) return;
    if (ray.direction < 0) std::reverse(stations_.begin() + begin, stations_.end());
    ray.nearest = ray.direction > 0 ? begin : size() - 1;
    ray.farthest = ray.direction > 0 ? size() - 1 : begin;
    rays_.push_back(ray);
  }

  std::vector<Ray> rays_;
  std::vector<Station> stations_;
};

}  // namespace phaseroots::detail::eigen
