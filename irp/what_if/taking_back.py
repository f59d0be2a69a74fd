"""A change to many locks, vehicles, customers or days is cut down to those that a plan needs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from irp.model import Instance, Locks, Plan, evaluate
from irp.model.locks import Visit


class _Parts(NamedTuple):
    items: Sequence[Any]
    undone: Callable[[Instance, Sequence[Any]], Instance]  # the instance, with these items as they were


def cut_down(
    original: Instance, changed: Instance, plan: Plan, finders: Sequence[Callable[[Instance], Plan | None]]
) -> Iterator[tuple[Instance, Plan]]:
    """The smallest change so far, before each attempt and after the last. The caller stops when it has no more time.

    Parts are taken back in groups, and a group that cannot go back is halved. So a few among hundreds are soon found.
    The finders of plans take their turns, so give the quickest first.
    """
    for plan_for, parts_of in product(finders, (_locks, _kinds, _customers, _closed_days)):
        items, undone = parts_of(original, changed)
        groups = [items] if items else []
        while groups:
            yield changed, plan
            fewer = undone(changed, group := groups.pop())
            if fewer != original and (found := plan if evaluate(fewer, plan).feasible else plan_for(fewer)):
                changed, plan = fewer, found
            elif half := len(group) // 2:
                groups += [group[half:], group[:half]]
    yield changed, plan


def _locks(original: Instance, changed: Instance) -> _Parts:
    def undone(instance: Instance, visits: Sequence[Visit]) -> Instance:
        back = instance.locks.visits.union(visits)
        return instance.replace(locks=Locks(original.locks.kept & back, original.locks.forbidden & back))

    return _Parts(sorted((original.locks - changed.locks).visits), undone)


def _kinds(original: Instance, changed: Instance) -> _Parts:
    def undone(instance: Instance, indices: Sequence[int]) -> Instance:
        fleet = (original.fleet[k] if k in indices else kind for k, kind in enumerate(instance.fleet))
        return instance.replace(fleet=tuple(fleet))

    return _Parts([k for k, kind in enumerate(changed.fleet) if kind != original.fleet[k]], undone)


def _customers(original: Instance, changed: Instance) -> _Parts:
    """A cover is one setting for all of them, so it is not taken apart."""

    def undone(instance: Instance, indices: Sequence[int]) -> Instance:
        back = {i: original.customers[i] for i in indices}
        return instance.replace(customers=tuple(back.get(i, c) for i, c in enumerate(instance.customers)))

    pairs = enumerate(zip(original.customers, changed.customers, strict=True))
    return _Parts(
        [i for i, (old, new) in pairs if old != new and not (original.cover and old.closing != new.closing)], undone
    )


def _closed_days(original: Instance, changed: Instance) -> _Parts:
    def undone(instance: Instance, days: Sequence[tuple[int, int | str]]) -> Instance:
        nodes: list[Any] = list(instance.nodes)
        for i, day in days:
            nodes[i] = replace(nodes[i], closed=(*nodes[i].closed, day))
        return instance.replace(supplier=nodes[0], customers=tuple(nodes[1:]))

    pairs = enumerate(zip(original.nodes, changed.nodes, strict=True))
    return _Parts([(i, day) for i, (old, new) in pairs for day in old.closed if day not in new.closed], undone)
