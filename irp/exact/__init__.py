"""Proven optima, by branch-and-cut. Start reading at formulation.py."""

from irp.exact.limits import check_provable
from irp.exact.proof import prove

__all__ = ["check_provable", "prove"]
