"""Drafts of every kind of instance, most of them broken."""

import numpy as np

from irp.planning.draft import Draft
from tests.support import one_way, random_instance, with_closing, with_fleet


def any_instance(seed, policy, customers=4):
    instance = random_instance(seed, customers=customers, periods=3, vehicles=2, policy=policy)
    instance = with_closing(instance, seed) if seed % 5 == 0 else instance
    instance = one_way(instance, seed) if seed % 3 == 0 else instance
    return with_fleet(instance, seed) if seed % 2 else instance


def any_draft(seed, policy, customers=4, share=0.7):
    instance, rng = any_instance(seed, policy, customers), np.random.default_rng(seed)
    tours = [[[] for _ in instance.slots] for _ in range(instance.periods)]
    for period, routes in enumerate(tours):
        for i in rng.permutation(range(1, customers + 1)).tolist():
            if rng.random() < share and instance.can_visit[period, i]:
                routes[rng.integers(len(routes))].append(i)
    return Draft.of_tours(instance, tours)
