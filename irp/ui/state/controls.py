"""How the browser changes the state: through a `bound` widget, a button that calls `act`, or a chart's event.

The browser sends every widget's value with each message, even if the page has changed since. So a widget is given its
value once, and nothing is ever written to it: whatever it reports beyond that is the visitor's doing. If the program
changes the value, a new widget takes its place. What the visitor still does to the old one counts too.
"""

import secrets
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypedDict

import streamlit as st

from irp.formats.cells.numerals import Numerals
from irp.model import InputError
from irp.model.errors import number
from irp.model.settings import written
from irp.ui.state.tab import CONTROLS, Action, current_tab

RETIRED = 300  # widgets that have left the page, and may still be heard of
NOTICE_SECONDS = 3  # at least, before the next click takes a notice away
EVENTS = "feed"  # the component through which all charts report

# The argument that gives a widget its first value. An uploader and a table have none.
_STARTS: dict[str, str | None] = {
    **dict.fromkeys(("selectbox", "radio"), "index"),
    **dict.fromkeys(("multiselect", "pills", "segmented_control", "tabs"), "default"),
    **dict.fromkeys(("file_uploader", "data_editor"), None),
}


class Field(TypedDict):
    key: str
    value: Any
    save: Callable[[Any], object]


@dataclass
class _Widget:
    key: str  # Streamlit's
    shape: object  # its options or bounds
    start: Any
    value: Any  # as the browser last had it
    save: Callable[[Any], object]


@dataclass
class Controls:
    """Of one tab."""

    live: dict[str, _Widget] = field(default_factory=dict)
    retired: deque[_Widget] = field(default_factory=lambda: deque(maxlen=RETIRED))
    drawn: list[str] = field(default_factory=list)  # in this drawing of the page
    listeners: dict[str, Callable[[Any], object]] = field(default_factory=dict)  # to the charts' events, by key
    heard: int = 0  # the number of the last event

    def retire(self, key: str) -> None:
        if key in self.live:
            self.retired.append(self.live.pop(key))

    def last_retired(self, key: str) -> _Widget | None:
        return next((widget for widget in reversed(self.retired) if widget.key.startswith(f"{key}--")), None)

    def retire_the_undrawn(self) -> None:
        """The browser forgets them, so they cannot come back."""
        self.retired += [widget for key, widget in self.live.items() if key not in self.drawn]
        self.live = {key: self.live[key] for key in self.drawn}


def controls() -> Controls:
    return current_tab().memo(CONTROLS, None, Controls)


def bound(
    widget: Callable[..., Any], *arguments: Any, key: str, value: Any, save: Callable[[Any], object], **options: Any
) -> Any:
    """Draw a widget that shows `value`, and hand each change to `save`: `bound(st.slider, "Pc", 0.0, 1.0, ...)`.

    Give its options or its bounds by position. `save` calls no Streamlit, and may raise an InputError.
    """
    assert not (widget.__name__ == "number_input" and isinstance(value, float)), "Use decimal_number"
    start_with, all_of = _STARTS.get(widget.__name__, "value"), controls()
    shape, shown = _shape(arguments, options) if start_with else None, all_of.live.get(key)
    if not shown or shown.shape != shape or (start_with and _plain(shown.value) != _plain(value)):
        all_of.retire(key)
        shown = all_of.live[key] = _Widget(f"{key}--{secrets.token_hex(4)}", shape, value, value, save)
    shown.save = save
    all_of.drawn.append(key)
    if start_with == "index":
        options["index"] = list(arguments[1]).index(value)
    elif widget.__name__ == "tabs":  # whose first value is part of their identity
        options |= {"default": shown.start, "on_change": "rerun"}
    elif start_with:
        options[start_with] = value
    return widget(*arguments, key=shown.key, **options)


def typed_number(text: str, label: str) -> float:
    """With a decimal point or a decimal comma, as in a file."""
    return Numerals.of([text.strip()], point_is_usual=True).read(text.strip(), label)


def optional_number(label: str, *, key: str, value: Any, save: Callable[[Any], object], **options: Any) -> None:
    """None while it is empty. It is a text field, since a number field that starts with a value cannot be emptied."""

    def save_number(text: str) -> None:
        save(typed_number(text, label) if text.strip() else None)

    text = "" if value is None else written(value)
    bound(st.text_input, label, key=key, value=text, save=save_number, autocomplete="off", **options)


def decimal_number(
    label: str, low: float, high: float, *, key: str, value: Any, save: Callable[[Any], object], **options: Any
) -> None:
    """It is a text field, since a number field drops commas: 1,250 would be 1250 even to those who mean 1.25."""

    def save_within(amount: float | None) -> None:
        if amount is not None:  # emptied, it gets its value back
            save(number(amount, label, key, low, high))

    optional_number(label, key=key, value=value, save=save_within, **options)


def act(action: Callable[..., object], *arguments: Any, **options: Any) -> Callable[[], None]:
    """A button's `on_click`. The action runs after the edits that came with the click, so it must read the state then.

    Give it an item by its id, and put the id into the button's key. It calls no Streamlit, and may raise InputError.
    """
    return partial(current_tab().clicks.append, partial(action, *arguments, **options))


def listen(key: str, listener: Callable[[Any], object]) -> None:
    """To what the part of this key tells in the browser."""
    controls().listeners[key] = listener


def hear() -> None:
    """Before a page is drawn. If a new message cuts the script short, the next one goes on with what is left."""
    tab, all_of = current_tab(), controls()
    if words := tab.overtaken:
        tab.say(words + " Your click was for the old screen, so nothing was done." * bool(tab.clicks), trouble=True)
        tab.overtaken = None
        tab.clicks.clear()
    for widget in [*all_of.retired, *all_of.live.values()]:
        if _plain(value := st.session_state.get(widget.key, widget.value)) != _plain(widget.value):
            widget.value = value
            _apply(partial(widget.save, value))
    told = (st.session_state.get(EVENTS) or {}).get("events") or {}
    for count, key, value in told["list"] if told.get("tab") == tab.token else ():
        if count > all_of.heard:
            all_of.heard = count
            if key in all_of.listeners:
                _apply(partial(all_of.listeners[key], value))
    while tab.clicks:
        _apply(tab.clicks.popleft())


def _apply(action: Action) -> None:
    dismiss_old_notice()
    with refusals():
        action()


def dismiss_old_notice() -> None:
    tab = current_tab()
    if tab.notice and time.monotonic() - tab.notice.at > NOTICE_SECONDS:
        tab.notice = None


@contextmanager
def refusals(beginning: str = "") -> Iterator[None]:
    """An InputError from the block becomes the tab's notice."""
    try:
        yield
    except InputError as error:
        current_tab().say(f"{beginning}{error}", trouble=True)


def _shape(arguments: tuple[Any, ...], options: dict[str, Any]) -> object:
    """The browser knows an option by its label, and Streamlit drops the edits of a widget that it has disabled."""
    label = options.get("format_func", str)
    given = [[*map(label, each)] if isinstance(each, list | tuple | range) else each for each in arguments]
    return given, options.get("disabled", False), options.get("step"), options.get("max_chars")


def _plain(value: Any) -> Any:
    return list(value) if isinstance(value, tuple) else value
