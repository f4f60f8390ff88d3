// Every family from nothing to its last value on one thread, beside GSL and Boost.Math if installed.
#include <phaseroots/phaseroots.hpp>
#include <string>
#include <utility>
#include <vector>

#include "harness.hpp"
#include "peers.hpp"

namespace {

using namespace phaseroots;  // NOLINT(google-build-using-namespace)

template <class Rule, class... Parameters>
bench::Compute rule(Parameters... parameters) {
  return
      [=](int n, double* nodes, double* weights) { Rule(n, parameters...).compute(0, n, nodes, weights, 1); };
}

bench::Library our_library() {
  return {
      {"Legendre", rule<GaussLegendre>()},
      {"Jacobi", rule<GaussJacobi>(bench::jacobi_a, bench::jacobi_b)},
      {"Radau", rule<GaussRadau>()},
      {"Lobatto", rule<GaussLobatto>()},
      {"Laguerre", rule<GaussLaguerre>(bench::laguerre_a)},
      {"Hermite", rule<GaussHermite>()},
      {"Bessel", [](int n, double* roots,
                    double*) { BesselZeros(bench::bessel_order, n).roots().read(0, n, roots, 1); }},
      {"Airy", [](int n, double* roots, double*) { AiryZeros(n).roots().read(0, n, roots, 1); }},
  };
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<std::pair<std::string, bench::Library>> libraries{{"phaseroots", our_library()}};
#if defined(PHASEROOTS_BENCH_GSL)
  libraries.emplace_back("GSL", bench::gsl_library());
#endif
#if defined(PHASEROOTS_BENCH_BOOST)
  libraries.emplace_back("Boost.Math", bench::boost_library());
#endif

  // The peers' rules cost n^2, which bounds the sizes.
  constexpr int largest = 3000;
  std::vector<double> nodes(largest);
  std::vector<double> weights(largest);
  for (const char* family :
       {"Legendre", "Jacobi", "Radau", "Lobatto", "Laguerre", "Hermite", "Bessel", "Airy"}) {
    for (const int n : {10, 200, largest}) {
      for (const auto& [name, library] : libraries) {
        if (library.count(family) == 0) continue;
        const bench::Compute& compute = library.at(family);
        bench::add_cell("families", family + (' ' + bench::label(n)), name,
                        [&, n] { compute(n, nodes.data(), weights.data()); });
      }
    }
  }
  return bench::run(argc, argv);
}
