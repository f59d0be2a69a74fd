"""What the visitor can say about an uploaded file: its settings, its columns, and what to assume."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from irp.formats.instances.assumptions import ASSUMPTIONS
from irp.formats.instances.headings import FLOWS, MEANINGS
from irp.formats.instances.reading import Unsaid
from irp.model.errors import show
from irp.ui.instances.state import INSTANCES
from irp.ui.instances.upload_state import Option, Upload, assume, choose_columns, revise, set_options
from irp.ui.state.controls import Field, bound, optional_number

_SETTINGS = ("periods", "capacity", "vehicles")
_WIDTH = 165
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
    instance, options = upload.instance, upload.choices.options

    def option(label: str, name: Option, about: str) -> None:
        value = getattr(instance, name, None)
        hint = "As in the file" if value is None else show(value) + " (assumed)" * (name in upload.reading.assumed)
        field = _field(upload, name, options.get(name), lambda new: set_options(**{name: new}))
        optional_number(label, placeholder=hint, help=about, width=_WIDTH, **field)

    with st.container(horizontal=True, key="upload_options"):
        option("Periods", "periods", "How many days the plan covers.")
        option("Vehicle capacity", "capacity", "What one carries.")
        option("Vehicles in the fleet", "vehicles", "In a period.")
        in_km = instance and (instance.geographic or instance.distance_matrix)
        if "lat" in upload.reading.taken or in_km or options.get("cost_per_km"):
            option("Cost per km", "cost_per_km", "Of driving one kilometre.")
        guessed = any("not UTF-8" in note for note in upload.reading.notes)
        if guessed or "encoding" in options or (upload.error and upload.error.field == "encoding"):
            field = _field(
                upload, "encoding", options.get("encoding") or "", lambda new: set_options(encoding=new or None)
            )
            about = "How the file was saved, such as cp1250, cp1254 or cp932."
            bound(st.text_input, "Text encoding", placeholder="As guessed", width=_WIDTH, help=about, **field)


def assumption_controls(upload: Upload) -> None:
    assuming = upload.choices.assuming
    if not (assuming or (isinstance(upload.error, Unsaid) and upload.error.assumable)):
        return
    bound(
        st.toggle,
        "Fill in what is missing with assumptions",
        help="Each assumption is listed here, and you can change it. Nothing that the file says is replaced.",
        **_field(upload, "assume", assuming, lambda wanted: revise(assuming=wanted)),
    )
    values = upload.reading.assumed | upload.choices.assumptions if assuming else {}
    with st.container(horizontal=True, key="upload_assumptions"):
        for name, (label, meaning) in ASSUMPTIONS.items():
            if name in values and name not in _SETTINGS:
                field = _field(upload, f"assumed_{name}", float(show(values[name])), partial(assume, name))
                optional_number(label, help=f"Assumed: {meaning}. Clear it for our own value.", width=_WIDTH, **field)


def column_controls(upload: Upload) -> None:
    reading = upload.reading
    if not (reading.taken or (reading.headings and upload.error)):
        return
    st.markdown("**Which column is what**")
    with st.container(horizontal=True, key="upload_columns"):
        for key, about in _HELP.items():
            chosen = (upload.choices.columns | reading.taken).get(key, [])
            taken, label = [each for each in chosen if each in reading.headings], MEANINGS[key].capitalize()
            if key in FLOWS:
                field = _field(upload, f"column_{key}", taken, partial(choose_columns, key))
                width = 346 if len(taken) > 1 else _WIDTH
                bound(
                    st.multiselect, label, reading.headings, width=width, placeholder="No column", help=about, **field
                )
            else:
                field = _field(upload, f"column_{key}", taken[0] if taken else "", partial(_choose_one, key))
                options = ["", *filter(None, reading.headings)]
                bound(st.selectbox, label, options, format_func=_column_label, width=_WIDTH, help=about, **field)


def _field(upload: Upload, name: str, value: Any, save: Callable[[Any], object]) -> Field:
    """A late edit must not reach the next file."""
    return Field(
        key=f"upload_{name}", value=value, save=lambda new: INSTANCES.now.upload == upload.item_id and save(new)
    )


def _column_label(heading: str) -> str:
    return heading or "No column"


def _choose_one(key: str, heading: str) -> None:
    choose_columns(key, [heading] if heading else [])
