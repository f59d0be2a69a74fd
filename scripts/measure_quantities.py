"""Time our min-cost flow against SciPy's LP on the same routes: `python -m scripts.measure_quantities`."""

from functools import partial
from time import perf_counter
from timeit import repeat

from scipy.optimize import linprog
from scipy.sparse import csr_array

from irp.model.generator import generate
from irp.search import compile_kernels
from irp.search.vns.search import vns
from tests.search.support import opened, quantities_lp, seeded_population

ROUNDS = 2000

if __name__ == "__main__":
    compile_kernels()
    for customers in (25, 100):
        search = seeded_population(generate(customers=customers, periods=6, vehicles=3, policy="ml"))
        problem, state = search.problem, opened(search)
        began = perf_counter()
        vns(problem, state, search.pool, 0, ROUNDS, search.rng, search.tally, search.clock.halt)
        ours = (perf_counter() - began) / ROUNDS
        (costs, rows, limits), _ = quantities_lp(problem, opened(search, 0).trial, 3.0)
        library = min(repeat(partial(linprog, costs, csr_array(rows), limits), number=1, repeat=20))
        print(f"{customers} customers: a whole VNS round {ours * 1e3:.3f} ms, one LP {library * 1e3:.1f} ms")
