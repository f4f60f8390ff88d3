// Bessel functions on a grid, from nothing to the last value on one thread, beside GSL and Boost.Math where
// they are installed. A cell is the time of one value.
#include <functional>
#include <phaseroots/families/bessel_function.hpp>
#include <string>
#include <utility>
#include <vector>

#include "harness.hpp"

#if defined(PHASEROOTS_BENCH_GSL)
#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#endif
#if defined(PHASEROOTS_BENCH_BOOST)
#include <boost/math/special_functions/bessel.hpp>
#endif

namespace {

using phaseroots::BesselKind;

/// The points are evenly spread over (0, end).
struct Grid {
  const char* name;
  BesselKind kind;
  double order;
  double end;
  int points;
};

using Evaluate = std::function<void(const Grid& grid, const double* x, double* out)>;

/// A peer that takes one point at a time.
template <class Function>
Evaluate by_point(Function function) {
  return [function](const Grid& grid, const double* x, double* out) {
    for (int i = 0; i < grid.points; ++i) out[i] = function(grid.kind, grid.order, x[i]);
  };
}

void ours(const Grid& grid, const double* x, double* out) {
  phaseroots::BesselFunction(grid.order, {grid.kind}).evaluate(x, grid.points, out, 1);
}

#if defined(PHASEROOTS_BENCH_GSL)
/// GSL has faster functions for whole orders.
double gsl_value(BesselKind kind, double order, double x) {
  const int whole = static_cast<int>(order);
  if (kind == BesselKind::J) return whole == order ? gsl_sf_bessel_Jn(whole, x) : gsl_sf_bessel_Jnu(order, x);
  return whole == order ? gsl_sf_bessel_Yn(whole, x) : gsl_sf_bessel_Ynu(order, x);
}
#endif

#if defined(PHASEROOTS_BENCH_BOOST)
/// With the default policy, which works in long double.
double boost_value(BesselKind kind, double order, double x) {
  return kind == BesselKind::J ? boost::math::cyl_bessel_j(order, x) : boost::math::cyl_neumann(order, x);
}
#endif

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::pair<std::string, Evaluate>> libraries{{"phaseroots", ours}};
#if defined(PHASEROOTS_BENCH_GSL)
  gsl_set_error_handler_off();  // It would abort on underflow.
  libraries.emplace_back("GSL", by_point(gsl_value));
#endif
#if defined(PHASEROOTS_BENCH_BOOST)
  libraries.emplace_back("Boost.Math", by_point(boost_value));
#endif

  for (const Grid& grid : {
           Grid{"J_0 at x = 10", BesselKind::J, 0, 20, 1},
           Grid{"J_2.5 at x = 10", BesselKind::J, 2.5, 20, 1},
           Grid{"J_0, 100 points to 20", BesselKind::J, 0, 20, 100},
           Grid{"J_2.5, 100 points to 20", BesselKind::J, 2.5, 20, 100},
           Grid{"J_0, 1e4 points to 20", BesselKind::J, 0, 20, 10'000},
           Grid{"J_1, 1e4 points to 3000", BesselKind::J, 1, 3000, 10'000},
           Grid{"Y_2.5, 1e4 points to 100", BesselKind::Y, 2.5, 100, 10'000},
           Grid{"J_50, 1e4 points to 1000", BesselKind::J, 50, 1000, 10'000},
           Grid{"J_1000.5, 1000 points to 3000", BesselKind::J, 1000.5, 3000, 1000},
       }) {
    std::vector<double> x(grid.points);
    for (int i = 0; i < grid.points; ++i) x[i] = grid.end * (i + 0.5) / grid.points;
    for (const auto& [name, evaluate] : libraries) {
      const auto work = [grid, x, evaluate = evaluate] {
        std::vector<double> out(x.size());
        evaluate(grid, x.data(), out.data());
        benchmark::DoNotOptimize(out.data());
      };
      bench::add_cell("Bessel values", grid.name, name, work, grid.points);
    }
  }
  return bench::run(argc, argv);
}
