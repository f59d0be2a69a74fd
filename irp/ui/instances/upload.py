"""The Upload tab: read a file, ask for what it leaves out, and offer a template."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from irp.charts.maps import network_map
from irp.formats import parse_instance, template_bytes
from irp.model import InputError
from irp.model.instance import MAX_PERIODS
from irp.ui.binding import bound
from irp.ui.instances.checkup import show_verdict
from irp.ui.instances.file_input import file_input
from irp.ui.instances.shelf import offer
from irp.ui.live_chart import live_chart
from irp.ui.messages import plain, show_error
from irp.ui.session import session

_COLUMNS = """
| Column | Meaning |
|---|---|
| `name` | The supplier or a customer |
| `x`, `y` or `lat`, `lon` | Its position |
| `start` | Its stock before period 1 |
| `max`, `min` | A customer's limits; `min` is optional |
| `demand` or `demand_1`, `demand_2`, … | What a customer uses in a period |
| `holding` | The cost of keeping one unit for one period |
| `production` | What the supplier makes in a period: only its row has this |
"""


@dataclass
class Upload:
    """A file, with what the visitor has added to it, and what came of reading it."""

    filename: str
    data: bytes
    options: dict[str, Any] = field(default_factory=dict)
    key: str | None = None  # of the session's entry
    error: InputError | None = None

    def read(self, **options: Any) -> None:
        self.options |= options
        try:
            self.key = offer(parse_instance(self.data, self.filename, **self.options), instead_of=self.key)
            self.error = None
        except InputError as error:
            self.error = error


def show_upload() -> None:
    form, guide = st.columns([11, 9], gap="large")
    with form:
        file_input(
            "A .csv, .xlsx, .dat or .json file",
            key="instance_file",
            on_change=_receive,
            help="Semicolons, decimal commas and Windows encodings are all understood.",
        )
        if upload := st.session_state.get("upload"):
            _show_outcome(upload)
    with guide:
        st.markdown("**Start from a template.** The columns may come in any order.")
        with st.container(horizontal=True):
            for suffix, label in ((".csv", "CSV template"), (".xlsx", "Excel template")):
                st.download_button(
                    label,
                    lambda suffix=suffix: template_bytes(suffix),  # type: ignore[misc]
                    f"template{suffix}",
                    icon=":material/download:",
                    on_click="ignore",
                    help="A small table to fill in and upload.",
                )
        st.markdown(_COLUMNS)


def _receive() -> None:
    file = st.session_state.instance_file
    st.session_state.upload = file and Upload(file.name, file.getvalue())
    if file:
        st.session_state.upload.read()


def _show_outcome(upload: Upload) -> None:
    entry = session().entries.get(upload.key or "")
    missing = upload.error.field if upload.error else None
    incomplete = missing in ("periods", "capacity") and upload.options.get(missing) is None
    if incomplete:
        st.info(plain(upload.error), title=f"Nearly there: fill in the {missing}", icon=":material/edit:")
    elif upload.error:
        show_error(f"{upload.filename}: {upload.error}")
    else:
        st.markdown(f"**{plain(upload.filename)}** was read, and is now on every page.")
    if entry or incomplete or upload.options or missing == "encoding":
        _options(upload, geographic=bool(entry and entry.instance.geographic))
    if entry and not upload.error:
        show_verdict(entry.instance)
        live_chart(network_map(entry.instance), key="upload_map", alt="Map of the uploaded network", height=380)


def _options(upload: Upload, geographic: bool) -> None:
    def option(name: str) -> dict[str, Any]:
        shown = bound(f"upload_{name}", upload.options.get(name), lambda value: upload.read(**{name: value}))
        return {"value": None, "placeholder": "As in the file", **shown}

    with st.container(horizontal=True, key="upload_options"):
        st.number_input("Periods", 1, MAX_PERIODS, help="How many days the plan covers.", **option("periods"))
        amount: dict[str, Any] = {"min_value": 0.0, "format": "%.12g"}
        st.number_input("Vehicle capacity", step=10.0, help="What one vehicle carries.", **amount, **option("capacity"))
        if geographic:
            st.number_input(
                "Cost per km", help="What it costs to drive a kilometre.", **amount, **option("cost_per_km")
            )
        if "encoding" in upload.options or (upload.error and upload.error.field == "encoding"):
            st.text_input("Text encoding", help="How the file was saved, such as cp1250.", **option("encoding"))
