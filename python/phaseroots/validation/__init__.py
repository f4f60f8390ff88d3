"""Checks of rules, zeros, solutions and eigenvalues, by methods that owe nothing to a phase function.

Each check returns a `Report`, which prints as a short table and is true if it passed.
The checks of rules and zeros also take another library's numbers.
"""

from phaseroots.validation._direct import check_solution
from phaseroots.validation._exactness import check_moments, check_orthogonality
from phaseroots.validation._kummer import check_phase
from phaseroots.validation._report import Finding, Report
from phaseroots.validation._spectra import check_eigenvalues, check_prolate
from phaseroots.validation._ulp import check_rule, check_zeros

__all__ = [
    "Finding",
    "Report",
    "check_eigenvalues",
    "check_moments",
    "check_orthogonality",
    "check_phase",
    "check_prolate",
    "check_rule",
    "check_solution",
    "check_zeros",
]
