"""Gauss rules, zeros and special functions under the names of `scipy.special`, which is not imported.

Arguments, shapes, order and exception types are SciPy's. Each `roots_*` function returns the arrays
(nodes, weights), and with `mu=True` also the integral of the weight function W.
"""

from phaseroots.special._bessel import *  # noqa: F403
from phaseroots.special._bessel import __all__ as _bessel_names
from phaseroots.special._eigenvalues import *  # noqa: F403
from phaseroots.special._eigenvalues import __all__ as _eigenvalues_names
from phaseroots.special._rules import *  # noqa: F403
from phaseroots.special._rules import __all__ as _rules_names
from phaseroots.special._zeros import *  # noqa: F403
from phaseroots.special._zeros import __all__ as _zeros_names

__all__ = []
__all__ += _bessel_names
__all__ += _eigenvalues_names
__all__ += _rules_names
__all__ += _zeros_names
