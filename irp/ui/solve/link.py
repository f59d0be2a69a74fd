"""A link, and a command, that make a run again."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from irp.catalogue import sample
from irp.model import Algorithm, InputError, OwnOperator, Parameters
from irp.model.errors import show
from irp.model.generator import Recipe, generate
from irp.model.instance import RULES
from irp.ui.presets import ALL_THREADS, OPENING
from irp.ui.session import Entry

INSTANCE_FILE = "instance.json"
SETTINGS = tuple(field.name for field in fields(Parameters))
# A recipe's seed is not the run's, and its fleet shares a capacity where the rule of that name does not.
RECIPE_NAMES = {
    f"instance_{field.name}" if field.name in (*RULES, *SETTINGS) else field.name: field.name
    for field in fields(Recipe)
}
LONGEST_VALUE = 80


def link_query(entry: Entry, parameters: Parameters) -> dict[str, str] | None:
    """None for an instance that was uploaded or edited, which no link can hold."""
    if entry.sample:
        origin: dict[str, Any] = {"sample": entry.sample}
    elif entry.recipe:
        options = _recipe_options(entry.recipe)
        origin = {name: options[field] for name, field in RECIPE_NAMES.items() if field in options}
    else:
        return None
    values = origin | entry.changes | _settings(parameters)
    return {name: _written(value) for name, value in values.items() if value is not None}


def read_link(query: Mapping[str, str], fallback: Entry) -> tuple[Entry, Parameters]:
    """What a link asks for. One that names no instance means `fallback`; names that are not ours are ignored."""
    parameters = _read_settings(query)
    entry = fallback
    if "sample" in query:
        chosen = sample(query["sample"][:LONGEST_VALUE])
        entry = Entry(chosen.instance, sample=chosen.key)
    elif options := {field: _read(name, query[name]) for name, field in RECIPE_NAMES.items() if name in query}:
        recipe = Recipe(**options)
        entry = Entry(generate(recipe), recipe=recipe)
    rules = {name: _read(name, query[name]) for name in RULES if name in query}
    checked = entry.instance.replace(**rules)
    return entry.changed(**{name: getattr(checked, name) for name in rules}), parameters


def _read_settings(query: Mapping[str, str]) -> Parameters:
    """A link that says nothing of the search opens as the page does. In any other, what is left out is the default."""
    given = {name: _read(name, query[name]) for name in SETTINGS if name in query}
    usual = Parameters(threads=ALL_THREADS) if given.keys() - {"threads"} else OPENING
    parameters = usual.replace(**given)
    if parameters.algorithm is Algorithm.EXACT:
        raise InputError("The algorithm must be ga or ma; for the exact method, press Prove optimum.", "algorithm")
    if own_operators(parameters):
        raise InputError("A link cannot hold an operator of your own: pass the function from Python.")
    return parameters.replace(threads=min(parameters.threads, ALL_THREADS))


def own_operators(parameters: Parameters) -> list[OwnOperator]:
    """No link and no command can hold these, and a stored run has only their names."""
    return [operator for operator in parameters.operators.values() if isinstance(operator, OwnOperator)]


def is_link(query: Mapping[str, str]) -> bool:
    return any(name in query for name in ("sample", *RULES, *SETTINGS, *RECIPE_NAMES))


def command(entry: Entry, parameters: Parameters) -> str:
    """Shell lines. They hold none of the visitor's text, so nothing needs quoting."""
    defaults = Parameters(time_limit=parameters.time_limit).resolved(entry.instance)
    usual = vars(defaults) | Parameters(scope=parameters.scope).operators
    settings = {
        name: value
        for name, value in _settings(parameters).items()
        if value is not None and (name in ("algorithm", "seed", "time_limit", "threads") or value != usual[name])
    }
    solve = f"irp solve {entry.sample or INSTANCE_FILE} {_flags(entry.changes | settings)}"
    if entry.recipe:
        return f"irp generate {_flags(_recipe_options(entry.recipe))} --output {INSTANCE_FILE}\n{solve}"
    return solve


def _settings(parameters: Parameters) -> dict[str, Any]:
    """All of this machine's threads are not written as a number, so that another machine uses all of its own."""
    unlimited = parameters.threads >= ALL_THREADS or parameters.algorithm is not Algorithm.MA
    return vars(parameters) | ({"threads": None} if unlimited else {})


def _recipe_options(recipe: Recipe) -> dict[str, Any]:
    return {"customers": recipe.customers, "periods": recipe.periods, "seed": recipe.seed} | recipe.changes()


def _flags(values: Mapping[str, Any]) -> str:
    def flag(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return f"--{name}" if value else f"--no-{name}"
        return f"--{name} {_written(value)}"

    return " ".join(flag(name.replace("_", "-"), value) for name, value in values.items())


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return "all" if value == Parameters.neighbourhoods else ",".join(value) or "none"
    if isinstance(value, float):
        return show(value) if float(show(value)) == value else repr(value)
    return str(value).lower()


def _read(name: str, text: str) -> Any:
    """The model's own checks then say what is wrong with it."""
    text = text.strip().lower()[:LONGEST_VALUE]
    if name == "neighbourhoods":
        return {"all": Parameters.neighbourhoods, "none": ()}.get(text, tuple(text.split(",")))
    if name in ("initial_holding", "round_distances"):
        if text not in ("true", "false"):
            raise InputError(f"{name} must be true or false, not {text!r}.", name)
        return text == "true"
    try:
        return float(text)
    except ValueError:
        return text
