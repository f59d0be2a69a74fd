"""The lecturer's view: the links, the marks, and each student's entries. The host checks every action again."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import streamlit as st
from markupsafe import Markup

from irp.classroom.challenge import Challenge
from irp.classroom.marks import marks_archive, marks_csv
from irp.classroom.terms import settings_words
from irp.model import InputError
from irp.model.wording import file_stem
from irp.ui.addresses import LOCAL_ONLY, is_open_to_the_room, link_to
from irp.ui.challenge.state import BOARD, CHALLENGE, Seat
from irp.ui.challenge.words import NO_LOGIN, outcome, scoring, time_left
from irp.ui.live.feed import Feed, keep_asking, watch
from irp.ui.live.text import fed_text
from irp.ui.messages import plain
from irp.ui.state.controls import act, bound
from irp.ui.state.tab import current_tab

MORE_TIME = {"5 minutes": 300, "An hour": 3600, "A day": 86_400}
DOWNLOADS: dict[str, tuple[str, Callable[[Challenge], bytes], str]] = {
    "Marks (.csv)": ("marks.csv", marks_csv, "A row for each student, with their best entry."),
    "With every plan (.zip)": ("marks.zip", marks_archive, "The marks, every entry and its plans, and the instance."),
}


def lecturer_buttons(seat: Seat) -> None:
    view, host = seat.view(), seat.host

    def reveal() -> None:
        host.reveal(seat.caller)
        CHALLENGE.change(view=BOARD)

    if view.reveal:
        return
    # A new key closes a menu once it has been used.
    with st.popover("More time", key=f"more_time_{host.everything(seat.caller).closes}"):
        for words, seconds in MORE_TIME.items():
            extend = act(lambda seconds=seconds: host.extend(seat.caller, seconds))
            st.button(words, key=f"extend_{seconds}", width="stretch", on_click=extend)
    about = "Take no more entries. More time opens it again."
    st.button(
        "Close", key="close", help=about, disabled=not view.is_open, on_click=act(lambda: host.close(seat.caller))
    )
    with st.popover("Reveal", type="secondary" if view.is_open else "primary"):
        st.markdown("This closes the challenge for good, and shows every entry to everyone.", width=280)
        st.button("Reveal the entries", key="reveal_entries", type="primary", on_click=act(reveal))


def show_manage(seat: Seat) -> None:
    keep_asking(2)
    watch(partial(_listed, seat, CHALLENGE.now.student), growing=True)
    challenge = seat.host.everything(seat.caller)
    line = Markup('<p class="standing">{}. {}</p>')
    fed_text(Feed(seat.view), lambda view: line.format(time_left(view), scoring(seat.host, view)), key="standing")
    left, right = st.columns(2, gap="large")
    with left:
        _links(seat)
        _marks(seat, challenge)
    with right:
        _entries(seat, challenge)


def _listed(seat: Seat, student: int | None) -> object:
    """What the list of entries shows. It is drawn again for nothing else, which would close the lecturer's menus."""
    with suppress(InputError):  # the page then turns to the board or the lobby
        challenge = seat.host.everything(seat.caller)
        return challenge.students, [entry for entry in challenge.entries if entry.student == student]
    return None


def _links(seat: Seat) -> None:
    def renew() -> None:
        seat.keep_token(seat.host.token(seat.caller, renewed=True))
        current_tab().say("The old private link no longer works, and whoever came in by it is shut out.")

    st.subheader("The link for the class", anchor=False)
    st.code(link_to(f"c/{seat.code}"), language=None, wrap_lines=True)
    if not is_open_to_the_room():
        st.warning(LOCAL_ONLY, icon=":material/wifi_off:")
    with st.expander("Your private link: keep it off the projector", icon=":material/key:"):
        st.caption("It makes any browser the lecturer's. Keep it in case this one loses its cookie.")
        st.code(link_to(f"c/{seat.code}/{seat.host.token(seat.caller)}"), language=None, wrap_lines=True)
        st.button("Replace it", key="renew", help="If somebody else may have seen it.", on_click=act(renew))


def _marks(seat: Seat, challenge: Challenge) -> None:
    def written(write: Callable[[Challenge], bytes]) -> bytes:
        return write(seat.host.everything(seat.caller))

    st.subheader("Marks", anchor=False)
    with st.container(horizontal=True):
        for label, (ending, write, about) in DOWNLOADS.items():
            name, looks = f"{file_stem(challenge.title)}-{ending}", {"icon": ":material/download:", "help": about}
            st.download_button(label, partial(written, write), name, on_click="ignore", **looks)  # type: ignore[arg-type]
    st.caption(NO_LOGIN)


def _entries(seat: Seat, challenge: Challenge) -> None:
    st.subheader("Entries", anchor=False)
    names = {number: student.name for number, student in challenge.present.items()}
    if CHALLENGE.now.student not in names:
        CHALLENGE.change(student=None)
    options: dict[int | None, str] = {None: f"Choose one of {len(names)}" if names else "Nobody has joined"}
    options |= {number: names[number] for number in sorted(names, key=lambda each: names[each].casefold())}
    about = "Their entries show here, so keep this view off the projector."
    bound(st.selectbox, "Student", list(options), format_func=options.get, help=about, **CHALLENGE.field("student"))
    if not (student := CHALLENGE.now.student):
        return
    own = [entry for entry in challenge.entries if entry.student == student]
    for entry in reversed(own):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            words = (
                f"Entry {entry.turn}: **{plain(outcome(entry, challenge.instance))}** {settings_words(entry.settings)}"
            )
            st.markdown(f":gray[{words}]" if entry.removed else words, width="stretch")
            label = "Restore" if entry.removed else "Remove"
            action = partial(_remove_entry, seat, entry.number, entry.removed)
            st.button(label, key=f"{label.lower()}_entry--{entry.number}", type="tertiary", on_click=act(action))
    with st.container(horizontal=True):
        st.button(
            "Free the name",
            key=f"free_name--{student}",
            icon=":material/phonelink:",
            help="For a student who has changed browsers. Whoever joins under the name next gets its entries.",
            disabled=not challenge.present[student].seat,
            on_click=act(_free_name, seat, student, names[student]),
        )
        st.button(
            "Remove the student",
            key=f"remove_student--{student}",
            icon=":material/person_remove:",
            help="With all their entries. They may join again, and then start afresh.",
            on_click=act(_remove_student, seat, student, names[student]),
        )


def _free_name(seat: Seat, number: int, name: str) -> None:
    seat.host.free_name(seat.caller, number)
    current_tab().say(f"{name} can now join again from any browser, and keeps their entries.")


def _remove_entry(seat: Seat, number: int, undone: bool) -> None:
    seat.host.remove_entry(seat.caller, number, undone=undone)


def _remove_student(seat: Seat, number: int, name: str) -> None:
    seat.host.remove_student(seat.caller, number)
    current_tab().say(f"{name} was removed.", undo=lambda: seat.host.remove_student(seat.caller, number, undone=True))
