"""The Tune view's controls as a link, and back. The link holds only what is not the usual."""

from typing import Any

from irp.experiments.tuning.dials import dials_of
from irp.model import InputError, Parameters
from irp.model.errors import number
from irp.model.generator import Recipe
from irp.model.settings import settings_of
from irp.ui.compare import tune_design as limits
from irp.ui.compare.tune_design import GENERATED, NO_LIMITS, PICKED, SOURCES, TuneDesign
from irp.ui.state.link import Query, as_query, choice_in, count_in, read_settings, read_value, settings_query, word

_FAMILY = "family."
_USUAL = TuneDesign()


def design_query(design: TuneDesign) -> dict[str, str]:
    query = as_query(_unusual(design, _USUAL, "trials", "effort"))
    if design.tune != _USUAL.tune:
        query["tune"] = ",".join(design.tuned)
    if design.base != _USUAL.base:
        query |= settings_query(design.base)
    if design.source == GENERATED:
        recipe = _unusual(design.recipe, _USUAL.recipe, *settings_of(Recipe))
        return query | as_query(recipe | _unusual(design, _USUAL, "count"), _FAMILY)
    picked = ",".join(design.picked_on_offer) if design.source == PICKED else None
    return query | as_query({"on": word(design.source), "picked": picked})


def read_design(query: Query) -> TuneDesign:
    recipe = {name: read_value(name, query[_FAMILY + name]) for name in settings_of(Recipe) if _FAMILY + name in query}
    effort = read_value("effort", query.get("effort", str(_USUAL.effort)))
    # As in any link that names an algorithm, a setting that is left out has its default.
    base = read_settings(query, Parameters() if "algorithm" in query else _USUAL.base)
    design = TuneDesign(
        source=choice_in(query, "on", SOURCES, GENERATED),
        recipe=_USUAL.recipe.replace(**recipe),
        count=count_in(query, f"{_FAMILY}count", 1, limits.MOST_INSTANCES) or _USUAL.count,
        picked=tuple(dict.fromkeys(query["picked"].split(","))) if "picked" in query else _USUAL.picked,
        tune=tuple({dial.name: dial.brief for dial in dials_of(query.get("tune", ""))}.values()) or _USUAL.tune,
        trials=count_in(query, "trials", 1, limits.MOST_TRIALS) or _USUAL.trials,
        effort=number(effort, "Its effort", "effort", limits.LEAST_EFFORT, limits.MOST_EFFORT),
        base=base.replace(**NO_LIMITS),
    )
    if design != design.within_limits():
        raise InputError(f"Its instances may have {limits.MOST_CUSTOMERS} customers and {limits.MOST_PERIODS} periods.")
    return design


def _unusual(record: object, usual: object, *names: str) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(record, name)) != getattr(usual, name)}
