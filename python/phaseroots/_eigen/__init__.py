"""Eigenvalue problems."""

from phaseroots._eigen.conditions import Robin
from phaseroots._eigen.prolate import ProlateZeros
from phaseroots._eigen.sturm_liouville import SturmLiouville

__all__ = ["ProlateZeros", "Robin", "SturmLiouville"]
