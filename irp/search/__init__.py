"""The genetic and memetic algorithms. Start reading at evolution.py."""

from irp.search.compilation import compile_for_own_operators, compile_kernels, kernels_ready
from irp.search.evolution import evolve, fittest_plan
from irp.search.head_start import evolve_uncompiled, gets_head_start
from irp.search.ranking import ranking_plan

__all__ = [
    "compile_for_own_operators",
    "compile_kernels",
    "evolve",
    "evolve_uncompiled",
    "fittest_plan",
    "gets_head_start",
    "kernels_ready",
    "ranking_plan",
]
