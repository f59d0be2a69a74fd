"""The instances that a visitor can run: the samples, their own zip, or the server's copy of the public files."""

import os
from collections import defaultdict
from pathlib import Path

import streamlit as st

from irp.catalogue import samples
from irp.catalogue.public_sets import PublicSet, public_set
from irp.experiments.running.folders import Found, find_instances, unpack_instances
from irp.model import InputError, Instance
from irp.model.wording import counted
from irp.ui.instances.file_input import file_input
from irp.ui.messages import plain
from irp.ui.visitors.store import current_tab

FOLDER_VARIABLE = "IRP_BENCHMARKS"
SMALL_SAMPLE = 20  # customers

SAMPLES, ZIP, FOLDER = "The samples", "A zip of mine", "The public files"

Instances = dict[str, Instance]

WHERE_TO_GET = f"""
The public files are other people's work, so IRP Lab does not include them. It knows them by their content, whatever
they are called, and shows the gap to their published costs.

- **160 small files**, by Archetti, Bertazzi, Laporte and Speranza (2007): https://github.com/pdrzan/vmirp-benders
- **60 large files**, by Archetti, Bertazzi, Hertz and Speranza (2012). Those with high holding costs:
  https://github.com/razimasoodi/inventory-routing-problem. Those with low ones, in a JSON format that IRP Lab
  does not read, so that you must copy their numbers into `.dat` files: https://github.com/Zhouxing-Su/NPBenchmark-InventoryRouting
- **Files with fleets**, from the 12th DIMACS Implementation Challenge (2022):
  https://github.com/rafaelmartinelli/InventoryRoutingProblems.jl
  Their best known costs are the challenge's, or those of Zhao et al. (2025) where these are lower:
  https://github.com/vidalt/HGS-IRP

To run them here, upload them as a zip in the sidebar. Or put them in a folder, and start the server with that folder
in the environment variable `{FOLDER_VARIABLE}`. The recorded commands expect `small`, `large` and `dimacs` in it.
"""


def choose_instances() -> Instances:
    """Draw the controls. Nothing is chosen while a zip is still to be uploaded."""
    folder = os.environ.get(FOLDER_VARIABLE, "")
    source = st.selectbox(
        "Instances",
        [SAMPLES, ZIP, *([FOLDER] if folder else [])],
        key="bench_source",
        persist_state="session",
        bind="query-params",
        help=f"The public files are on offer when whoever started the server has set {FOLDER_VARIABLE}.",
    )
    sets = _sample_sets() if source == SAMPLES else _sets(_uploaded() if source == ZIP else _public(folder))
    if not sets:
        return {}
    name = st.selectbox(
        "Set",
        list(sets),
        index=len(sets) - 1 if source == ZIP else 0,  # whoever packs a zip means all of it
        format_func=lambda name: f"{name} ({len(sets[name])})",
        key=f"bench_set_{source}_{len(sets)}",
        persist_state="session",
        bind="query-params",
        help="Which of them to run. In brackets, how many instances that is.",
    )
    if source == ZIP:
        st.caption(f"{counted(len(sets['All']), 'instance')} read, from the zip's .dat and .json files.")
    return sets[name]


def _sample_sets() -> dict[str, Instances]:
    every = {sample.instance.name: sample.instance for sample in samples()}
    small = {name: instance for name, instance in every.items() if instance.size <= SMALL_SAMPLE}
    larger = {name: instance for name, instance in every.items() if name not in small}
    return {f"Up to {SMALL_SAMPLE} customers": small, "The larger ones": larger, "All": every}


def _sets(found: Found) -> dict[str, Instances]:
    if found.notes:
        with st.expander(f"Notes on {counted(len(found.notes), 'file')}"):
            st.markdown(
                "\n".join(f"- {plain(f'{name}: {note}')}" for name in found.notes for note in found.notes[name])
            )
    if found.skipped:
        name, fault = next(iter(found.skipped.items()))
        st.warning(plain(f"{counted(len(found.skipped), 'file')} could not be read, such as {name}: {fault}"))
    public: dict[PublicSet, Instances] = defaultdict(dict)
    for name, instance in found.instances.items():
        if known := public_set(instance.fingerprint, name):
            public[known][name] = instance
    sets = {known.label: public[known] for known in sorted(public, key=lambda known: known.order)}
    return sets | {"All": found.instances} if found.instances else {}


def _uploaded() -> Found:
    """The zip is kept, since the uploader forgets it on a change of page."""
    upload = file_input(
        "Zip of instances", type="zip", key="bench_zip", help="With .dat or .json files, in any folders."
    )
    kept_id, kept_name, found = current_tab().state.get("bench_unpacked", (None, "", Found()))
    if upload and upload.file_id != kept_id:
        with st.spinner("Reading the zip"):
            found = unpack_instances(upload.getvalue(), upload.name)
        current_tab().state["bench_unpacked"] = upload.file_id, upload.name, found
    elif kept_name and not upload:
        st.caption(plain(f"Still using {kept_name}."))
    return found


@st.cache_resource(show_spinner="Reading the public files", max_entries=1)
def _public(folder: str) -> Found:
    try:
        return find_instances(Path(folder))
    except InputError:  # its message would show visitors a path on the server
        raise InputError(f"The server's folder in {FOLDER_VARIABLE} has no instance that can be read.") from None
