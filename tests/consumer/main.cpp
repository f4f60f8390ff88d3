// Checks that the library keeps its accuracy under the compiler flags of whoever includes it.
#include <phaseroots/phaseroots.hpp>

#include <cmath>
#include <cstdio>
#include <vector>

namespace pr = phaseroots;

namespace {

// Limits in ulp.
constexpr double root_limit = 1;
constexpr double weight_limit = 4;

constexpr long double pi = 3.14159265358979323846264L;

int failures = 0;

void check(const char* what, double value, long double exact, double limit) {
  const auto error = static_cast<double>(std::abs(value - exact) / std::ldexp(1.0L, std::ilogb(exact) - 52));
  if (error <= limit) return;
  std::printf("%s: %.17g is off by %.3g ulp, limit %g\n", what, value, error, limit);
  ++failures;
}

/// Rows of the reference tables in tests/python/data.
void check_families() {
  const pr::GaussLegendre legendre(29);
  check("legendre nodes", legendre.nodes()[1], -9.82545505261413174870926e-1L, root_limit);
  check("legendre weights", legendre.weights()[1], 1.97320850561227059838598e-2L, weight_limit);
  const pr::GaussJacobi jacobi(1'000'000'000'001, -0.3, 0.25);
  check("jacobi angles", jacobi.angles()[1], 3.14159265358388709576381L, weight_limit);
  check("jacobi weights", jacobi.weights()[1], 3.07198522616105946717253e-29L, weight_limit);
  check("jacobi angles", jacobi.angles()[999999999989], 3.64446690436320150459106e-11L, weight_limit);
  check("jacobi weights", jacobi.weights()[999999999989], 3.07145281221028980602191e-16L, weight_limit);
  const pr::GaussLobatto lobatto(137, 2.784, 3.073);
  check("lobatto nodes", lobatto.nodes()[6], -9.85066924099948420667711e-1L, root_limit);
  check("lobatto weights", lobatto.weights()[6], 6.50353788256189045504095e-8L, weight_limit);
  const pr::GaussLaguerre laguerre(1070, 2.353);
  check("laguerre nodes", laguerre.nodes()[0], 7.26387757469716315175446e-3L, root_limit);
  check("laguerre scaled_weights", laguerre.scaled_weights()[0], 8.92742379762751432316599e-3L, weight_limit);
  check("laguerre nodes", laguerre.nodes()[1069], 4.22658267890847738133738e+3L, root_limit);
  check("laguerre scaled_weights", laguerre.scaled_weights()[1069], 5.21486019804812517549755e+1L,
        weight_limit);
  const pr::GaussHermite hermite(25311);
  check("hermite nodes", hermite.nodes()[25], -2.21792480889375555653763e+2L, root_limit);
  check("hermite scaled_weights", hermite.scaled_weights()[25], 8.30445180600196636233212e-2L, weight_limit);
  const pr::BesselZeros bessel(10.049, 1'000'000'000);
  check("bessel roots", bessel.roots()[0], 1.45302551251954093445066e+1L, root_limit);
  check("bessel slopes", bessel.slopes()[0], -1.78793499649684442880164e-1L, weight_limit);
  check("bessel roots", bessel.roots()[999999999], 3.14159266858932734699505e+9L, root_limit);
  check("bessel slopes", bessel.slopes()[999999999], 1.42352508343604386557714e-5L, weight_limit);
  const pr::AiryZeros airy(1'000'000'000'000);
  check("airy roots", airy.roots()[999999999999], -2.81078366640144061965173e+8L, root_limit);
  check("airy slopes", airy.slopes()[999999999999], -7.30519677884447121714398e+1L, weight_limit);
}

/// A whole rule, on threads if there are any. Chebyshev's nodes are sines, and his weights are pi / n.
void check_whole_rule() {
  const pr::Index n = 400'000;
  std::vector<double> x(n);
  std::vector<double> w(n);
  const pr::GaussJacobi rule(n, -0.5, -0.5);
  rule.compute(0, n, x.data(), w.data());
  for (pr::Index i = 0; i < n && failures == 0; ++i) {
    check("chebyshev nodes", x[i], std::sin(pi * (2 * i + 1 - n) / (2 * n)), root_limit);
    check("chebyshev weights", w[i], pi / n, weight_limit);
  }
  check("integrate", rule.integrate([](double t) { return t * t; }), pi / 2, weight_limit);
}

#if !ONLY_FAMILIES
/// y'' + (k^2 + 1/4) y / t^2 = 0 has the solution sqrt(t) sin(k ln t).
void check_solve() {
  constexpr double solve_limit = 32;  // Its roots also bear the rounding of q.
  const double k = 1000;
  const auto solution = pr::solve([k](double t) { return (k * k + 0.25) / (t * t); }, {1.0, 2.0}, 0.0, k);
  const pr::LazyArray roots = solution.roots();
  check("number of roots", static_cast<double>(roots.size()), std::floor(k * std::log(2.0L) / pi) + 1, 0);
  for (pr::Index i = 0; i < roots.size(); ++i) check("solve", roots[i], std::exp(pi * i / k), solve_limit);
}
#endif

}  // namespace

int main() {
  check_families();
  check_whole_rule();
#if !ONLY_FAMILIES
  check_solve();
#endif
  std::printf("%s: %d failures\n", pr::simd_level(), failures);
  return failures == 0 ? 0 : 1;
}
