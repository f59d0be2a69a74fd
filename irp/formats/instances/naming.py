"""Which of an instance's places a label in another table means."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from irp.formats.instances.headings import PLACES
from irp.formats.messages import Notes, quoted, some
from irp.model import InputError, Instance

DEPOT = re.compile("depot|supplier|warehouse", re.IGNORECASE)


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """A name that is typed again and again comes out in other capitals, or with a full stop. A number gains ".0"."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".0").rstrip(".")


@lru_cache(maxsize=4096)
def unaccented(name: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFD", name) if not "\u0300" <= each <= "\u036f")


class Naming:
    """One way to call the places: by name, by the user's ids, or by number."""

    def __init__(self, labels: Sequence[object], basis: str = "") -> None:
        self.basis = basis  # for a note, unless it is the names
        self._exact, self._loose, self._bare = (defaultdict[str, list[int]](list) for _ in range(3))
        for node, label in enumerate(map(str, labels)):
            self._exact[label.strip()].append(node)
            self._loose[spelling(label)].append(node)
            self._bare[unaccented(spelling(label))].append(node)

    def nodes(self, label: str) -> list[int]:
        if not label:
            return []
        return (
            self._exact.get(label)
            or self._loose.get(spelling(label))
            or self._bare.get(unaccented(spelling(label)), [])
        )


def namings(instance: Instance) -> list[Naming]:
    """By name, by id, by number with the supplier as 0, and with the supplier as 1."""
    heading = next((h for h in instance.detail_headings if (m := PLACES.meaning(h)) and m.key == "id"), "")
    ids = Naming([node.details.get(heading, "") for node in instance.nodes], f"the column {quoted(heading)}")
    numbers = (Naming(range(k, k + instance.size + 1), f"number, with the supplier as {k}") for k in (0, 1))
    return [Naming(instance.names), ids, *numbers]


def nodes_of(labels: Iterable[str], ways: Sequence[Naming], notes: Notes) -> dict[str, list[int]]:
    """By the first of the ways that fit best. If no label is the supplier's, one such as "Depot" is."""
    given = dict.fromkeys(filter(None, labels))
    best = max(ways, key=lambda way: len({node for label in given for node in way.nodes(label)}))
    nodes = {label: best.nodes(label) for label in given}
    if not any(0 in each for each in nodes.values()):
        nodes |= {label: [0] for label, found in nodes.items() if not found and DEPOT.fullmatch(label)}
    if best.basis and (note := f"The places were matched by {best.basis}.") not in notes:
        notes.append(note)
    return nodes


def check_everyone(nodes: dict[str, list[int]], instance: Instance, first: int, lacks: str, notes: Notes) -> None:
    """From the node `first` on. `lacks` begins the refusal."""
    found, unknown = {node for each in nodes.values() for node in each}, [label for label in nodes if not nodes[label]]
    if missing := [name for node, name in enumerate(instance.names) if node >= first and node not in found]:
        instead = f" It has {some(unknown)}, which the instance does not." if unknown else ""
        raise InputError(f"{lacks} for {some(missing)}.{instead}")
    if unknown and (note := f"The instance has no place {some(unknown)}, so that was not used.") not in notes:
        notes.append(note)


def only_node(label: str, nodes: Sequence[int]) -> int:
    if len(nodes) != 1:
        raise InputError(f"{'Several places are' if nodes else 'No place is'} called {quoted(label)}.")
    return nodes[0]
