"""The instances on offer, and which of them a tab has chosen. All pages share that choice."""

import json
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

from irp.catalogue import samples
from irp.catalogue.samples import LANDING_SAMPLE, SIMULATION_SAMPLE
from irp.keeping.content import Kind, subject_of
from irp.keeping.inputs import KeptInstance, recipe_digest
from irp.keeping.links import shared_copy, shared_link
from irp.model import Instance, Plan
from irp.model.fleet import MAX_SLOTS, MAX_VEHICLES
from irp.model.generator import Recipe
from irp.model.instance import ENDINGS
from irp.model.next_week import next_week
from irp.ui.state.tab import current_tab, current_visitor, overtake, shelf

CHOICE = "choice"


@dataclass(frozen=True)
class Entry:
    """An instance, where it came from, and the rules that the visitor has changed on it."""

    key: str  # a sample's key or an item's id. Empty if it is not on offer
    original: Instance
    sample: str | None = None
    recipe: Recipe | None = None
    changes: dict[str, Any] = field(default_factory=dict)  # of the RULES

    @cached_property
    def instance(self) -> Instance:
        return self.original.replace(**self.changes) if self.changes else self.original

    @cached_property
    def subject(self) -> str:
        return subject_of(self.instance)

    @property
    def most_vehicles(self) -> int:
        return min(MAX_VEHICLES, MAX_SLOTS // self.original.kinds[0].trips)

    def changed(self, **changes: Any) -> "Entry":
        """Several kinds of vehicle keep their own numbers."""
        replaced = ENDINGS if changes.keys() & ENDINGS else ()
        wanted = {name: old for name, old in self.changes.items() if name not in replaced} | changes
        if self.original.has_several_kinds or wanted.get("vehicles", 1) > self.most_vehicles:
            wanted.pop("vehicles", None)
        return replace(self, changes={name: new for name, new in wanted.items() if new != getattr(self.original, name)})


@dataclass(frozen=True)
class Choice:
    key: str | None = None  # until there is one, each page shows the sample that suits it
    rules: dict[str, dict[str, Any]] = field(default_factory=dict)  # as changed, by key


def _choice() -> Choice:
    states = current_tab().states
    if CHOICE not in states:
        states[CHOICE] = Choice(**json.loads(shelf().notes.get(CHOICE, "{}")))
    return states[CHOICE]


def choice_note() -> str:
    """From which a new tab starts."""
    return json.dumps(vars(_choice()))


@cache
def _samples() -> dict[str, Entry]:
    return {item.key: Entry(item.key, item.instance, item.key) for item in samples()}


def instance_labels() -> dict[str, str]:
    """A distinct label for each key: the samples, then the visitor's own. None of those is read for it."""
    labels = {key: entry.original.name for key, entry in _samples().items()}
    taken = set(labels.values())
    return labels | {item.id: item.name + " (yours)" * (item.name in taken) for item in shelf().items(Kind.INSTANCE)}


def is_on_offer(key: str | None) -> bool:
    return key in _samples() or bool((item := shelf().get(key)) and item.kind is Kind.INSTANCE)


def kept_instance(key: str) -> KeptInstance | None:
    """None for a sample. It has the name that its item has now."""
    if not (item := shelf().get(key)):
        return None
    kept = current_visitor().content(key, KeptInstance)
    if kept.instance.name == item.name:
        return kept
    return current_visitor().hold(key, replace(kept, instance=kept.instance.replace(name=item.name)))


def _unchanged(key: str) -> Entry:
    kept = kept_instance(key)
    return Entry(key, kept.instance, recipe=kept.recipe) if kept else _samples()[key]


def entry_of(key: str) -> Entry:
    return _unchanged(key).changed(**_choice().rules.get(key, {}))


def current_key() -> str:
    if (key := _choice().key) and is_on_offer(key):
        return key
    return SIMULATION_SAMPLE if current_tab().page == "simulate" else LANDING_SAMPLE


def current_entry() -> Entry:
    entry = entry_of(current_key())
    return current_tab().memo(Entry, entry, lambda: entry)  # which has worked out its instance already


def current_instance() -> Instance:
    """The chosen instance, with the chosen policy, fleet and conventions."""
    return current_entry().instance


def own_entry(name: str) -> Entry | None:
    return next((_unchanged(item.id) for item in shelf().items(Kind.INSTANCE) if item.name == name), None)


def add_next_week(instance: Instance, plan: Plan) -> None:
    key = add_instance(next_week(instance, plan))
    current_tab().say(f"{instance_labels()[key]} starts from what that plan left. It is kept with your work.")


def shared_entry(code: str) -> Entry:
    """The instance at a published link, or that of the run there."""
    link = shared_link(shelf().database, code)
    if is_on_offer(link.item_id):  # it is the visitor's own
        return _unchanged(link.item_id)
    kept = shared_copy(link)
    if isinstance(kept, KeptInstance):
        return Entry("", kept.instance, recipe=kept.recipe)
    return entry_for(kept.result.instance)


def generated_entry(recipe: Recipe) -> Entry | None:
    """The one that is chosen, if several were made from it."""
    made = [item.id for item in shelf().items(Kind.INSTANCE) if item.settings == recipe_digest(recipe)]
    return _unchanged(current_key() if current_key() in made else made[0]) if made else None


def entry_for(instance: Instance) -> Entry:
    """Of the instance on offer that it is, but for its rules and its name. Otherwise one that is not on offer."""
    rules, subject = instance.rules, subject_of(instance)
    named = [key for key, label in instance_labels().items() if label.removesuffix(" (yours)") == instance.name]
    alike = [item.id for item in shelf().items(Kind.INSTANCE) if item.subject == subject]
    for key in (*named, current_key(), *alike):
        entry = _unchanged(key).changed(**rules)
        if entry.instance.replace(name=instance.name) == instance:
            return entry
    return Entry("", instance)


def select_instance(key: str) -> None:
    if is_on_offer(key):
        current_tab().states[CHOICE] = replace(_choice(), key=key)


def offer(entry: Entry) -> str:
    """With its rules. It is added to the visitor's own if need be. Returns its key."""
    key, choice = entry.key or _add(KeptInstance(entry.original, entry.recipe)), _choice()
    rules = {other: changes for other, changes in (choice.rules | {key: entry.changes}).items() if changes}
    current_tab().states[CHOICE] = replace(choice, rules=rules)
    return key


def choose(entry: Entry) -> str:
    select_instance(key := offer(entry))
    return key


def return_to(instance: Instance) -> str:
    """Choose the instance of some earlier work, as it was then. Returns its key."""
    key = choose(entry := entry_for(instance))
    if not entry.key:
        current_tab().say(f"Its instance is not among yours as it was then, so it was added: {instance_labels()[key]}.")
    return key


def change_rules(**changes: Any) -> None:
    """Change some of the RULES of the current instance."""
    choose(current_entry().changed(**changes))


def add_instance(instance: Instance, recipe: Recipe | None = None) -> str:
    """Keep it and choose it. If another has its name, it gets a number. Returns its key."""
    return choose(Entry("", instance, recipe=recipe))


def _add(new: KeptInstance) -> str:
    """What is there already is not added again."""
    subject, name = subject_of(new.instance), new.instance.name
    for item in (item for item in shelf().items(Kind.INSTANCE) if item.subject == subject):
        namesake = item.name == name or item.name.startswith(f"{name} (") or new.recipe
        old = kept_instance(item.id) if namesake else None
        if old and replace(old, instance=old.instance.replace(name=name)) == new:
            return item.id
    return current_visitor().add(new)


def replace_instance(key: str, kept: KeptInstance) -> None:
    """One of the visitor's own, by a later version of it."""
    if (item := shelf().get(key)) and item.name != kept.instance.name:
        shelf().rename(key, kept.instance.name)
    current_visitor().put(key, kept)
    overtake(f"{kept.instance.name} was changed in another tab.", key)
