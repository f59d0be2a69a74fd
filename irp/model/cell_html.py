"""How a notebook's cell shows one of our objects: a title, some lines of facts, and a table."""

from collections.abc import Sequence
from html import escape
from typing import Any

from irp.model.errors import show

MOST_ROWS = 12
MOST_STOPS = 40


def cell_html(title: str, lines: list[str], rows: list[dict[str, Any]]) -> str:
    import pandas as pd  # slow to import

    paragraphs = "".join(f"<p>{escape(line)}</p>" for line in lines if line)
    table = pd.DataFrame(rows).to_html(index=False, max_rows=MOST_ROWS, border=0) if rows else ""
    # The classes keep a notebook from reading a name with $ in it as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(title)}</b></p>{paragraphs}{table}</div>'


def span(amounts: Any) -> str:
    return " to ".join(dict.fromkeys(map(show, (min(amounts), max(amounts)))))


def stops(route: Sequence[tuple[str, float]]) -> str:
    named = [f"{name} ({show(round(quantity, 6))})" for name, quantity in route[:MOST_STOPS]]
    return " → ".join([*named, f"{len(route) - MOST_STOPS} more"] if len(route) > MOST_STOPS else named)
