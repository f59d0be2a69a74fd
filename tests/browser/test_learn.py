"""The Learn page in a real browser."""

import re

import pytest

from tests.browser.support import button, cell, on_plan_map

expect = pytest.importorskip("playwright.sync_api").expect


def test_a_student_plays_lesson_2_to_the_optimum(page):
    page.goto("/learn?lesson=planner")
    expect(page.get_by_text("In period 1, Café runs out")).to_be_visible()
    for name, period in (("Café", 1), ("Inn", 2), ("Harbour", 2), ("Café", 3), ("School", 3), ("Lighthouse", 3)):
        cell(page, name, f"Period {period}").click()
    expect(page.get_by_text("carries 110 but holds 100")).to_be_visible()
    button(page, "Hint").click()
    expect(page.get_by_text("Move Lighthouse from period 3 to period 2")).to_be_visible()

    cell(page, "Lighthouse", "Period 3").click()
    expect(page.get_by_text("In period 3, Lighthouse runs out")).to_be_visible()
    page.get_by_role("button", name="Period 2").click()
    page.mouse.click(*on_plan_map(page, 5))
    expect(page.get_by_text("You found the optimum!")).to_be_visible()

    button(page, "Next").click()
    expect(page).to_have_url(re.compile("lesson=planner&part=compare"))
    expect(page.get_by_text(re.compile(r"^(You|Memetic algorithm|Optimum) · 432"))).to_have_count(3)


def test_a_link_restores_a_lesson_and_follows_its_sliders(page):
    page.goto("/learn?lesson=operators&cuts=2&cuts=5&read=7")
    button(page, "Step").click()
    expect(page.get_by_text("The child has a length of 495")).to_be_visible()
    expect(page).to_have_url(re.compile("read=8"))
    page.goto("/learn?lesson=operators&read=1")
    button(page, "Back").click()
    expect(page.get_by_text("The child keeps")).to_be_visible()
    expect(page).not_to_have_url(re.compile("read=1"), timeout=10_000)
    page.get_by_text("9 · The model").click()
    expect(page.locator("table .katex").first).to_be_visible()
    expect(page.locator(".katex-error")).to_have_count(0)
    expect(page).to_have_url(re.compile("lesson=model"))
