"""What the visitor can say about an uploaded file: its settings, its columns, and what to assume."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from irp.formats.instances.assumptions import ASSUMPTIONS
from irp.formats.instances.headings import PLACES
from irp.formats.instances.loading import OVERRIDES
from irp.formats.instances.matrix import DISTANCES
from irp.formats.tables.reading import Reading, Unsaid
from irp.model import Instance
from irp.model.errors import show
from irp.ui.instances.state import INSTANCES
from irp.ui.instances.upload_state import Option, Upload, assume, revise, say, set_options
from irp.ui.state.controls import Field, bound, optional_number
from irp.ui.table_controls import WIDTH, TableForm, choose, column_controls, layout_controls

_SETTINGS = ("periods", "capacity", "vehicles")
_OF_TIME: dict[Option, str] = {"shift": "Shift, minutes", "unloading": "Unloading, minutes", "speed": "Speed"}


def setting_controls(upload: Upload) -> None:
    instance, options = upload.instance, upload.choices.options

    def option(label: str, name: Option, about: str) -> None:
        values = _as_read(instance, name) if instance else set()
        hint = "Each its own" if len(values) > 1 else "".join(show(value) for value in values if value) or "Not set"
        hint += " (assumed)" * (name in upload.reading.assumed)
        field = _field(upload, name, options.get(name), lambda new: set_options(**{name: new}))
        optional_number(label, placeholder=hint, help=about, width=WIDTH, **field)

    with st.container(horizontal=True, key="upload_options"):
        option("Periods", "periods", "How many days the plan covers.")
        option("Vehicle capacity", "capacity", "What one carries.")
        if not (instance and instance.has_several_kinds) or options.get("vehicles"):
            option("Vehicles in the fleet", "vehicles", "In a period.")
        in_km = instance and (instance.geographic or instance.distance_matrix)
        if "lat" in upload.reading.taken or in_km or options.get("cost_per_km"):
            option("Cost per km", "cost_per_km", "Of driving one kilometre.")
        if instance or any(options.get(name) is not None for name in _OF_TIME):
            for name, label in _OF_TIME.items():
                option(label, name, OVERRIDES[name].about)


def _as_read(instance: Instance, name: Option) -> set[float | None]:
    """Several values, where the vehicles or the customers differ."""
    if name == "unloading":
        return {customer.service for customer in instance.customers}
    return {getattr(each, name) for each in (instance.kinds if name in ("capacity", "shift") else [instance])}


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
                optional_number(label, help=f"Assumed: {meaning}. Clear it for our own value.", width=WIDTH, **field)


def places_form(upload: Upload) -> TableForm:
    return TableForm("upload", upload.item_id, PLACES, upload.reading, upload.choices, partial(say, upload.item_id))


def distances_form(upload: Upload) -> TableForm:
    """Without a file of their own, the distances may be on any sheet of the instance's workbook."""
    reading, change = upload.reading.distances or Reading(), partial(say, upload.item_id, of_distances=True)
    if not upload.file.distances:
        reading = replace(reading, sheets=list(dict.fromkeys([*reading.sheets, *upload.reading.sheets])))
    return TableForm("matrix", upload.item_id, DISTANCES, reading, upload.choices.of_distances, change)


def reading_controls(upload: Upload) -> None:
    form, reading = places_form(upload), upload.reading
    if reading.top:
        st.markdown("**How it is read**")
    with st.container(horizontal=True, key="upload_layout"):
        layout_controls(form, upload.error, several_sheets=True)
        if reading.places:
            about = "The place that the vehicles start from. If it has no row, one can be assumed."
            places = list(dict.fromkeys(reading.places))
            choose("Supplier", places, "It has no row", about, form.field("supplier", reading.supplier))
    with st.container(horizontal=True, key="upload_columns"):
        column_controls(form)


def _field(upload: Upload, name: str, value: Any, save: Callable[[Any], object]) -> Field:
    """A late edit must not reach the next file."""
    return Field(
        key=f"upload_{name}", value=value, save=lambda new: INSTANCES.now.upload == upload.item_id and save(new)
    )
