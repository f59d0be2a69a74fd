"""The sidebar's list of named settings, for a sweep across presets and algorithms."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

import streamlit as st

from irp.experiments.sweeps.named import LONGEST_NAME, Named
from irp.model import PRESETS, Algorithm, InputError, Instance, Parameters
from irp.model.parameters import BUDGET
from irp.ui.compare.address import COMPARE
from irp.ui.compare.state import MOST_NAMED
from irp.ui.messages import plain
from irp.ui.parameter_controls import parameter_controls
from irp.ui.presets import OFFERED
from irp.ui.solve.state import SOLVE
from irp.ui.state.controls import Field, act, bound
from irp.ui.state.tab import current_tab

CHOOSE, FROM_SOLVE = "Choose one", "As on Solve"
_READY = {
    "Default": Parameters(),
    **{name: PRESETS[name] for name in OFFERED if PRESETS[name] != Parameters()},
    **{each.label: Parameters(algorithm=each) for each in (Algorithm.GA, Algorithm.HAIR)},
}
STARTING_LIST = tuple(Named.of(name, _READY[name]) for name in ("Default", "Paper's settings", "GA"))


def named_controls(instance: Instance) -> None:
    for named in COMPARE.now.design.named:
        _setting(instance, named)
    if len(COMPARE.now.design.named) < MOST_NAMED:
        about = f"**{FROM_SOLVE}** takes the Solve page's settings, such as a tuned one that you have opened there."
        offers = [CHOOSE, *_READY, FROM_SOLVE]
        bound(st.selectbox, "Add a setting", offers, help=about, key="named_add", value=CHOOSE, save=_add)


def _setting(instance: Instance, named: Named) -> None:
    """Its controls know it by its name, which stays the same when another is removed."""

    def latest() -> Named:
        return next((each for each in COMPARE.now.design.named if each.name == named.name), named)

    def save(parameters: Parameters) -> None:
        base = COMPARE.now.design.base
        if parameters.seed != base.seed:  # all have the same seeds
            COMPARE.change(design=replace(COMPARE.now.design, base=base.replace(seed=parameters.seed)))
        changes = {name: value for name, value in vars(parameters).items() if value != getattr(base, name)}
        changes.pop("seed", None)
        _edit(named.name, lambda each: Named.of(each.name, changes))

    key = f"named_{named.name.encode().hex()}"
    with st.expander(plain(named.name), key=key):
        field = Field(key=f"{key}_name", value=named.name, save=partial(_rename, named.name))
        bound(st.text_input, "Name", max_chars=LONGEST_NAME, help="For the tables and the charts.", **field)
        parameter_controls(instance, lambda: latest().on(COMPARE.now.design.base), save, key, limits=False)
        st.button(
            "Remove this setting",
            key=f"{key}_remove",
            icon=":material/close:",
            disabled=len(COMPARE.now.design.named) < 2,
            on_click=act(_remove, named.name),
        )


def _add(offer: str) -> None:
    if offer == CHOOSE or not COMPARE.now.design.named:
        return
    present, parameters = COMPARE.now.design.named, _READY.get(offer) or SOLVE.now.parameters
    changes = {name: value for name, value in parameters.changed.items() if name not in (*BUDGET, "threads")}
    names = (f"{offer} {number}" if number > 1 else offer for number in count(1))
    new = Named.of(next(name for name in names if all(each.name != name for each in present)), changes)
    if twin := next((each for each in present if each.changes == new.changes), None):
        raise InputError(f"The list has that setting already, as {twin.name}.")
    _change((*present, new)[:MOST_NAMED])


def _rename(old: str, new: str) -> None:
    if (name := Named(new).name) != old and any(each.name == name for each in COMPARE.now.design.named):
        raise InputError(f"Another setting is called {name} already.")
    _edit(old, lambda each: replace(each, name=name))


def _remove(name: str) -> None:
    present = COMPARE.now.design.named
    if 0 < len(others := tuple(each for each in present if each.name != name)) < len(present):
        _change(others)
        current_tab().say(f"{name} was removed.", undo=partial(_change, present))


def _edit(name: str, edit: Callable[[Named], Named]) -> None:
    if present := COMPARE.now.design.named:
        _change(tuple(edit(each) if each.name == name else each for each in present))


def _change(named: tuple[Named, ...]) -> None:
    COMPARE.change(design=replace(COMPARE.now.design, vary=(), named=named))
