from itertools import product

import numpy as np
import pytest

from irp.exact.min_cuts import bottlenecks


def test_each_bottleneck_is_the_worst_of_all_groups():
    rng = np.random.default_rng(1)
    networks = []
    for _ in range(20):
        capacity = np.triu(rng.integers(0, 5, (6, 6)) * (rng.random((6, 6)) < 0.5), 1) / 4
        networks.append((capacity + capacity.T, np.append(0, rng.integers(0, 4, 5) / 4)))

    def excess(group, capacity, supply):
        return supply[group].sum() - capacity[group][:, ~group].sum()

    groups = [np.array([False, *members]) for members in product((False, True), repeat=5)]
    worst = [max(excess(group, *network) for group in groups) for network in networks]
    found = [excess(group, *network) for group, network in zip(bottlenecks(networks), networks, strict=True)]
    assert found == pytest.approx(worst)
    assert min(worst) == 0 < max(worst)
