"""Many minimum cuts at once: one call to SciPy costs far more than the small flow it computes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from irp.model.distances import Floats

PRECISION = 100_000  # SciPy's flows are whole numbers


def bottlenecks(networks: Sequence[tuple[Floats, Floats]]) -> list[NDArray[np.bool_]]:
    """For each (capacity[i, j], supply[i]), mark the group of nodes whose supply most exceeds the capacity out of it.

    None is marked if all the supply can flow to node 0. The networks have the same size, and are solved side by
    side between one source and one sink.
    """
    if not networks:
        return []
    size = len(networks[0][1])
    source, sink = len(networks) * size, len(networks) * size + 1
    arcs = []
    for first, (capacity, supply) in zip(range(0, source, size), networks, strict=True):
        tails, heads = np.nonzero(capacity)
        (supplied,) = np.nonzero(supply)
        arcs.append((first + tails, first + heads, capacity[tails, heads]))
        arcs.append((np.full(len(supplied), source), first + supplied, supply[supplied]))
        arcs.append((np.array([first]), np.array([sink]), np.array([supply.sum() + 1])))
    tails, heads, capacities = map(np.concatenate, zip(*arcs, strict=True))
    whole = np.rint(capacities * PRECISION).astype(np.int32)
    graph = csr_array((whole, (tails.astype(np.int32), heads.astype(np.int32))), shape=(sink + 1, sink + 1))

    unused = graph - maximum_flow(graph, source, sink).flow
    stuck = np.zeros(sink + 1, dtype=bool)
    stuck[breadth_first_order(unused > 0, source, return_predecessors=False)] = True
    return list(stuck[:source].reshape(-1, size))
