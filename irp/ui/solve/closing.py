"""What a plan leaves for the day after the horizon."""

import streamlit as st
from markupsafe import Markup

from irp.charts.figure import amount
from irp.model import ClosingStock, why_infeasible
from irp.model.labels import with_unit
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text
from irp.ui.solve.display import Display
from irp.ui.solve.state import SOLVE, change_view, new_run, turn_to_chosen
from irp.ui.state.choice import change_rules, current_instance
from irp.ui.state.controls import act

_WHY = {
    ClosingStock.NONE: "Nothing after the last period counts, so a cheap plan runs the shelves down, and leaves the "
    "bill to the days that follow. A closing stock prevents that.",
    ClosingStock.START: "Each must end with at least its starting stock, so the plan borrows nothing from the days "
    "that follow.",
    ClosingStock.GIVEN: "Without their closing stocks, a cheap plan would run the shelves down, and leave the bill to "
    "the days that follow.",
}


def closing_line(feed: Feed[Display]) -> None:
    fed_text(feed, _words, key="closing", version=lambda display: display.shown)
    if feed.first.scene.instance.closing_stock is ClosingStock.NONE:
        about = (
            "Run with every customer ending at its starting stock. **Costs**, under **More controls**, takes that back."
        )
        st.button("End as they began", help=about, on_click=act(_end_as_they_began))


def _end_as_they_began() -> None:
    if current_instance().closing_stock is ClosingStock.START:  # a second click
        return
    view = SOLVE.now.view.map
    change_rules(closing_stock=ClosingStock.START)
    turn_to_chosen()
    change_view(map=view)
    if not why_infeasible(current_instance()):
        new_run().resume()


def _words(display: Display) -> Markup:
    instance, stock = display.shown.instance, display.shown.evaluation.stock[:, 1:].sum(axis=1)
    start, end = amount(stock[0]), with_unit(amount(stock[-1], stock[0]), instance.units.quantity or "units")
    facts = f"The customers end with {end}, and began with {start}. " if display.cost is not None else ""
    return Markup('<b>The day after.</b> <span class="note">{}{}</span>').format(facts, _WHY[instance.closing_stock])
