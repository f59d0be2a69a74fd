"""What the visitor can say about an uploaded file: its settings, its columns, and what to assume."""

from functools import partial
from typing import Any

import streamlit as st

from irp.formats.instances.assumptions import ASSUMPTIONS
from irp.formats.instances.headings import FLOWS, MEANINGS
from irp.formats.instances.reading import Unsaid
from irp.model.errors import show
from irp.model.instance import MAX_PERIODS, MAX_VEHICLES
from irp.ui.binding import bound
from irp.ui.instances.upload_state import Upload

_SETTINGS = ("periods", "capacity", "vehicles")
_AMOUNT: dict[str, Any] = {"format": "%.12g", "width": 165}
_HELP = {
    "name": "What the place is called.",
    "x": "With y, a position on a flat map.",
    "y": "With x, a position on a flat map.",
    "id": "Tells places apart if their names repeat.",
    "lat": "In degrees, with the longitude, instead of x and y.",
    "lon": "In degrees, with the latitude, instead of x and y.",
    "start": "The stock before period 1.",
    "max": "The most that a customer can hold.",
    "min": "The least that a customer must keep.",
    "closing": "The least that a customer must have left after the last period.",
    "demand": "What a customer uses in a period: one column, or one for each period.",
    "holding": "The cost of keeping one unit for one period.",
    "production": "What the supplier gains in a period: one column, or one for each period.",
    "period": "Only for a table with a row for each customer and period.",
}


def setting_controls(upload: Upload) -> None:
    instance = None if upload.error else upload.instance

    def option(name: str) -> dict[str, Any]:
        shown = bound(f"upload_{name}", upload.options.get(name), lambda value: upload.read(**{name: value}))
        value = getattr(instance, name, None)
        hint = "As in the file" if value is None else show(value) + " (assumed)" * (name in upload.reading.assumed)
        return {"value": None, "placeholder": hint, **shown}

    with st.container(horizontal=True, key="upload_options"):
        st.number_input(
            "Periods", 1, MAX_PERIODS, width=165, help="How many days the plan covers.", **option("periods")
        )
        st.number_input("Vehicle capacity", 0.0, step=10.0, help="What one carries.", **_AMOUNT, **option("capacity"))
        st.number_input("Vehicles in the fleet", 1, MAX_VEHICLES, width=165, help="In a period.", **option("vehicles"))
        in_km = instance and (instance.geographic or instance.distance_matrix)
        if "lat" in upload.reading.taken or in_km or upload.options.get("cost_per_km"):
            st.number_input("Cost per km", 0.0, help="Of driving one kilometre.", **_AMOUNT, **option("cost_per_km"))
        guessed = any("not UTF-8" in note for note in upload.reading.notes)
        if guessed or "encoding" in upload.options or (upload.error and upload.error.field == "encoding"):
            shown = bound("upload_encoding", upload.options.get("encoding"), lambda v: upload.read(encoding=v or None))
            about = "How the file was saved, such as cp1250, cp1254 or cp932."
            st.text_input("Text encoding", None, placeholder="As guessed", width=165, help=about, **shown)


def assumption_controls(upload: Upload) -> None:
    if not (upload.assuming or (isinstance(upload.error, Unsaid) and upload.error.assumable)):
        return
    st.toggle(
        "Fill in what is missing with assumptions",
        help="Each assumption is listed here, and you can change it. Nothing that the file says is replaced.",
        **bound("upload_assume", upload.assuming, upload.set_assuming),
    )
    values = upload.reading.assumed | upload.assumptions if upload.assuming else {}
    with st.container(horizontal=True, key="upload_assumptions"):
        for name, (label, meaning) in ASSUMPTIONS.items():
            if name in values and name not in _SETTINGS:
                shown = bound(f"upload_assumed_{name}", float(values[name]), partial(upload.assume, name))
                about = f"Assumed: {meaning}. Clear it for our own value."
                step = 1.0 if name.endswith("cover") else float(f"{abs(values[name]) / 10 or 1:.1g}")
                st.number_input(label, value=None, step=step, help=about, **_AMOUNT, **shown)


def column_controls(upload: Upload) -> None:
    reading = upload.reading
    if not (reading.taken or (reading.headings and upload.error)):
        return
    st.markdown("**Which column is what**")
    with st.container(horizontal=True, key="upload_columns"):
        for key, about in _HELP.items():
            chosen = (upload.columns | reading.taken).get(key, [])
            taken = [each for each in chosen if each in reading.headings]
            shared: dict[str, Any] = {"placeholder": "No column", "help": about}
            label, widget = MEANINGS[key].capitalize(), f"upload_column_{key}"
            if key in FLOWS:
                shown = bound(widget, taken, partial(upload.choose, key))
                st.multiselect(label, reading.headings, width=346 if len(taken) > 1 else 165, **shared, **shown)
            else:
                shown = bound(widget, taken[0] if taken else None, partial(_choose_one, upload, key))
                st.selectbox(label, reading.headings, index=None, width=165, **shared, **shown)


def _choose_one(upload: Upload, key: str, heading: str | None) -> None:
    upload.choose(key, [heading] if heading else [])
