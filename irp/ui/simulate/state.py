"""The Simulate page's state, and the same as an address."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from irp.experiments.simulations.study import Study
from irp.formats.demand import read_demand
from irp.formats.messages import quoted
from irp.formats.tables.reading import Reading
from irp.keeping.content import Kind
from irp.keeping.inputs import KeptFile, Purpose
from irp.keeping.simulations import KeptStudy, Setting, study_digest
from irp.model import InputError, Instance
from irp.model.distances import Floats
from irp.model.parameters import MAX_SEED
from irp.simulation.scenario import Scenario, Strategy
from irp.ui.background.batch import BatchWork
from irp.ui.state.choice import Entry, current_entry, current_instance, current_key, return_to
from irp.ui.state.link import Query, as_query, choice_in, count_in, is_on, read_value, view_in, view_query
from irp.ui.state.page import PageState
from irp.ui.state.tab import current_tab, current_visitor, go_to, shelf

VIEWS = ("Watch", "Many seeds", "You dispatch")
MOST_RUNS = 100

# A generated instance has a `variation` of its own.
NAMES = {"demand_" * (field == "variation") + field: field for field in vars(Scenario()) if field != "strategy"}


@dataclass(frozen=True)
class SimulateState:
    view: str = VIEWS[0]
    scenario: Scenario = Scenario()  # noqa: RUF009 (it is frozen)
    scaled_for: str = ""  # the key of the instance that the price and the look-ahead were set for
    table: str | None = None  # the item with the visitor's own demand
    left: Strategy = Strategy.REORDER
    right: Strategy = Strategy.ROLLING
    runs: int = 20
    study: str | None = None  # the item on show
    game: str | None = None  # the item being played. Empty: a new game; None: the latest under these dials


class Table(NamedTuple):
    """A visitor's demand, as read for one instance, since it goes by the customers' names."""

    file: KeptFile
    history: Floats | None
    reading: Reading
    error: InputError | None = None


def own_table() -> Table | None:
    if not (item := shelf().get(SIMULATE.now.table)):
        return None
    file, instance = current_visitor().content(item.id, KeptFile), current_instance()
    return current_tab().memo(Table, (file, instance), lambda: _read_table(file, instance))


def _read_table(file: KeptFile, instance: Instance) -> Table:
    reading = Reading()
    try:
        return Table(file, read_demand(file.data, instance, reading, file.said.layout), reading)
    except InputError as error:
        return Table(file, None, reading, error)


def chosen_setting() -> Setting:
    """A table that does not fit the instance is left aside, and the sidebar says so."""
    scenario, table = SIMULATE.now.scenario, own_table()
    if table and table.history is not None:
        setting = Setting(current_instance(), scenario.replace(days=min(scenario.days, len(table.history))), table.file)
    else:
        setting = Setting(current_instance(), scenario)
    return current_tab().memo(Setting, setting, lambda: setting)  # which has read its table already


def chosen_study() -> Study:
    setting = chosen_setting()
    runs = min(SIMULATE.now.runs, MAX_SEED - setting.scenario.seed + 1)
    return Study(instances=(setting.instance,), scenario=setting.scenario, runs=runs)


def study_is_current() -> bool:
    item = shelf().get(SIMULATE.now.study)
    return bool(item and (item.subject, item.settings) == (current_entry().subject, study_digest(chosen_study())))


def start_study() -> None:
    """One at a time, so a second click changes nothing."""
    if not ((batch := BatchWork.of(shelf().get(SIMULATE.now.study))) and batch.going):
        SIMULATE.change(study=BatchWork(KeptStudy(chosen_study())).keep().item_id)


def change_scenario(**changes: Any) -> None:
    SIMULATE.change(scenario=SIMULATE.now.scenario.replace(**changes))


def open_setting(setting: Setting, **changes: Any) -> None:
    """Put its instance, its dials and its table in the sidebar, and go to the page."""
    table = shelf().add_once(setting.table).id if setting.table else None
    key = return_to(setting.instance)
    SIMULATE.change(scenario=setting.scenario, scaled_for=key, table=table, **changes)
    go_to("simulate")


def scenario_query(scenario: Scenario) -> dict[str, str]:
    usual = vars(Scenario())
    return as_query({name: value for name, field in NAMES.items() if (value := vars(scenario)[field]) != usual[field]})


def _write(state: SimulateState) -> Query:
    setting, usual = chosen_setting(), SimulateState()
    values = {
        name: value for name in ("left", "right", "runs") if (value := getattr(state, name)) != getattr(usual, name)
    }
    query = view_query(state.view, VIEWS) | scenario_query(setting.scenario) | as_query(values)
    query |= {"run": "1"} if state.view == "Many seeds" and study_is_current() else {}
    return query | ({"table": item.name} if setting.table and (item := shelf().get(state.table)) else {})


def _read(link: Query, entry: Entry, state: SimulateState) -> SimulateState:
    state, usual = replace(state, view=view_in(link, VIEWS)), SimulateState()
    if link.keys() <= {"view"}:
        return state
    dials = {field: read_value(name, link[name]) for name, field in NAMES.items() if name in link}
    tables = [
        item for item in shelf().items(Kind.FILE) if (item.subject, item.name) == (Purpose.DEMAND, link.get("table"))
    ]
    if "table" in link and not tables:
        raise InputError(f"Its demand is from the table {quoted(link['table'])}, which no link can hold.")
    return replace(
        state,
        scenario=Scenario().replace(**dials),
        scaled_for=entry.key,
        table=max(tables, key=lambda item: item.used).id if tables else None,
        left=choice_in(link, "left", Strategy, usual.left),
        right=choice_in(link, "right", Strategy, usual.right),
        runs=count_in(link, "runs", 2, MOST_RUNS) or usual.runs,
    )


def _settle(state: SimulateState) -> SimulateState:
    if state.scaled_for not in ("", current_key()):  # another instance has another scale
        state = replace(state, scenario=state.scenario.replace(shortage_cost=None, look_ahead=None))
    study = shelf().get(state.study) or shelf().latest(Kind.STUDY)
    return replace(state, scaled_for=current_key(), study=study.id if study else None)


def _arrive(link: Query) -> None:
    """Seeds that the visitor has run already are shown, and not run again."""
    if is_on(link, "run") and SIMULATE.now.view == "Many seeds":
        item = shelf().latest(Kind.STUDY, current_entry().subject, study_digest(chosen_study()))
        SIMULATE.change(study=item.id if item else BatchWork(KeptStudy(chosen_study())).keep().item_id)


SIMULATE = PageState("simulate", SimulateState(), _read, _write, _settle, _arrive)
