"""What several views of a challenge say."""

import math

from irp.classroom.challenge import Entry
from irp.classroom.host import Host, View
from irp.classroom.terms import Contest
from irp.model import Instance
from irp.model.wording import counted
from irp.ui.background.judging import JUDGING

NO_LOGIN = (
    "There is no login. A name belongs to the browser that took it, and says nothing of who sits there. "
    "A student can also run the solver elsewhere, even on this server's other pages."
)
TASKS = {
    Contest.PLAN: "Plan the deliveries by hand, with no hints and no solver. The cheapest feasible plan wins.",
    Contest.TUNE: "Choose four settings of the search. The server runs every entry with the same effort on the same "
    "hidden seeds, and the lowest mean cost wins.",
}


def time_left(view: View, *, ticking: bool = False) -> str:
    """Only a `ticking` clock shows the seconds."""
    if not view.is_open:
        return "Closed"
    for unit, length in (("day", 86_400), ("hour", 3600)):
        if view.seconds_left >= 2 * length:
            return f"Closes in {counted(round(view.seconds_left / length), unit)}"
    minutes, seconds = divmod(math.ceil(view.seconds_left), 60)
    if ticking:
        return f"Closes in {minutes}:{seconds:02}"
    return f"Closes in {counted(round(view.seconds_left / 60), 'minute') if minutes else counted(seconds, 'second')}"


def outcome(entry: Entry, instance: Instance) -> str:
    return entry.why_no_score if entry.score is None else instance.units.money(entry.score)


def scoring(host: Host, view: View) -> str:
    if not view.unscored:
        return ""
    delay = judging.delay if (judging := JUDGING.get(host)) else None
    return f"{counted(view.unscored, 'hand-in')} to be scored. {delay or ''}"
