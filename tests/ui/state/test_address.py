"""Each page writes what is on its screen to the address, and another visitor who opens that sees the same."""

import pytest
import streamlit as st

from irp.ui.solve.state import SOLVE
from irp.ui.state.tab import shelf
from tests.support import triangle
from tests.ui.support import (
    address,
    choose,
    headline,
    notice,
    open_page,
    picker,
    reload,
    settled,
)


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("solve", "sample=market-towns"),
        ("solve", "sample=two-vans&vehicles=3&algorithm=ga&pc=0.7&seed=4&pace=full-speed&present=1"),
        ("solve", "sample=road-salt&period=2&map=all&customer=3&delivery=2&curves=0,4&axis=time&tab=deliveries"),
        ("solve", "customers=7&periods=3&instance_seed=2&layout=ring"),
        ("compare", "sample=two-vans&question=2&target=2"),
        (
            "compare",
            "sample=two-vans&vary=pc:0,1&also_vary=scope:routes,full&runs=3&algorithm=ga&effort=2&more=road-salt",
        ),
        ("compare", "sample=two-vans&vary=pc:0,1&runs=3&algorithm=ma&generations=9&axis=time"),
        ("compare", "view=Race&sample=road-salt&effort=0.5"),
        ("solve", "sample=two-vans&algorithm=ma&effort=0.5"),
        ("compare", "view=Race&sample=two-vans&racer1.algorithm=ga&racer2.algorithm=ma&racer2.pm=0.5&seconds=3"),
        ("compare", "view=Race&sample=road-salt&generations=9&pace=slow&period=2&scale=cost&present=1"),
        ("instances", "view=Check-up&sample=road-salt&vehicles=2"),
    ],
)
def test_an_address_that_is_followed_is_written_back_whole(page, link):
    query = dict(pair.split("=") for pair in link.split("&"))
    assert address(open_page(page, **query)) == query


@pytest.mark.parametrize("where", ["irp.ui.state.controls.hear", "irp.ui.solve.page.sidebar"], ids=["before", "after"])
def test_a_link_is_still_followed_if_the_first_script_is_cut_short(monkeypatch, where):
    def cut_short():
        monkeypatch.undo()
        st.rerun()  # as a quick click does

    monkeypatch.setattr(where, cut_short)
    link = {"sample": "two-vans", "algorithm": "ga", "pc": "0.7"}
    assert address(open_page(**link)) == link


def test_the_address_follows_the_controls():
    app = open_page()
    picker(app).select("two-vans").run()
    app.number_input("solve_seed").set_value(6).run()
    app.selectbox("explained_customer").select(2).run()
    parameters = SOLVE.now.parameters
    other = open_page(**address(app))
    assert (SOLVE.now.parameters, parameters.seed) == (parameters, 6)
    assert (other.title[0].value, SOLVE.now.view.customer) == ("Two vans", 2)


def test_the_address_of_a_replayed_generation_leads_to_the_same_plan():
    app = open_page(sample="two-vans", algorithm="ga", generations="30", pace="full-speed", run="1")
    assert address(settled(app))["run"] == "1"
    app.slider("replay").set_value(7).run()
    other = settled(open_page(**address(app)))
    for number in ("Generation", "Best cost"):
        assert headline(other)[number] == headline(app)[number]
    assert address(other) == address(app)


def test_the_address_of_an_uploaded_instance_gives_a_stranger_nothing():
    owner = choose(open_page(), triangle(name="Secret"))
    stranger = open_page(**address(owner))
    assert "is not among your work" in notice(stranger)
    assert (shelf().items(), address(stranger)) == ([], {"sample": "market-towns"})


def test_the_address_of_an_uploaded_instance_still_opens_for_its_owner_after_a_restart():
    back = reload(choose(open_page(), triangle(name="Secret")), restarted=True)
    assert (notice(back), back.title[0].value, address(back)) == ("", "Secret", {"own": "Secret", "algorithm": "ma"})


@pytest.mark.parametrize(
    ("page", "query", "cause"),
    [
        ("solve", {"sample": "two-vans", "period": "99"}, "Its period must be between 1 and"),
        ("solve", {"sample": "two-vans", "pace": "warp"}, "Its pace must be slow, watch, fast or full-speed"),
        ("compare", {"sample": "two-vans", "vary": "luck:1,2"}, "luck"),
        ("compare", {"sample": "two-vans", "view": "Race", "racer1.pc": "0.5"}, "it names one"),
    ],
)
def test_a_bad_address_is_explained_and_not_half_followed(page, query, cause):
    app = open_page(page, **query)
    assert cause in notice(app)
    assert address(app)["sample"] == "market-towns"
