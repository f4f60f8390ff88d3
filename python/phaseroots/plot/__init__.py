"""Pictures of rules, zeros, solutions, phases and eigenfunctions. Needs matplotlib, the `plot` extra.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes. The work does not grow with the
number of nodes or roots: only what the picture can show is computed.
"""

from phaseroots.plot._eigen import plot_levels, plot_prolate
from phaseroots.plot._equations import plot_phase, plot_solution
from phaseroots.plot._rules import plot_rule
from phaseroots.plot._zeros import plot_zeros

__all__ = ["plot_levels", "plot_phase", "plot_prolate", "plot_rule", "plot_solution", "plot_zeros"]
