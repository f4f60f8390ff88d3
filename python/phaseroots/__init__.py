"""Gauss rules, zeros of Bessel and Airy functions, and roots of second-order equations, at any size."""

from phaseroots import _core
from phaseroots._arrays.lazy import LazyArray
from phaseroots._core import ConvergenceError, simd_level
from phaseroots._equations import *  # noqa: F403
from phaseroots._equations import __all__ as _equations_names
from phaseroots._rules import *  # noqa: F403
from phaseroots._rules import __all__ as _rules_names
from phaseroots._zeros import *  # noqa: F403
from phaseroots._zeros import __all__ as _zeros_names

__all__ = ["ConvergenceError", "LazyArray", "simd_level"]
__all__ += _equations_names
__all__ += _rules_names
__all__ += _zeros_names

__version__ = _core.version
