"""A user's own equation y'' + p y' + q y = 0."""

from phaseroots._equations.phase import PhaseFunction
from phaseroots._equations.solution import IllConditionedWarning, Solution
from phaseroots._equations.solve import solve

__all__ = ["IllConditionedWarning", "PhaseFunction", "Solution", "solve"]
