import os
import platform
import subprocess
import sys

import pytest

SCRIPT = """
import irp
from irp.search.problem import build_problem
for seed in range(20):
    problem = build_problem(irp.generate(customers=60, periods=3, seed=seed), irp.Parameters().scope)
    print(problem.idle_cost.hex(), problem.typical_cost.hex(), problem.typical_quantity.hex())
"""


@pytest.mark.skipif(platform.machine() != "x86_64", reason="imitates an old x86 processor")
def test_the_search_starts_from_the_same_bits_on_another_processor():
    """One bit can turn a tie, and a link would then give another run on another computer."""
    here, elsewhere = (
        subprocess.check_output([sys.executable, "-c", SCRIPT], env=os.environ | extra)
        for extra in ({}, {"OPENBLAS_CORETYPE": "Nehalem"})
    )
    assert here == elsewhere
