// The GNU Scientific Library's rules, which come from a tridiagonal eigenproblem, and its zeros.
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_airy.h>
#include <gsl/gsl_sf_bessel.h>

#include <algorithm>

#include "peers.hpp"

namespace bench {
namespace {

Compute fixed_rule(const gsl_integration_fixed_type* type, double lo, double hi, double a = 0, double b = 0) {
  return [=](int n, double* nodes, double* weights) {
    gsl_integration_fixed_workspace* rule = gsl_integration_fixed_alloc(type, n, lo, hi, a, b);
    std::copy_n(gsl_integration_fixed_nodes(rule), n, nodes);
    std::copy_n(gsl_integration_fixed_weights(rule), n, weights);
    gsl_integration_fixed_free(rule);
  };
}

/// The faster of GSL's two ways: Newton's method, or for some sizes (2 to 20, 32, 64, 96, 100, ...) a table.
void legendre(int n, double* nodes, double* weights) {
  gsl_integration_glfixed_table* rule = gsl_integration_glfixed_table_alloc(n);
  for (int i = 0; i < n; ++i) gsl_integration_glfixed_point(-1, 1, i, nodes + i, weights + i, rule);
  gsl_integration_glfixed_table_free(rule);
}

void bessel(int n, double* roots, double* /*weights*/) {
  for (int i = 0; i < n; ++i) roots[i] = gsl_sf_bessel_zero_Jnu(bessel_order, i + 1);
}

void airy(int n, double* roots, double* /*weights*/) {
  for (int i = 0; i < n; ++i) roots[i] = gsl_sf_airy_zero_Ai(i + 1);
}

}  // namespace

Library gsl_library() {
  return {{"Legendre", legendre},
          {"Jacobi", fixed_rule(gsl_integration_fixed_jacobi, -1, 1, jacobi_a, jacobi_b)},
          {"Laguerre", fixed_rule(gsl_integration_fixed_laguerre, 0, 1, laguerre_a)},
          {"Hermite", fixed_rule(gsl_integration_fixed_hermite, 0, 1)},
          {"Bessel", bessel},
          {"Airy", airy}};
}

}  // namespace bench
