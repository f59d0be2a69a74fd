"""The one-off compilation of HAIR's kernels, which those who never run it need not wait for."""

from irp.exact.limits import has_scip
from irp.hair.search import tabu_search
from irp.model import Algorithm, Parameters
from irp.search.compilation import TINY
from irp.search.compiler import Compilation


@Compilation
def compile_kernels() -> None:
    """It loads SCIP too: none of that is search time."""
    parameters = Parameters(algorithm=Algorithm.HAIR, generations=3, jump_after=1, mip_nodes=int(has_scip()))
    list(tabu_search(TINY, parameters))


kernels_ready = compile_kernels.is_done
