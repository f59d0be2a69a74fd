"""Proven optima, by branch-and-cut. Start reading at formulation.py."""

from irp.exact.proof import prove
from irp.exact.size import check_provable

__all__ = ["check_provable", "prove"]
