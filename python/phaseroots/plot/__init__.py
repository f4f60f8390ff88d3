"""Pictures of rules, zeros, solutions and phases. Needs matplotlib, the `plot` extra.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes. The work does not grow with the
number of nodes or roots: only what the picture can show is computed.
"""

from phaseroots.plot._equations import *  # noqa: F403
from phaseroots.plot._equations import __all__ as _equations_names
from phaseroots.plot._rules import *  # noqa: F403
from phaseroots.plot._rules import __all__ as _rules_names
from phaseroots.plot._zeros import *  # noqa: F403
from phaseroots.plot._zeros import __all__ as _zeros_names

__all__ = []
__all__ += _equations_names
__all__ += _rules_names
__all__ += _zeros_names
