from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from irp.catalogue.references import best_plans
from irp.catalogue.samples import load_sample
from irp.charts.palette import VEHICLE_COLOURS, period_colour
from irp.model import InputError, Parameters, Plan, Result, Snapshot, Solution, Status, Units, evaluate, order_up_to
from irp.reports import save_result, slide
from irp.reports.animation import LAST_MS, MOST_FRAMES, animation
from irp.reports.slide import Slide
from irp.search import ranking_plan
from tests.support import random_instance, triangle


def run_of(instance, *plans):
    """One plan a generation, the dearest first."""
    priced = sorted(((plan, evaluate(instance, plan).cost) for plan in plans), key=lambda each: -each[1].total)
    history = tuple(
        Snapshot(generation=number, seconds=0, progress=0, best=Solution(plan, cost, number))
        for number, (plan, cost) in enumerate(priced)
    )
    return Result(instance=instance, parameters=Parameters(), status=Status.FEASIBLE, history=history)


def frames_of(data):
    return [frame.convert("RGB") for frame in ImageSequence.Iterator(Image.open(BytesIO(data)))]


def shows(frame, colour):
    return (np.asarray(frame) == ImageColor.getrgb(colour)).all(axis=2).sum() > 100


def test_it_loops_from_the_first_plan_to_the_last_and_rests_there(tmp_path):
    plans = (order_up_to(triangle(), tours) for tours in ([[[1], [2]], [[1]], [[2]]], [[], [[1, 2]], []]))
    save_result(run_of(triangle(), *plans), tmp_path / "run.GIF")
    first, *_, last = frames_of((tmp_path / "run.GIF").read_bytes())
    assert [[shows(frame, period_colour(t)) for t in range(3)] for frame in (first, last)] == [[1, 1, 1], [0, 1, 0]]
    assert (last.size, last.getpixel((0, 0))) == ((1280, 720), (255, 255, 255))
    assert (last.info["loop"], last.info["duration"]) == (0, LAST_MS)


def test_it_opens_on_the_plan_that_the_solve_page_measures_the_saving_from():
    instance = load_sample("market-towns")
    first, *_, last = frames_of(animation(run_of(instance, best_plans()[instance.fingerprint])))
    assert [shows(frame, period_colour(3)) for frame in (first, last)] == [True, False]


def test_a_fleet_has_a_colour_for_each_vehicle():
    instance = triangle(vehicles=2)
    *_, frame = frames_of(animation(run_of(instance, order_up_to(instance, [[], [], [[1], [2]]]))))
    assert [shows(frame, colour) for colour in VEHICLE_COLOURS[:3]] == [True, True, False]


@pytest.mark.parametrize(
    ("customers", "periods"), [(1, 1), (8, 60), pytest.param(2000, 6, marks=pytest.mark.slow), (200, 6)]
)
def test_a_long_run_of_any_size_stays_small(customers, periods):
    instance, rng = random_instance(1, customers, periods), np.random.default_rng(1)
    tangles = [[[rng.permutation(customers) + 1] for _ in range(periods)] for _ in range(MOST_FRAMES + 5)]
    data = animation(run_of(instance, *(order_up_to(instance, tours) for tours in tangles)))
    assert Image.open(BytesIO(data)).n_frames <= MOST_FRAMES
    assert len(data) < 6e6


def test_a_run_without_a_plan_is_refused_and_one_that_costs_nothing_is_drawn():
    with pytest.raises(InputError):
        animation(run_of(triangle()))
    free = triangle(customers=tuple(replace(each, holding=0) for each in triangle().customers))
    assert frames_of(animation(run_of(free.replace(supplier=replace(free.supplier, holding=0)), Plan(((),) * 3))))


def written(text, **options):
    page = Slide((400, 60))
    page.write(text, (0, 40), 30, "black", **options)
    return np.asarray(page.picture().convert("L"))


def test_names_are_one_line_of_text_within_their_room():
    assert (written("<b>A</b>\n%{x}") == written("<b>A</b> %{x}")).all()
    assert (written("<b>A</b>") != written("A")).any()
    assert 150 < np.flatnonzero(written("Wide " * 500, room=200).min(axis=0) < 255).max() <= 200


def test_a_script_that_the_font_lacks_gives_way_to_plain_words():
    plain = written("Plain")
    assert (written("東京", otherwise="Plain") == plain).all()
    assert all((written(name, otherwise="Plain") != plain).any() for name in ("Cafés, 5 €", "Київ", "Αθήνα"))


def test_it_is_drawn_without_streamlits_font_too(monkeypatch):
    monkeypatch.setattr(slide, "_dashboard_font", lambda: None)
    instance = load_sample("helsinki-cafes").replace(units=Units(cost="円"))
    *_, frame = frames_of(animation(run_of(instance, ranking_plan(instance))))
    assert shows(frame, period_colour(1))
