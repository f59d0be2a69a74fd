import html
import json
from datetime import timedelta

import pytest

from irp.classroom.events import RivalFound, Scored
from irp.keeping.content import Kind
from irp.ui import addresses
from irp.ui.background.judging import JUDGING
from irp.ui.challenge import entry, state
from irp.ui.challenge.state import CHALLENGE, DESK, follow_private_link, seat_at
from irp.ui.live.feed import channel
from irp.ui.plan.desk import desk_for
from irp.ui.state.tab import current_tab, shelf
from irp.version import VERSION
from tests.classroom.support import GOOD, POOR, SETTINGS
from tests.support import triangle, until
from tests.ui.support import (
    HOSTILE,
    address,
    choose,
    click_twice,
    fed,
    new_tab,
    notice,
    open_page,
    press,
    reload,
    text_of,
    turn_to,
    within,
)

LECTURERS_CONTROLS = {"Close", "Reveal the entries", "5 minutes", "Replace it"}
keep_judging = state.keep_judging


@pytest.fixture(autouse=True)
def no_judge(monkeypatch):
    for module in (state, entry):
        monkeypatch.setattr(module, "keep_judging", lambda _: None)


def lecturer(**terms):
    """Their page, and their seat at a new challenge."""
    app = choose(open_page("challenge"), triangle())
    CHALLENGE.change(terms=CHALLENGE.now.terms.replace(**terms))
    click_twice(app, app.run().button("set_challenge"))
    assert len(shelf().items(Kind.CHALLENGE)) == 1
    return app, seat_at(address(app)["code"], shelf())


def student(seat, name):
    app = open_page("challenge", code=seat.code)
    app.text_input("challenge_typed").set_value(name)
    return press(app, "Join")


def classmate(seat, name, *entries):
    """Without a page."""
    own = seat_at(seat.code, new_tab().visitor.shelf)
    own.join(name)
    for each in entries:
        own.host.hand_in(own.caller, each)


def edited(seat, *edits):
    desk = desk_for(triangle(), DESK + seat.code)
    numbered = [edit | {"number": number} for number, edit in enumerate(edits, desk.heard + 1)]
    return desk.answer({"desk": desk.id, "edits": numbered})


def all_that_is_sent(app):
    """The page, and what its feed would send."""
    within(app)
    page = [str(element.proto) for element in app.main if hasattr(element, "proto")]
    return " ".join([*page, json.dumps(channel().news(channel().drawing, -1))])


def test_a_student_plans_without_help_and_hands_in_once_also_across_a_restart():
    _, seat = lecturer()
    app = student(seat, "Ada")
    answer = edited(seat, *({"do": do} for do in ("hint", "follow", "tidy", "improve", "compare")))
    assert [answer[part] for part in ("hint", "run", "rival", "undo")] == [None] * 4
    assert "so it was not handed in" in notice(press(app, "Hand in"))
    edited(seat, *({"do": "toggle", "period": 1, "customer": customer} for customer in (1, 2)))
    assert notice(click_twice(app, app.button("hand_in"))) == "Entry 1 is in, at 70.00."

    app = reload(app, restarted=True)
    assert "Place 1 of 1, with 70.00" in fed(app, "standing")
    assert "too soon" in notice(press(app, "Hand in"))
    press(turn_to(app, "work"), "Open")
    assert (current_tab().page, address(app)["code"]) == ("challenge", seat.code)


def test_a_taken_name_and_a_late_entry_are_refused_in_words():
    _, seat = lecturer(contest="tune")
    classmate(seat, "Ada")
    app = student(seat, "ADA")
    assert "is taken" in notice(app)
    app.text_input("challenge_typed").set_value("Bo")
    press(app, "Join")
    seat.host.close(seat.caller)
    assert notice(press(app, "Hand in")) == "The challenge has closed, so your entry was not taken."


def test_a_student_is_sent_no_secret_and_none_of_the_lecturers_controls():
    board, seat = lecturer(contest="tune")
    classmate(seat, "Ada", SETTINGS)
    secrets = (str(SETTINGS["pc"]), str(seat.host.everything(seat.caller).seed), seat.host.token(seat.caller))
    app = student(seat, "Bo")
    for view in ("Your entry", "Manage"):
        within(app)
        CHALLENGE.change(view=view)
        sent = all_that_is_sent(app.run())
        assert [secret for secret in (*secrets, "Marks (", "every plan") if secret in sent] == []
        assert not LECTURERS_CONTROLS & {button.label for button in app.button}
    assert "Ada" in sent
    assert [secret for secret in secrets if secret in all_that_is_sent(board.run())] == []  # it is on the projector


def test_the_private_link_makes_a_lecturer_until_it_is_replaced():
    owner, seat = lecturer()
    classmate(seat, "Ada", GOOD)
    token, app = seat.host.token(seat.caller), open_page("challenge", code=seat.code)
    assert not follow_private_link(seat.code, token[:-1], shelf())
    assert follow_private_link(seat.code, token, shelf())
    CHALLENGE.change(view="Manage", student=1)
    assert token in all_that_is_sent(app.run())
    press(app, "Remove")
    assert seat.view().rows[0].score is None

    within(owner)
    CHALLENGE.change(view="Manage")
    press(owner.run(), "Replace it")
    assert "Only the lecturer" in notice(press(within(app), "Close"))
    assert (address(app)["view"], seat.view().is_open) == ("Board", True)


def test_the_reveal_opens_on_the_winner_whomever_the_lecturer_last_looked_at():
    app, seat = lecturer()
    classmate(seat, "Ada", GOOD)
    classmate(seat, "Bo", POOR)
    within(app)
    CHALLENGE.change(view="Manage", student=2)
    press(app.run(), "Reveal the entries")
    assert app.selectbox("challenge_shown").value == 1


@pytest.mark.parametrize(("contest", "chart"), [("plan", "class_plans"), ("tune", "class_pc")])
def test_names_stay_text_on_the_board_and_in_the_reveal(contest, chart):
    app, seat = lecturer(contest=contest, runs=1)
    names = [*HOSTILE[:3], '"><b>%{x}']
    for number, name in enumerate(names, 1):
        plan = POOR if number > 1 else GOOD
        classmate(seat, name, plan if contest == "plan" else SETTINGS)
        if contest == "tune":
            seat.host.record(Scored(entry=number, plans=[plan.periods], version=VERSION))
    seat.host.record(RivalFound(plans=[GOOD.periods], settings=SETTINGS))
    press(within(app), "Reveal the entries")
    assert all(name in html.unescape(fed(app, "board")) for name in names)
    assert f"{names[0]} wins, with 70.00: level with the" in html.unescape(fed(app, "verdict"))
    assert names[0] in html.unescape(json.dumps(fed(app, chart)))
    for key in ("board", "verdict", "reveal_chosen", chart):
        assert "<img" not in str(fed(app, key)) and '"><b>%' not in str(fed(app, key))
    assert "%{x}" not in str(fed(app, chart))


def test_it_closes_at_a_set_time_and_its_qr_code_has_the_rooms_address(monkeypatch):
    monkeypatch.setattr(addresses, "room_address", lambda *_: "http://lab.test:8501/irp/challenge")
    app = open_page("challenge")
    app.button_group("challenge_minutes").set_value(0).run()
    app.datetime_input("challenge_at").set_value(CHALLENGE.now.at - timedelta(days=2))
    assert "must lie in the future" in notice(press(app, "Open the challenge"))
    app.datetime_input("challenge_at").set_value(CHALLENGE.now.at + timedelta(days=8))
    assert "Closes in 7 days" in fed(press(app, "Open the challenge"), "board_status")
    assert f"QR code of http://lab.test:8501/irp/c/{CHALLENGE.now.code}" in all_that_is_sent(app)
    assert not app.warning


def test_a_wrong_code_and_a_deleted_challenge_lead_to_the_lobby():
    assert "no challenge at this link" in notice(open_page("challenge", code="nothing"))
    _, seat = lecturer()
    app = open_page("challenge")
    app.text_input("challenge_typed").set_value(f" http://host/c/{seat.code.upper()}/ ")
    assert "There is no login" in text_of(press(app, "Find it").caption)
    seat.shelf.delete(seat.shelf.items(Kind.CHALLENGE)[0].id)
    assert (app.run().title[0].value, "deleted it" in notice(app)) == ("Challenge", True)


@pytest.mark.slow
def test_the_server_scores_what_was_waiting_at_a_restart(monkeypatch):
    app, seat = lecturer(contest="tune", runs=1, effort=0.01)
    press(student(seat, "Ada"), "Hand in")
    monkeypatch.setattr(state, "keep_judging", keep_judging)
    app = reload(app, restarted=True)
    (host,) = JUDGING
    assert host is not seat.host
    until(lambda: not host.view(seat.caller).unscored)
    assert "Ada" in fed(app.run(), "board") and host.view(seat.caller).rows[0].score <= 70
