"""Gauss rules and zeros under the names of `scipy.special`, which this module does not import.

Arguments, shapes, order and exception types are SciPy's. Each `roots_*` function returns the arrays
(nodes, weights), and with `mu=True` also the integral of the weight function W.
"""

from phaseroots.special._rules import (
    roots_chebyc,
    roots_chebys,
    roots_chebyt,
    roots_chebyu,
    roots_gegenbauer,
    roots_genlaguerre,
    roots_hermite,
    roots_hermitenorm,
    roots_jacobi,
    roots_laguerre,
    roots_legendre,
    roots_sh_chebyt,
    roots_sh_chebyu,
    roots_sh_jacobi,
    roots_sh_legendre,
)
from phaseroots.special._zeros import (
    ai_zeros,
    bi_zeros,
    jn_zeros,
    jnp_zeros,
    jnyn_zeros,
    jv_zeros,
    jvp_zeros,
    spherical_jn_zeros,
    spherical_yn_zeros,
    yn_zeros,
    ynp_zeros,
    yv_zeros,
    yvp_zeros,
)

__all__ = [
    "ai_zeros",
    "bi_zeros",
    "jn_zeros",
    "jnp_zeros",
    "jnyn_zeros",
    "jv_zeros",
    "jvp_zeros",
    "roots_chebyc",
    "roots_chebys",
    "roots_chebyt",
    "roots_chebyu",
    "roots_gegenbauer",
    "roots_genlaguerre",
    "roots_hermite",
    "roots_hermitenorm",
    "roots_jacobi",
    "roots_laguerre",
    "roots_legendre",
    "roots_sh_chebyt",
    "roots_sh_chebyu",
    "roots_sh_jacobi",
    "roots_sh_legendre",
    "spherical_jn_zeros",
    "spherical_yn_zeros",
    "yn_zeros",
    "ynp_zeros",
    "yv_zeros",
    "yvp_zeros",
]
