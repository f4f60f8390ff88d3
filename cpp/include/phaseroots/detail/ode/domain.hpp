// An equation made ready for marching: its two ends, and the cells between them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/finite_end.hpp"
#include "phaseroots/detail/ode/infinite_end.hpp"
#include "phaseroots/detail/ode/partition.hpp"

namespace phaseroots::detail::ode {

class Domain {
 public:
  /// `fall` is the logarithm of the factor that takes y out of the range of doubles towards an infinite end.
  Domain(const Problem& problem, double fall)
      : problem_(&problem),
        coefficients_(problem.coefficients),
        ends_{End{-1, problem.whole.lo}, End{1, problem.whole.hi}} {
    options_.resolution = problem.resolution;
    options_.poll = problem.poll;
    options_.watched = {true, true};
    if (const int side = problem.recessive_side; side != 0 && std::isinf(problem.whole.end(side))) {
      ends_[slot(side)] = InfiniteEnd(problem, coefficients_, fall).examine();
      options_.watched[slot(side)] = false;
      options_.geometric = true;
      options_.scan = ladders_between(end(-side).place, end(side).edge);
    }
    Fit fit = fit_between_ends();
    cells_ = Partition(problem, coefficients_, options_).cells(fit);
    warning_ = std::move(fit.warning);
    for (const End& each : ends_) {
      if (!each.model || each.radius == each.cut()) continue;
      std::vector<Cell> local = modelled_cells(each, each.radius, each.cut());
      cells_.insert(each.side < 0 ? cells_.begin() : cells_.end(), std::make_move_iterator(local.begin()),
                    std::make_move_iterator(local.end()));
    }
  }

  [[nodiscard]] const End& end(int side) const { return ends_[slot(side)]; }
  /// Ascending. Boundary i is the left end of cell i.
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  /// What the fit may have missed, or nothing.
  [[nodiscard]] const std::string& warning() const { return warning_; }

  [[nodiscard]] std::size_t outer_boundary(int side) const { return side < 0 ? 0 : cells_.size(); }

  /// The first boundary that is not below t, or else the last.
  [[nodiscard]] std::size_t boundary_at(double t) const {
    const auto before = [t](const Cell& cell) { return cell.end(-1) < DoubleDouble(t); };
    return std::partition_point(cells_.begin(), cells_.end(), before) - cells_.begin();
  }

  [[nodiscard]] double place(std::size_t boundary) const {
    return (boundary < cells_.size() ? cells_[boundary].end(-1) : cells_.back().end(1)).hi;
  }

  /// The cell that a march in this direction enters at a boundary.
  [[nodiscard]] const Cell& cell_from(std::size_t boundary, int direction) const {
    return cells_[direction > 0 ? boundary : boundary - 1];
  }

  /// The inverse of the length over which y changes at a boundary. Cells may be narrow by accident, between
  /// two breakpoints that differ by rounding, so the nearest that is not counts on each side.
  [[nodiscard]] double rate(std::size_t boundary) const {
    double least = std::numeric_limits<double>::infinity();
    for (const int direction : {-1, 1}) {
      for (std::size_t i = boundary; i != outer_boundary(direction); i += direction) {
        const Cell& cell = cell_from(i, direction);
        least = std::min(least, std::sqrt(1 + std::abs(cell.level)) / cell.panel.half());
        if (cell.panel.width() > accidental_width * cell.panel.reach()) break;
      }
    }
    return least;
  }

  /// The boundary, from an end, before which solutions turn by less than a radian. The recessive solution is
  /// large there, and is no longer growing. Q counts only as far as it exceeds the 1/(4s²) of Euler's
  /// equation.
  [[nodiscard]] std::size_t first_turn(int side) const {
    const End& from = end(side);
    double turned = 0;
    std::size_t boundary = outer_boundary(side);
    for (; boundary != outer_boundary(-side); boundary -= side) {
      const Cell& cell = cell_from(boundary, -side);
      const bool finite = from.kind != End::Kind::infinite;
      const double s = std::abs((cell.end(finite ? side : -side) - (finite ? from.place : from.base)).hi);
      turned += 2 * std::sqrt(std::max(cell.level - std::pow(cell.panel.half() / (2 * s), 2), 0.0));
      if (turned > 1) break;
    }
    return boundary;
  }

  /// The cells between two distances from an end that has a model, ascending.
  [[nodiscard]] std::vector<Cell> modelled_cells(const End& end, double inner, double outer) const {
    Coefficients local = problem_->coefficients;
    for (std::size_t c = 0; c < local.size(); ++c) {
      local[c].function = [&end, c](const std::vector<double>& points, double* values) {
        for (std::size_t i = 0; i < points.size(); ++i) values[i] = end.model->fits[c](std::abs(points[i]));
      };
    }
    std::vector<double> points;
    append_octaves(0, -end.side, inner, outer, points);
    points.push_back(-end.side * outer);
    const double t0 = problem_->t0.value_or(end.place) - end.place;
    if (inner < std::abs(t0) && std::abs(t0) < outer) points.push_back(t0);
    sort_out(points);
    FitOptions options{problem_->resolution, problem_->poll, true, {}, {}};
    Fit fit = fit_coefficients(local, points, options);
    return Partition(*problem_, local, options, &end).cells(fit);
  }

 private:
  /// A model needs room, so breakpoints within this many ulp of a singular end are taken to mean that end.
  static constexpr double least_room_ulps = 0x1p16;

  /// Of a cell, relative to its distance from its origin.
  static constexpr double accidental_width = 0x1p-20;

  static std::size_t slot(int side) { return side > 0 ? 1 : 0; }

  static void sort_out(std::vector<double>& points) {
    if (!std::is_sorted(points.begin(), points.end())) std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
  }

  /// Appends points on one side of `from`, at distances that double from `first` and stay below `stop`.
  static void append_octaves(double from, int direction, double first, double stop,
                             std::vector<double>& points) {
    for (int k = 0; std::ldexp(first, k) < stop; ++k)
      points.push_back(from + direction * std::ldexp(first, k));
  }

  /// The given breakpoints between the edges, with t0, the edges, and octaves where a scale is known.
  [[nodiscard]] std::vector<double> breakpoints() const {
    // Towards infinity, octaves start this far below the edge at least.
    constexpr double least_octaves = 0x1p4;
    const Panel edges{ends_[0].edge, ends_[1].edge};
    std::vector<double> points;
    points.reserve(problem_->breakpoints.size() + 3);
    points.push_back(edges.lo);
    points.insert(points.end(), problem_->breakpoints.begin(), problem_->breakpoints.end());
    if (problem_->t0 && *problem_->t0 != edges.lo) points.push_back(*problem_->t0);
    for (const End& each : ends_) {
      if (each.kind == End::Kind::infinite) {
        const double reach = std::abs(each.edge - each.base);
        const double first = std::min(std::max(std::abs(each.base), 1.0), reach / least_octaves);
        append_octaves(each.base, each.side, std::ldexp(1.0, std::ilogb(first)), reach, points);
        points.insert(points.end(), {each.base, each.kept});
      } else if (each.model) {
        append_octaves(each.place, -each.side, 2 * each.cut(), each.model->width, points);
      }
    }
    points.push_back(edges.hi);
    const auto outside = [&](double t) { return t < edges.lo || t > edges.hi; };
    points.erase(std::remove_if(points.begin(), points.end(), outside), points.end());
    sort_out(points);
    return points;
  }

  /// Examines a finite end. A model of it must meet samples at this spacing.
  void examine(int side, double spacing) {
    constexpr double most_checks = Scan::even_points;
    const double place = problem_->whole.end(side);
    const double length = std::abs(end(-side).edge - place);
    double room = std::min(length, most_checks * spacing);
    for (const double t : problem_->breakpoints) {
      if (std::abs(t - place) > least_room_ulps * ulp(place)) room = std::min(room, std::abs(t - place));
    }
    std::vector<double> checked;
    for (int i = 0; (i + 0.5) * spacing < room; ++i) checked.push_back((i + 0.5) * spacing);
    for (const double t : options_.scan) {
      if (std::abs(t - place) < room) checked.push_back(std::abs(t - place));
    }
    ends_[slot(side)] = FiniteEnd(*problem_, coefficients_, side, length).examine(room, checked);
    options_.watched[slot(side)] = false;
  }

  /// Fits as if the ends were ordinary, until one seems not to be.
  Fit fit_between_ends() {
    double spacing = (ends_[1].edge - ends_[0].edge) / Scan::even_points;
    while (true) {
      Fit fit = fit_coefficients(coefficients_, breakpoints(), options_);
      if (fit.unbounded_side != 0) {
        examine(fit.unbounded_side, spacing);
        continue;
      }
      // Thin layers may also lie where a model stands for the samples.
      bool settled = true;
      for (const int side : {-1, 1}) {
        if (end(side).model && fit.layer_spacing < spacing / 2 && end(side).cut() > fit.layer_spacing) {
          examine(side, fit.layer_spacing);
          settled = false;
        }
      }
      if (settled) return fit;
      spacing = fit.layer_spacing;
    }
  }

  const Problem* problem_;
  Coefficients coefficients_;
  FitOptions options_;
  std::array<End, 2> ends_;
  std::vector<Cell> cells_;
  std::string warning_;
};

}  // namespace phaseroots::detail::ode
