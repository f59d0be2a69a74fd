import numpy as np

from irp.search.jit import inner

KNOBS = np.zeros(40)
KNOBS[:24] = [1.0, 0.15, 0.15, 0.3, 0.6, 0.3, 5, 0.05, 1.0, 0.1, 0, 0.5, 2, 14, 1.03, 0.97, 1, 4, 0.5, 0, 0, 0, 0, 0]
KNOBS[30:34] = [20, 25, 0, 0]
KNOBS[[0, 7, 8, 19]] = [0.3, 0.2, 1.5, 1]


@inner
def K(problem, i):
    return problem.knobs[i]
