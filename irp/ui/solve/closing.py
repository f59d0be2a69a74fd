"""What a plan leaves for the day after the horizon, and the week that follows from it."""

import streamlit as st
from markupsafe import Markup

from irp.charts.figure import amount
from irp.model import ClosingStock, Result, why_infeasible
from irp.model.labels import with_unit
from irp.reports.words import ending_words
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text
from irp.ui.solve.display import Display, Scene
from irp.ui.solve.state import SOLVE, change_view, new_run, shown_run, turn_to_chosen
from irp.ui.state.choice import add_next_week, change_rules, current_instance
from irp.ui.state.controls import act

_WHY = {
    ClosingStock.NONE: "Nothing after the last period counts, so a cheap plan runs the shelves down, and leaves the "
    "bill to the days that follow. A closing stock prevents that.",
    ClosingStock.START: "Each must end with at least its starting stock, so the plan borrows nothing from the days "
    "that follow.",
    ClosingStock.GIVEN: "Without their closing stocks, a cheap plan would run the shelves down, and leave the bill to "
    "the days that follow.",
}
_COVERED = "Each must end with stock {}, as far as its tank allows, so that the next week starts well."


def closing_line(feed: Feed[Display]) -> None:
    fed_text(feed, _words, key="closing", version=lambda display: display.shown)
    if feed.first.scene.instance.closing_stock is ClosingStock.NONE:
        about = (
            "Run with every customer ending at its starting stock. **Costs**, under **More controls**, takes that back."
        )
        st.button("End as they began", help=about, on_click=act(_end_as_they_began))
    next_week_button(feed.first.scene)


def next_week_button(scene: Scene) -> None:
    if scene.run and scene.result and scene.result.plan:
        st.button(
            "Plan the next week",
            key=f"next_week--{scene.run.item_id}",
            icon=":material/event_repeat:",
            help="Run the same network for as many periods again, from the stock that this run's best plan leaves.",
            on_click=act(_plan_next_week, scene.name, scene.result, scene.run.item_id),
        )


def _plan_next_week(name: str, result: Result, run_id: str) -> None:
    assert result.plan
    if (run := shown_run()) and run.item_id != run_id:  # a second click
        return
    add_next_week(result.instance.replace(name=name), result.plan)
    _run_chosen()


def _end_as_they_began() -> None:
    if current_instance().closing_stock is ClosingStock.START:  # a second click
        return
    change_rules(closing_stock=ClosingStock.START)
    _run_chosen()


def _run_chosen() -> None:
    view = SOLVE.now.view.map
    turn_to_chosen()
    change_view(map=view)
    if not why_infeasible(current_instance()):
        new_run().resume()


def _words(display: Display) -> Markup:
    instance, stock = display.shown.instance, display.shown.evaluation.stock[:, 1:].sum(axis=1)
    start, end = amount(stock[0]), with_unit(amount(stock[-1], stock[0]), instance.units.quantity or "units")
    facts = f"The customers end with {end}, and began with {start}. " if display.cost is not None else ""
    why = _COVERED.format(ending_words(instance)) if instance.cover else _WHY[instance.closing_stock]
    return Markup('<b>The day after.</b> <span class="note">{}{}</span>').format(facts, why)
