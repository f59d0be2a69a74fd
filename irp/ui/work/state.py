"""The My work page's state, and the same as an address."""

from dataclasses import dataclass

from irp.keeping.content import Kind
from irp.keeping.shelf import QUOTA_ITEMS, Item
from irp.ui.state.choice import Entry
from irp.ui.state.link import Query, choice_in, count_in, word
from irp.ui.state.page import PageState
from irp.ui.state.tab import shelf

ALL, PINNED, BIN = "All", "Pinned", "Bin"
GROUPS: dict[str, tuple[Kind, ...]] = {
    ALL: (),
    "Instances": (Kind.INSTANCE,),
    "Runs": (Kind.RUN,),
    PINNED: (Kind.RUN, Kind.PROOF),
    "Proofs": (Kind.PROOF,),
    "Plans": (Kind.PLAN,),
    "Races": (Kind.RACE,),
    "Sweeps": (Kind.SWEEP,),
    "Tuning": (Kind.TUNING,),
    "Benchmarks": (Kind.BENCHMARK,),
    "Simulations": (Kind.SIMULATION, Kind.STUDY),
    "Games": (Kind.GAME,),
    "Challenges": (Kind.CHALLENGE,),
    "Files": (Kind.FILE,),
    BIN: (),
}


@dataclass(frozen=True)
class WorkState:
    group: str = ALL
    find: str = ""
    page: int = 1
    renaming: str | None = None  # an item
    sharing: str | None = None  # the item whose link is shown
    asking: str | None = None  # the deletion that waits to be confirmed


def items_in(group: str) -> list[Item]:
    """The latest first."""
    items = shelf().bin() if group == BIN else sorted(shelf().items(*GROUPS[group]), key=lambda item: item.made)
    return [item for item in reversed(items) if item.pinned or group != PINNED]


def _write(state: WorkState) -> Query:
    query = {"kind": word(state.group), "find": state.find, "page": str(state.page)}
    return {name: text for name, text in query.items() if text != {"kind": word(ALL), "find": "", "page": "1"}[name]}


def _read(query: Query, _entry: Entry, _state: WorkState) -> WorkState:
    page = count_in(query, "page", 1, QUOTA_ITEMS) or 1
    return WorkState(choice_in(query, "kind", GROUPS, ALL), query.get("find", "")[:100], page)


WORK = PageState("work", WorkState(), _read, _write, has_instance=False, remembered=False)
