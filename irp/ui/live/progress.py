"""The one progress bar, for any work in the background."""

from collections.abc import Callable

from markupsafe import Markup

from irp.ui.background.work import Work
from irp.ui.live.feed import Feed
from irp.ui.live.text import fed_text, progress_bar

CUT_OFF = "Cut off, because the server stopped or you were away for long"


def progress(words: str | Callable[[], str], *works: Work, key: str) -> None:
    """Of work that the page follows. What it waits for takes the place of the words."""

    def line(_: None) -> Markup:
        delay = next(filter(None, (work.delay for work in works)), None)
        share = sum(work.progress for work in works) / len(works)
        return progress_bar(share, delay or (words if isinstance(words, str) else words()))

    fed_text(Feed(lambda: None), line, key=key)
