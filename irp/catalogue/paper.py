"""Tables 1 to 3 of Amri Sakhri, Tlili and Korbaa (2022), as printed. Each figure is the mean over a set of files.

All are for the order-up-to policy, one vehicle and low holding costs. HAIR is the heuristic of Archetti, Bertazzi,
Hertz and Speranza (2012). The optimum is the paper's column LB, from Archetti, Bertazzi, Laporte and Speranza (2007).
"""

from typing import NamedTuple

from irp.catalogue.public_sets import Family, PublicSet
from irp.model import Policy

CITATION = (
    "Amri Sakhri, Tlili and Korbaa, A Memetic Algorithm for the Inventory Routing Problem, Journal of Heuristics, 2022"
)


class PaperRow(NamedTuple):
    periods: int
    customers: int
    optimum: float | None  # not known for the large sets
    hair: float
    ga: float
    ga_seconds: float
    ma: float
    ma_seconds: float
    ga_seconds_to_best: float | None = None  # Table 3, which covers the large sets only
    ma_seconds_to_best: float | None = None

    @property
    def public_set(self) -> PublicSet:
        family = Family.LARGE if self.optimum is None else Family.SMALL
        return PublicSet(family, Policy.OU, "low", self.periods, self.customers, 1)


SMALL_SETS = (
    PaperRow(3, 5, 1418.76, 1418.76, 1418.76, 71.95, 1418.76, 83.14),
    PaperRow(3, 10, 2228.67, 2228.73, 2228.67, 81.27, 2228.67, 98.49),
    PaperRow(3, 15, 2493.47, 2493.47, 2493.47, 118.41, 2493.47, 179.31),
    PaperRow(3, 20, 3053.02, 3053.56, 3121.43, 160.38, 3053.02, 221.17),
    PaperRow(3, 25, 3451.15, 3451.15, 3451.15, 220.20, 3451.15, 238.53),
    PaperRow(3, 30, 3643.22, 3643.99, 3643.22, 232.84, 3643.22, 253.87),
    PaperRow(3, 35, 3846.87, 3848.46, 3958.73, 248.13, 3848.46, 281.28),
    PaperRow(3, 40, 4125.70, 4128.51, 4150.79, 275.58, 4136.57, 296.43),
    PaperRow(3, 45, 4270.61, 4276.89, 4279.19, 293.91, 4279.19, 311.27),
    PaperRow(3, 50, 4810.87, 4831.97, 4887.16, 364.84, 4811.92, 409.31),
    PaperRow(6, 5, 3299.98, 3299.98, 3299.98, 213.77, 3299.98, 249.23),
    PaperRow(6, 10, 4832.89, 4832.89, 4832.89, 259.19, 4832.89, 301.87),
    PaperRow(6, 15, 5566.39, 5566.39, 5638.59, 297.43, 5566.39, 366.30),
    PaperRow(6, 20, 6833.29, 6838.42, 6838.42, 427.23, 6833.29, 528.54),
    PaperRow(6, 25, 7454.15, 7471.42, 7475.88, 483.59, 7475.88, 631.86),
    PaperRow(6, 30, 7847.39, 7892.29, 7899.12, 713.74, 7868.36, 843.39),
)

LARGE_SETS = (
    PaperRow(6, 50, None, 10513.07, 10494.89, 2460, 10494.89, 2520, 2280, 1860),
    PaperRow(6, 100, None, 15613.61, 15291.50, 5460, 15291.50, 5580, 5358, 4626),
    PaperRow(6, 200, None, 24787.14, 24340.32, 30552, 24146.13, 35962, 30552, 25638),
)
