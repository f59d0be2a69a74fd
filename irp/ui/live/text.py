"""Words, numbers and progress bars that a feed keeps up to date. `Markup.format` keeps users' text as text."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from markupsafe import Markup

from irp.ui.live.component import browser_module
from irp.ui.live.feed import Content, Feed

S = TypeVar("S")

_text = browser_module("text", '<div class="live-text"></div>')


class Number(NamedTuple):
    label: str
    value: str
    note: str
    about: str


def fed_text(
    feed: Feed[S], words: Callable[[S], Markup], *, key: str, version: Callable[[S], object] = lambda _: None
) -> None:
    """With a `version`, the words are worked out only when that changes."""
    _text(key=key, data=feed.add(key, lambda now: Content(lambda: words(now), version(now))))


def numbers(items: Iterable[Number]) -> Markup:
    card = Markup('<div title="{0.about}"><dt>{0.label}</dt><dd>{0.value}</dd><dd class="note">{0.note}</dd></div>')
    return Markup('<dl class="numbers">{}</dl>').format(Markup().join(map(card.format, items)))


def progress_bar(share: float, words: str) -> Markup:
    bar = Markup('<label class="progress"><span>{}</span><progress value="{:.3f}"></progress></label>')
    return bar.format(words, min(max(share, 0), 1))


def quiet(words: str) -> Markup:
    return Markup('<span class="note">{}</span>').format(words)
