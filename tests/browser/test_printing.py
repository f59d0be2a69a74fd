"""The drivers' sheets and the report, at the width of a sheet of A4."""

from dataclasses import replace

import pytest

from irp.reports import driver_sheets, html_report
from tests.formats.support import triangle_run

WORD = "W" * 140


@pytest.mark.parametrize("render", [driver_sheets, html_report])
def test_no_long_word_pushes_anything_off_the_page(render, browser):
    run = triangle_run()
    harbour, mill = run.instance.customers
    details = {WORD: WORD} | {f"Column {number}": "Mannerheimintie" for number in range(5)}
    customers = (replace(harbour, name=WORD, details=details), mill)
    instance = run.instance.replace(name=WORD, description=WORD, customers=customers)
    with browser.new_page(viewport={"width": 718, "height": 1000}) as page:
        page.emulate_media(media="print")
        page.set_content(render(replace(run, instance=instance)))
        assert page.evaluate("document.documentElement.scrollWidth") == 718
