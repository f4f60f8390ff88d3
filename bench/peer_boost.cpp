// Boost.Math's Legendre rule and zeros, with its default policy.
#include <boost/math/special_functions/airy.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/legendre.hpp>

#include "peers.hpp"

namespace bench {
namespace {

/// Boost gives the zeros that are not negative; the weights are those of its own quadrature classes.
void legendre(int n, double* nodes, double* weights) {
  int i = n / 2;
  for (const double x : boost::math::legendre_p_zeros<double>(n)) {
    const double slope = boost::math::legendre_p_prime(n, x);
    weights[n - 1 - i] = weights[i] = 2 / ((1 - x * x) * slope * slope);
    nodes[n - 1 - i] = -x;
    nodes[i++] = x;
  }
}

void bessel(int n, double* roots, double* /*weights*/) {
  boost::math::cyl_bessel_j_zero(bessel_order, 1, n, roots);
}

void airy(int n, double* roots, double* /*weights*/) { boost::math::airy_ai_zero<double>(1, n, roots); }

}  // namespace

Library boost_library() { return {{"Legendre", legendre}, {"Bessel", bessel}, {"Airy", airy}}; }

}  // namespace bench
