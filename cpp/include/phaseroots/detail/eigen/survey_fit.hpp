// Fits the slabs between two stations of a survey, in pieces that double in width away from each centre.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/slab_fit.hpp"
#include "phaseroots/detail/eigen/survey.hpp"

namespace phaseroots::detail::eigen {

class SurveyFitter {
 public:
  SurveyFitter(const Request& request, const Chart& chart, const Survey& survey)
      : request_(&request),
        chart_(&chart),
        survey_(&survey),
        whole_{request.interval.lo, request.interval.hi} {}

  /// The medium has its boundaries. Its slabs go on to an ordinary one, and else end at that station.
  void append(const Sides<std::ptrdiff_t>& stops, Medium& medium) const {
    const Survey& survey = *survey_;
    const auto modelled = [&](std::ptrdiff_t i) { return survey.ray_of(i).modelled(survey[i].distance); };
    Panel middle = whole_;
    for (const int side : {-1, 1}) {
      if (medium.boundaries[side].kind == Boundary::Kind::ordinary) continue;
      const std::ptrdiff_t i = stops[side];
      const Ray& ray = survey.ray_of(i);
      (side < 0 ? middle.lo : middle.hi) =
          modelled(i) ? ray.centre + ray.direction * ray.model->width : survey.place(i);
    }
    const auto append_model = [&](int side) {
      const Ray& ray = survey.ray_of(stops[side]);
      if (!modelled(stops[side]) || ray.direction == side) return;
      const bool alone = modelled(stops[-side]) && survey[stops[-side]].ray == survey[stops[side]].ray;
      const double last = alone ? survey[stops[-side]].distance : ray.model->width;
      std::vector<double> points{survey[stops[side]].distance};
      add_octaves(points[0], last, points);
      points.push_back(last);
      for (double& point : points) point *= -side;
      if (side > 0) std::reverse(points.begin(), points.end());
      SlabFitter fitter(*ray.model, request_->poll);
      fitter.options().geometric = true;
      fitter.append(points, medium);
    };
    append_model(-1);
    if (middle.lo < middle.hi) append_middle(middle, medium);
    append_model(1);
  }

 private:
  /// The fit of the panel at a regular centre is held against the stations down to this share of it.
  static constexpr double witnessed_share = 0x1p-60;

  /// The powers of two between two distances, but for one that would leave a sliver.
  static void add_octaves(double from, double to, std::vector<double>& out) {
    for (int power = std::ilogb(from * 1.25) + 1; std::ldexp(1.125, power) < to; ++power)
      out.push_back(std::ldexp(1.0, power));
  }

  /// The distance from a regular centre within which the coefficients do nothing that one panel would miss.
  [[nodiscard]] double plain_distance(const Ray& ray) const {
    const Survey& survey = *survey_;
    const Station& centre = survey[ray.nearest];
    std::ptrdiff_t i = ray.nearest;
    for (; i != ray.farthest; i += ray.direction) {
      const Station& at = survey[i];
      const auto steady = [](double ratio) { return 0.5 < ratio && ratio < 2; };
      if (!(at.distance * std::abs(at.q - centre.q) * at.distance <= at.p && steady(at.p / centre.p) &&
            steady(at.w / centre.w)))
        break;
    }
    // A narrow well that is too weak to confine can still bind.
    const double plain = survey[i].distance;
    for (std::ptrdiff_t j = ray.nearest; survey[j].distance < witnessed_share * plain; j += ray.direction) {
      const Station& at = survey[j];
      const double change = std::abs(at.q - centre.q) - 4 * epsilon * std::abs(centre.q);
      if (at.distance * change * plain > epsilon * at.p) return at.distance;
    }
    return plain;
  }

  void append_middle(const Panel& middle, Medium& medium) const {
    const Survey& survey = *survey_;
    SlabFitter fitter(*chart_, request_->poll);
    std::vector<double> points = request_->breakpoints;
    for (const Ray& ray : survey.rays()) {
      if (!ray.singular && std::isfinite(whole_.width())) continue;
      const double reach = std::min(ray.reach, ray.direction * (middle.end(ray.direction) - ray.centre));
      double from = std::max(ray.direction * (middle.end(-ray.direction) - ray.centre), 0.0);
      if (from == 0) from = std::min(plain_distance(ray), reach) / 2;
      if (!(0 < from && from < reach)) continue;
      std::vector<double> distances{0};
      add_octaves(from, reach, distances);
      for (const double distance : distances) points.push_back(ray.centre + ray.direction * distance);
      fitter.options().geometric = true;
      if (ray.singular) continue;
      for (std::ptrdiff_t i = std::min(ray.nearest, ray.farthest); i <= std::max(ray.nearest, ray.farthest);
           ++i) {
        const double distance = survey[i].distance;
        if (witnessed_share * from < distance && distance < 2 * from)
          fitter.options().scan.push_back(survey.place(i));
      }
    }
    fitter.append(with_ends(std::move(points), middle), medium);
  }

  const Request* request_;
  const Chart* chart_;
  const Survey* survey_;
  Panel whole_;
};

}  // namespace phaseroots::detail::eigen
