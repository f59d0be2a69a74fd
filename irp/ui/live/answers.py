"""For a part of a page that must answer a click at once. It posts to `lab/ask`, and no script is run.

The other end is `ask` in assets/js/feed.js.
"""

from collections.abc import Callable
from contextvars import Context
from typing import Any

from irp.charts.figure import to_json
from irp.ui.state.tab import TABS, Tab, current_tab, use_tab

LONGEST_QUESTION = 50_000  # bytes

Answer = Callable[[Any], dict[str, Any]]


def answer_with(key: str, answer: Answer) -> None:
    """It runs in another thread, calls no Streamlit, and must check what it is given."""
    current_tab().memo((answer_with, key), answer, lambda: answer)


def answer_to(token: str, key: str, question: Any) -> str:
    """As JSON. Only the tab's own browser knows its token."""

    def within(tab: Tab, answer: Answer) -> dict[str, Any]:
        use_tab(tab)
        return answer(question)

    tab = TABS.get(token)
    answer = tab and tab.recall((answer_with, key))
    return to_json(Context().run(within, tab, answer) if tab and answer else {"lost": True})
