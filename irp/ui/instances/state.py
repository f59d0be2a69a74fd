"""The Instances page's state, and the same as an address."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from irp.keeping.content import Kind
from irp.keeping.inputs import Purpose
from irp.model.generator import MAX_HOLDING, Recipe
from irp.ui.state.choice import Entry
from irp.ui.state.link import Query, as_query, read_value, view_in, view_query
from irp.ui.state.page import PageState
from irp.ui.state.tab import shelf

VIEWS = ("Gallery", "Generate", "Edit", "Upload", "Check-up")


@dataclass(frozen=True)
class InstancesState:
    view: str = VIEWS[0]
    # Of the preview. Not a Recipe, since two options may contradict each other for a moment.
    options: Mapping[str, Any] = field(default_factory=lambda: asdict(Recipe()))
    upload: str | None = None  # the item with the file on show


def _write(state: InstancesState) -> Query:
    usual = asdict(Recipe())
    changed = {name: value for name, value in state.options.items() if value != usual[name]}
    return view_query(state.view, VIEWS) | (as_query(changed, "new.") if state.view == "Generate" else {})


def _read(query: Query, _entry: Entry, state: InstancesState) -> InstancesState:
    view = view_in(query, VIEWS)
    given = {name: read_value(name, query[f"new.{name}"]) for name in state.options if f"new.{name}" in query}
    highest = given.get("holding_high", Recipe.holding_high)  # it is checked apart from the lowest
    options = asdict(Recipe().replace(**given | {"holding_high": MAX_HOLDING}))
    options["holding_high"] = Recipe(holding_low=0, holding_high=highest).holding_high
    return replace(state, view=view, options=options if given or view == "Generate" else state.options)


def _settle(state: InstancesState) -> InstancesState:
    item = shelf().get(state.upload) or shelf().latest(Kind.FILE, Purpose.INSTANCE)
    return replace(state, upload=item.id if item and not shelf().is_cleared(item, Purpose.INSTANCE) else None)


INSTANCES = PageState("instances", InstancesState(), _read, _write, _settle)
