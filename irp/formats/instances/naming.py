"""Which of an instance's places a label in another table means."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from irp.formats.instances.headings import PLACES
from irp.formats.messages import quoted
from irp.model import Instance

DEPOT = re.compile("depot|supplier|warehouse", re.IGNORECASE)


@lru_cache(maxsize=4096)
def spelling(name: str) -> str:
    """A name that is typed again and again comes out in other capitals, or with a full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def id_heading(instance: Instance) -> str:
    """Of the user's own column of ids, if there is one."""
    return next((h for h in instance.detail_headings if (m := PLACES.meaning(h)) and m.key == "id"), "")


class Naming:
    """One way to call the places: by name, by the user's ids, or by number."""

    def __init__(self, labels: Sequence[str], basis: str = "") -> None:
        self.basis = basis  # for a note, unless it is the names
        self._exact, self._loose = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
        for node, label in enumerate(labels):
            self._exact[label.strip()].append(node)
            self._loose[spelling(label)].append(node)

    @classmethod
    def best_for(cls, labels: Sequence[str], instance: Instance) -> "Naming":
        """If none of the labels is the supplier's, one such as "Depot" is."""
        heading, count = id_heading(instance), instance.size + 1
        ways = [
            cls(instance.names),
            cls([node.details.get(heading, "") for node in instance.nodes], f"the column {quoted(heading)}"),
            *(cls([str(i + first) for i in range(count)], f"number, with the supplier as {first}") for first in (0, 1)),
        ]
        best = max(ways, key=lambda way: len({node for label in set(labels) for node in way.nodes(label)}))
        if not any(0 in best.nodes(label) for label in set(labels)):
            best._exact.update({label: [0] for label in labels if DEPOT.fullmatch(label) and not best.nodes(label)})
        return best

    def nodes(self, label: str) -> list[int]:
        return self._exact.get(label) or self._loose.get(spelling(label), []) if label else []

    def knows_all(self, labels: Sequence[str]) -> bool:
        return len(set(labels)) == len(labels) and all(map(self.nodes, labels))
