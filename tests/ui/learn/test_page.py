"""Every screen of the Learn page opens from its link, and survives the extremes of its controls."""

import re
from pathlib import Path
from urllib.parse import parse_qs, urlencode

import pytest

from irp.lessons.common.wording import brief
from irp.lessons.course import LESSONS, heading
from irp.lessons.planner.screen import your_desk
from irp.lessons.vns.logic import story
from irp.model import Neighbourhood
from irp.ui.background.compilation import start_compiling
from irp.ui.solve.state import shown_run
from irp.ui.state.tab import current_tab
from irp.ui.state.visitor import VISITORS
from tests.ui.support import (
    address,
    edit,
    open_page,
    reload,
    settled,
    turn_to,
    within,
)

DOCS = Path(__file__).parents[3] / "docs"


def links(name):
    return re.findall(r"/learn\?([^)]+)\)", (DOCS / name).read_text(encoding="utf-8"))


def follow(link):
    return sound(open_page("learn", **parse_qs(link, keep_blank_values=True)))


def sound(app):
    assert not app.exception
    assert not app.error
    return app


def said(app):
    return " ".join(element.value for element in (*app.markdown, *app.info, *app.success, *app.warning))


def name_of(widget):
    return widget.key.partition("--")[0]


@pytest.fixture(autouse=True)
def _compiled():
    start_compiling().join()


@pytest.mark.parametrize("link", links("pages/learn.md"))
@pytest.mark.slow
def test_each_control_at_its_extremes(link):
    app = follow(link)
    lesson = parse_qs(link)["lesson"][0]
    assert app.title[0].value == heading(lesson)
    assert len(app.expander) + len(app.status) == (lesson in LESSONS)
    for end in ("min", "max"):
        for key in [*map(name_of, app.slider)]:
            slider = app.slider(key)
            ranged = isinstance(slider.value, tuple)
            value = (int if ranged else type(slider.value))(getattr(slider, end))
            sound(slider.set_value((value, value) if ranged else value).run())
    for index in range(len(app.selectbox)):
        box = app.selectbox[index]
        last = {"Period $t$": len(box.options) - 1, "Customer $i$": len(box.options)}.get(box.label, box.options[-1])
        sound(box.set_value(last).run())


def test_next_walks_through_every_screen_in_the_manual():
    app, seen = follow(""), []
    while True:
        seen.append({name: app.query_params[name] for name in ("lesson", "part") if name in app.query_params})
        if not any(button.key == "learn_next" for button in app.button):
            break
        sound(app.button("learn_next").click().run())
    flat = ["&".join(f"{k}={v[0] if isinstance(v, list) else v}" for k, v in query.items()) for query in seen]
    assert flat == links("pages/learn.md")


@pytest.mark.parametrize("link", [link for link in links("teaching.md") if "&" in link])
def test_an_exercises_link_sets_its_sliders(link):
    app, settings = follow(link), parse_qs(link)
    for key in set(settings) - {"lesson", "part"}:
        value = app.slider(key).value
        assert list(value if isinstance(value, tuple) else [value]) == [float(text) for text in settings[key]]


@pytest.mark.parametrize(
    "link",
    ["lesson=<b>&part=9&every=-4&holding=nan", "lesson=vns&move=9999&moves=x", "lesson=operators&cuts=7&cuts=1&read=x"],
)
def test_a_link_with_nonsense_still_opens_a_lesson(link):
    assert follow(link).slider


def test_the_planners_link_brings_a_plan_and_then_follows_it():
    app = follow("lesson=planner&visits=__145")
    assert your_desk().draft.tours[2] in (((1, 4, 5),), ((1, 5, 4),))
    edit(your_desk(), do="toggle", period=0, customer=2)
    edit(your_desk(), do="move", period=2, customer=1, to=2, slot=0, before=your_desk().draft.tours[2][0][2])
    plan = your_desk().plan
    assert re.fullmatch("2__[45]1[45]", address(app.run())["visits"])
    follow(urlencode(address(app)))
    assert your_desk().plan == plan

    within(app).radio("learn_menu").set_value("model").run()
    assert "broken" in str(app.selectbox("plan").set_value("Yours").run().table[0].value.to_numpy())
    open_page("learn", next(key for key, each in VISITORS.items() if each is current_tab().visitor), lesson="planner")
    assert your_desk().plan == plan


def test_the_rivals_include_the_search():
    assert "**Memetic algorithm** · 432" in said(sound(settled(follow("lesson=planner&part=compare"))))


def test_vns_with_one_kind_of_move_or_none():
    app = follow("lesson=vns")
    assert "Round 1" in said(app.button("skip").click().run())
    for moves in (["swap"], ["period"], []):
        sound(app.pills("moves").set_value(moves).run())
    assert "Choose at least one" in said(app)
    sound(app.pills("moves").set_value(["2-opt", "group"]).run())
    sound(app.slider("move").set_value(int(app.slider("move").max)).run())
    slider = sound(app.pills("moves").set_value(["customer"]).run()).slider("move")  # a shorter story
    assert slider.value <= slider.max


def test_a_move_beyond_the_end_of_another_seeds_story_does_not_come_back():
    lengths = {seed: len(story(seed, tuple(Neighbourhood))) for seed in range(1, 6)}
    longest, *_, short, shortest = sorted(lengths, key=lengths.get, reverse=True)
    app = follow(f"lesson=vns&shakes={longest}")
    app.slider("move").set_value(lengths[longest] - 1).run()
    assert lengths[short] < lengths[longest]
    for seed in (short, shortest, longest):
        move = sound(app.slider("shakes").set_value(seed).run()).slider("move")
        assert (move.value, move.max, "move" in address(app)) == (0, lengths[seed] - 1, False)
    assert sound(reload(app)).slider("move").value == 0


@pytest.mark.parametrize(
    ("link", "widget", "key", "value"),
    [
        ("lesson=operators&cuts=2&cuts=5", "slider", "cuts", (2, 5)),
        ("lesson=vns&moves=swap&moves=2-opt", "pills", "moves", ["swap", "2-opt"]),
        ("lesson=vns&moves=", "pills", "moves", []),
        ("lesson=generation&crowding=true", "toggle", "crowding", True),
        ("lesson=model&plan=Yours", "selectbox", "plan", "Yours"),
    ],
)
def test_a_link_of_the_last_release_sets_its_control(link, widget, key, value):
    app = follow(link)
    for each in (app, open_page("learn", **address(app))):
        assert getattr(each, widget)(key).value == value


def test_lesson_6_says_that_it_waits_for_the_compilation(monkeypatch):
    monkeypatch.setattr("irp.lessons.generation.screen.kernels_ready", lambda: False)
    monkeypatch.setattr("irp.lessons.generation.screen.compiling", lambda: True)
    assert any("Compiling" in status.label for status in follow("lesson=generation").status)


def test_the_model_shows_the_plan_from_the_solve_page():
    app = settled(open_page(sample="two-vans", generations="3", pace="full-speed", run="1"))
    result = shown_run().result
    sound(turn_to(app, "learn").radio("learn_menu").set_value("model").run())
    values = sound(app.selectbox("plan").set_value("Solve page").run()).table[0].value["In this plan"]
    assert f"= {brief(result.cost.total)}$" in values[0]
    assert not any("broken" in value for value in values)


def test_proving_times_are_measured():
    app = sound(settled(follow("lesson=model&part=time&largest=10")))
    assert app.table[0].value["Outcome"].tolist() == ["proven", "proven"]


def test_the_glossary_finds_a_word_and_leads_to_its_lesson():
    assert "No entry" in said(follow("lesson=glossary&word=zzz"))
    app = follow("lesson=glossary&word=subtour")
    assert app.button("term_Subtour").click().run().title[0].value == heading("model")
