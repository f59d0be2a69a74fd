"""Each page writes what is on its screen to the address, and another visitor who opens that sees the same."""

import pytest
import streamlit as st

from irp.ui.solve import address as solve_address
from tests.support import triangle, until
from tests.ui.support import address, choose, headline, kept, open_page, picker


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("solve", "sample=market-towns"),
        ("solve", "sample=two-vans&vehicles=3&algorithm=ga&pc=0.7&seed=4&pace=full-speed&present=1"),
        ("solve", "sample=road-salt&period=2&map=all&customer=3&delivery=2&curves=0,4&axis=time&tab=deliveries"),
        ("solve", "customers=7&periods=3&instance_seed=2&layout=ring"),
        ("compare", "sample=two-vans&question=2&target=2"),
        ("compare", "sample=two-vans&vary=pc:0,1&also_vary=scope:routes,full&runs=3&algorithm=ga&more=road-salt"),
        ("compare", "view=Race&sample=two-vans&racer1.algorithm=ga&racer2.algorithm=ma&racer2.pm=0.5&seconds=3"),
        ("compare", "view=Race&sample=road-salt&generations=9&pace=slow&period=2&scale=cost&present=1"),
        ("instances", "view=Check-up&sample=road-salt&vehicles=2"),
    ],
)
def test_an_address_that_is_followed_is_written_back_whole(page, link):
    query = dict(pair.split("=") for pair in link.split("&"))
    assert address(open_page(page, **query)) == query


def test_a_link_is_still_followed_if_the_first_script_is_cut_short(monkeypatch):
    def cut_short(_):
        monkeypatch.undo()
        st.rerun()  # as a quick click does

    monkeypatch.setattr(solve_address, "choose_entry", cut_short)
    link = {"sample": "two-vans", "algorithm": "ga", "pc": "0.7"}
    assert address(open_page(**link)) == link


def test_the_address_follows_the_controls():
    app = open_page()
    picker(app).select("two-vans").run()
    app.number_input(key="solve_seed").set_value(6).run()
    app.selectbox(key="explained_customer").select(2).run()
    other = open_page(**address(app))
    assert kept(other, "session").parameters == kept(app, "session").parameters
    assert (other.title[0].value, kept(other, "solve_state").active.view.customer) == ("Two vans", 2)


def test_the_address_of_a_replayed_generation_leads_to_the_same_plan():
    app = open_page(sample="two-vans", algorithm="ga", generations="30", pace="full-speed", run="1")
    kept(app, "solve_state").active.run.join()
    assert address(app.run())["run"] == "1"
    app.slider(key="replay").set_value(7).run()
    other = open_page(**address(app))
    until(lambda: not kept(other, "solve_state").active.run.moving)
    for number in ("Generation", "Best cost"):
        assert headline(other.run())[number] == headline(app)[number]
    assert address(other) == address(app)


def test_the_address_of_an_uploaded_instance_gives_a_stranger_nothing():
    owner = choose(open_page(), triangle(name="Secret"))
    stranger = open_page(**address(owner))
    assert "only its owner has it" in stranger.warning[0].value
    assert kept(stranger, "library").instances == {}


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
    assert cause in " ".join(element.value for element in (*app.warning, *app.toast)).replace("\\", "")
    assert address(app)["sample"] == "market-towns"
