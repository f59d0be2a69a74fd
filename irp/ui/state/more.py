"""Whether a visitor has asked for more controls than the first screen has. It is kept with their work."""

from contextlib import suppress

from irp.keeping.database import StorageError
from irp.ui.state.tab import current_tab, shelf

MORE = "more controls"


def wants_more() -> bool:
    return bool(current_tab().states.setdefault(MORE, shelf().notes.get(MORE)))


def set_more(wanted: bool) -> None:
    current_tab().states[MORE] = note = "yes" if wanted else ""
    with suppress(StorageError):  # it is not work, and the page must go on
        shelf().note({MORE: note})
