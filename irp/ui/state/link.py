"""An instance and a search's settings as the query of a link, and as a command."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from typing import Any, TypeVar

from irp.catalogue import sample
from irp.formats.messages import quoted
from irp.keeping.links import code_of
from irp.model import ClosingStock, InputError, OwnOperator, Parameters
from irp.model.errors import whole_number
from irp.model.generator import Recipe, generate
from irp.model.instance import ENDINGS, RULES
from irp.model.parameters import SEARCHES, SETTINGS
from irp.model.settings import settings_of, written
from irp.model.wording import listed
from irp.reports.commands import flags
from irp.simulation.scenario import Scenario
from irp.ui.presets import ALL_THREADS, OPENING
from irp.ui.state.choice import Entry, generated_entry, own_entry, shared_entry
from irp.ui.state.tab import current_tab, shelf

INSTANCE_FILE = "instance.json"
# A recipe's seed is not the run's, and its fleet shares a capacity where the rule of that name does not.
RECIPE_NAMES = {
    f"instance_{field.name}" if field.name in (*RULES, *SETTINGS) else field.name: field.name
    for field in fields(Recipe)
}
LONGEST_VALUE = 80
OWN_FLEET = "This instance has several kinds of vehicle. Change them under Instances, Edit."
_DECLARED = (setting for record in (Parameters, Recipe, Scenario) for setting in settings_of(record).values())
_SWITCHES = ("initial_holding", "round_distances", *(setting.name for setting in _DECLARED if setting.kind is bool))

Query = Mapping[str, str]
Words = TypeVar("Words", bound=str)


def link_query(entry: Entry, parameters: Parameters) -> dict[str, str] | None:
    """With every setting spelt out. None for an instance that was uploaded or edited, unless it is published."""
    query = instance_query(entry)
    return None if "own" in query else query | as_query(_settings(parameters))


def instance_query(entry: Entry) -> dict[str, str]:
    if entry.sample:
        origin = {"sample": entry.sample}
    elif entry.recipe:
        options = recipe_options(entry.recipe)
        origin = as_query({name: options.get(field) for name, field in RECIPE_NAMES.items()})
    elif code := code_of(shelf(), entry.key):
        origin = {"shared": code}
    else:
        origin = {"own": entry.original.name}
    return origin | as_query(entry.changes)


def settings_query(parameters: Parameters, prefix: str = "") -> dict[str, str]:
    """The algorithm, and what is not the default."""
    values = {"algorithm": parameters.algorithm} | parameters.changed
    return as_query({name: value for name, value in values.items() if not isinstance(value, OwnOperator)}, prefix)


def solve_query(parameters: Parameters) -> dict[str, str]:
    """As short as it can be, for the Solve page's address."""
    if parameters == OPENING:
        return {}
    query = settings_query(parameters.replace(threads=1))
    return query | as_query({"threads": _settings(parameters)["threads"]})


def as_query(values: Mapping[str, Any], prefix: str = "") -> dict[str, str]:
    return {prefix + name: written(value) for name, value in values.items() if value is not None}


def read_instance(query: Query, fallback: Entry) -> Entry:
    """A link that names no instance means `fallback`."""
    entry: Entry | None = fallback
    if "own" in query:
        entry = own_entry(query["own"])
    elif "shared" in query:
        entry = shared_entry(query["shared"])
    elif "sample" in query:
        chosen = sample(query["sample"][:LONGEST_VALUE])
        entry = Entry(chosen.key, chosen.instance, sample=chosen.key)
    elif options := {field: read_value(name, query[name]) for name, field in RECIPE_NAMES.items() if name in query}:
        recipe = Recipe(**options)
        entry = generated_entry(recipe) or Entry("", generate(recipe), recipe=recipe)
    if not entry:
        raise InputError(
            f"{quoted(query['own'])} was uploaded or edited, and is not among your work. "
            "Its owner can publish it, with Share in My work, which gives a link that anyone can open."
        )
    rules = {name: read_value(name, query[name]) for name in RULES if name in query}
    own = entry.original
    if own.has_several_kinds and rules.pop("vehicles", own.vehicles) != own.vehicles:
        current_tab().say(f"The link's number of vehicles was left out. {OWN_FLEET}")
    checked = entry.instance.replace(**rules)
    values = {name: getattr(checked, name) for name in rules}
    if "cover" in rules:  # as it was asked for, although the tanks may hold less
        values = {name: value for name, value in values.items() if name not in ENDINGS}
        values |= {"cover": rules["cover"]} if rules["cover"] else {"closing_stock": ClosingStock.NONE}
    return entry.changed(**values)


def read_solve_settings(query: Query) -> Parameters:
    """A link that says nothing of the search opens as the page does. In any other, what is left out is the default."""
    says_nothing = query.keys() & set(SETTINGS) <= {"threads"}
    return read_settings(query, OPENING if says_nothing else Parameters(threads=ALL_THREADS))


def read_settings(query: Query, usual: Parameters, prefix: str = "") -> Parameters:
    given = {name: read_value(name, query[prefix + name]) for name in SETTINGS if prefix + name in query}
    parameters = usual.replace(**given)
    if parameters.algorithm.proves:
        searches = listed(SEARCHES, "or")
        raise InputError(f"The algorithm must be {searches}; for the exact method, press Prove optimum.", "algorithm")
    if own_operators(parameters):
        raise InputError("A link cannot hold an operator of your own: pass the function from Python.")
    return parameters.replace(threads=min(parameters.threads, ALL_THREADS))


def own_operators(parameters: Parameters) -> list[OwnOperator]:
    """No link and no command can hold these, and a stored run has only their names."""
    return [value for value in parameters.in_use.values() if isinstance(value, OwnOperator)]


def is_link(query: Query) -> bool:
    return any(name in query for name in ("sample", "own", "shared", *RULES, *SETTINGS, *RECIPE_NAMES))


def command(entry: Entry, parameters: Parameters) -> str:
    """Shell lines."""
    brief = parameters.unresolved(entry.instance)
    settings = {
        name: value
        for name, value in _settings(brief).items()
        if value is not None and (name in ("algorithm", "seed", "threads") or name in brief.changed)
    }
    return command_on(entry, "solve", settings)


def command_on(entry: Entry, name: str, settings: Mapping[str, Any]) -> str:
    line = f"irp {name} {entry.sample or INSTANCE_FILE} {flags(entry.changes | dict(settings))}"
    if entry.recipe:
        return f"irp generate {flags(recipe_options(entry.recipe))} --output {INSTANCE_FILE}\n{line}"
    return line


def _settings(parameters: Parameters) -> dict[str, Any]:
    """All of this machine's threads are not written as a number, so that another machine uses all of its own."""
    return parameters.in_use | ({"threads": None} if parameters.threads >= ALL_THREADS else {})


def recipe_options(recipe: Recipe) -> dict[str, Any]:
    return {"customers": recipe.customers, "periods": recipe.periods, "seed": recipe.seed} | recipe.changes()


def read_value(name: str, text: str) -> Any:
    """The model's own checks then say what is wrong with it."""
    text = text.strip().lower()[:LONGEST_VALUE]
    if name in _SWITCHES:
        if text not in ("true", "false"):
            raise InputError(f"{name} must be true or false, not {text!r}.", name)
        return text == "true"
    try:
        return float(text)
    except ValueError:
        return text


def is_on(query: Query, name: str) -> bool:
    return query.get(name, "").lower() in ("1", "true", "yes")


def count_in(query: Query, name: str, least: int, most: int) -> int | None:
    return whole_number(read_value(name, query[name]), f"Its {name}", name, least, most) if name in query else None


def choice_in(query: Query, name: str, options: Iterable[Words], usual: Words) -> Words:
    """The option whose `word` the link gives."""
    by_word = {word(option): option for option in options}
    if name in query and word(query[name]) not in by_word:
        raise InputError(f"Its {name} must be {listed(list(by_word), 'or')}, not {quoted(query[name])}.", name)
    return by_word[word(query[name])] if name in query else usual


def view_in(query: Query, views: Sequence[str]) -> str:
    """The first, for one that the page does not have."""
    return next((view for view in views if word(view) == word(query.get("view", ""))), views[0])


def view_query(view: str, views: Sequence[str]) -> dict[str, str]:
    return {} if view == views[0] else {"view": view}


def word(label: str) -> str:
    return "-".join(label.lower().split())
