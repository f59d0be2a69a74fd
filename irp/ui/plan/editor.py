"""The editor of plans: a grid of customers and periods, the map, the routes and the stock curve. To embed it:

    desk = desk_for(instance, key=f"challenge_{code}")  # goes on with the plan that this visitor last kept there
    plan_editor(desk)                                   # with no hints, no tidying and no solver
    st.button("Hand in", on_click=act(lambda: hand_in(desk.plan)))

An edit runs no script, so read `desk.plan` or `desk.draft` in the action, and not while drawing. The browser holds back
a click on any of Streamlit's buttons until all edits have arrived. What is switched off is refused by the server too.
"""

from collections.abc import Callable

import streamlit as st

from irp.charts.figure import to_json
from irp.charts.palette import INK, PAPER
from irp.model import Parameters
from irp.planning.draft import Draft
from irp.planning.hints import Hint
from irp.ui.live.answers import answer_with
from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, channel
from irp.ui.navigation import ASSETS
from irp.ui.plan.desk import Desk
from irp.ui.plan.view import setting_of

_planner = browser_module("planner", (ASSETS / "planner.html").read_text(encoding="utf-8"))


def plan_editor(
    desk: Desk,
    *,
    advise: Callable[[Draft], Hint] | None = None,
    solver: Parameters | None = None,
    judge: Callable[[Draft], str] | None = None,
    redraw: bool = False,
    above: int | None = None,
) -> None:
    """`advise` brings Hint and Tidy the routes, and `solver` brings locks, Improve the rest and Compare.

    `judge` may give other words than "Keeps every rule". With `redraw`, the page is drawn again once edits pause.
    The editor fills the window, but for the pixels that the page needs `above` and below it.
    """
    desk.advise, desk.parameters, desk.judge = advise, solver, judge
    key = f"editor_{desk.key}"
    answer_with(key, desk.answer)
    setting = channel().data(key, Content(lambda: setting_of(desk.instance), desk.id))
    offers = {"advice": bool(advise), "solver": bool(solver), "redraw": redraw, "above": above}
    st.html(ASSETS / "visit_grid.css")
    st.html(ASSETS / "planner.css")
    _planner(key=key, data=setting | offers | {"view": to_json(desk.view()), "ink": INK, "paper": PAPER})
