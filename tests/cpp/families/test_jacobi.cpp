// The exact values are from Newton's method on the recurrence in 113 bits, or from Hahn's expansion.
#include <atomic>
#include <mutex>
#include <set>
#include <thread>

#include "families/rule_support.hpp"
#include "phaseroots/families/jacobi.hpp"

namespace phaseroots::testing {

TEST_CASE("Gauss-Jacobi nodes and weights") {
  check_node(GaussLegendre(16), 0, {-0.9894009349916499, 5.914095566469922e-18},
             {0.027152459411754096, -1.56154670271636e-18});
  check_node(GaussLegendre(17), 7, {-0.17848418149584785, -1.3245730235575952e-18},
             {0.17656270536699264, 1.3744300496033907e-18});
  check_node(GaussJacobi(5000, 9.8, -0.9), 4900, {0.9978451964895275, -2.5949470899719563e-17},
             {1.6286104108937516e-31, -3.719156753880669e-48});
  check_node(GaussLegendre(max_size), max_size / 2, {1.5707963267948959e-15, -5.030272354264514e-32},
             {3.1415926535897918e-15, -1.0060544708529287e-31});
}

TEST_CASE("central nodes keep relative accuracy on both sides of the straightened stretch") {
  const GaussLegendre rule(max_size);
  for (const Index k : {4000, 5000}) {
    const detail::math::DoubleDouble turns =
        detail::math::DoubleDouble(static_cast<double>(k) + 0.5) / (1e15 + 0.5);
    CHECK(ulp_error(rule.nodes()[max_size / 2 + k], detail::math::sin_pi(turns)) < 0.7);
  }
  CHECK(GaussLegendre(max_size - 1).nodes()[max_size / 2 - 1] == 0);
}

TEST_CASE("Gauss-Jacobi rules have the moments of the beta distribution") {
  const double nearly_singular = -1 + 0x1p-53;
  for (const Index n : telling_sizes) {
    for (const double a : {nearly_singular, -0.5, 0.0, 1e-30, 7.25, 1e5}) {
      for (const double b : {nearly_singular, 0.0, 300.0}) {
        check_moments(GaussJacobi(n, a, b, {0, 1}), (b + 1) / ((a + 1) + (b + 1)));
      }
    }
  }
  check_moments(GaussJacobi(1, nearly_singular, nearly_singular, {0, 1}), 0.5);
}

TEST_CASE("nodes that are less than an ulp apart stay in order") {
  for (const Index n : {16008156072, 3'000'000'000'000}) {
    const LazyArray nodes = GaussJacobi(n, 27.05169334718849, 0, {0, 1}).nodes();
    std::vector<double> last(1 << 17);
    nodes.read(n - static_cast<Index>(last.size()), n, last.data());
    CHECK(std::is_sorted(last.begin(), last.end()));
  }
}

TEST_CASE("integrate is exact for a polynomial and refuses a value that is not finite") {
  const GaussLegendre rule(300'001, {0, 2});
  CHECK(relative_error(rule.integrate([](double x) { return x * x * x; }), 4.0) < 3e-16);
  CHECK(relative_error(GaussLegendre(1 << 23).integrate([](double x) { return 3 * x * x; }, 2), 2.0) < 3e-16);
  CHECK_THROWS_AS((void)rule.integrate([](double) { return HUGE_VAL; }), std::invalid_argument);
}

TEST_CASE("a sum has the same bits on any number of threads, and an explicit number is honoured") {
  for (const Index n : {10, 20'000, 600'001}) {
    const GaussLegendre rule(n);
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<bool> shared{false};
    const auto cancelling = [&](double x) {
      if (std::this_thread::get_id() != caller) shared = true;
      return 1e30 * x + x * x;
    };
    const double serial = rule.integrate(cancelling);
    CHECK_FALSE(shared);
    for (const int threads : {2, 3}) CHECK(rule.integrate(cancelling, threads) == serial);
#if defined(_OPENMP)
    CHECK(shared);
#endif
  }
}

#if defined(_OPENMP)
TEST_CASE("a sum calls f on as many threads as are asked for") {
  for (const Index n : {100, 1'000'000}) {
    std::mutex mutex;
    std::set<std::thread::id> callers;
    const auto noting = [&](double x) {
      const std::scoped_lock lock(mutex);
      callers.insert(std::this_thread::get_id());
      return x;
    };
    CHECK(relative_error(GaussLegendre(n, {0, 2}).integrate(noting, 8), 2.0) < 3e-16);
    CHECK(callers.size() == 8);
  }
}
#endif

TEST_CASE("expect needs no mass that a double can hold") {
  const GaussJacobi beta(24, 89999, 9999, {0, 1});
  CHECK(beta.integrate([](double x) { return x; }) == 0);
  CHECK(relative_error(beta.expect([](double x) { return x; }), 0.1) < 3e-16);
}

TEST_CASE("Gauss-Jacobi parameters out of range are refused") {
  CHECK_THROWS_AS(GaussLegendre(0), std::invalid_argument);
  CHECK_THROWS_AS(GaussLegendre(max_size + 1), std::invalid_argument);
  CHECK_THROWS_AS(GaussLegendre(5, {1, 1}), std::invalid_argument);
  CHECK_THROWS_AS(GaussJacobi(5, -1, 0), std::invalid_argument);
  CHECK_THROWS_AS(GaussJacobi(5, 0, 100001), std::invalid_argument);
  CHECK_THROWS_AS(GaussJacobi(5, std::nan(""), 0), std::invalid_argument);
  CHECK_THROWS_AS((void)GaussJacobi(5, 2000, 0).mass(), std::overflow_error);
}

}  // namespace phaseroots::testing
