"""The instances that a visitor can run: the samples, their own zip, or the server's copy of the public files."""

import os
from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import streamlit as st

from irp.catalogue import samples
from irp.catalogue.public_sets import PublicSet, public_set
from irp.experiments.running.folders import Found, find_instances, unpack_instances
from irp.keeping.content import Kind
from irp.keeping.inputs import KeptFile, Purpose
from irp.model import InputError, Instance
from irp.model.wording import counted
from irp.ui.benchmark.state import BENCH, FOLDER, PICKED, SAMPLES, ZIP
from irp.ui.file_input import file_input
from irp.ui.messages import plain
from irp.ui.state.controls import bound
from irp.ui.state.tab import current_tab, current_visitor, shelf

FOLDER_VARIABLE = "IRP_BENCHMARKS"
SMALL_SAMPLE = 20  # customers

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


def chosen_instances() -> Instances:
    """Nothing while a zip is still to be uploaded."""
    sets = _sets()
    if sets and not sets[_set_name(sets)]:
        raise InputError("Pick at least one sample.")
    return sets[_set_name(sets)] if sets else {}


def source_controls() -> None:
    about = f"The public files are on offer when whoever started the server has set {FOLDER_VARIABLE}."
    bound(
        st.selectbox,
        "Instances",
        _sources(),
        help=about,
        key="bench_source",
        value=_source(),
        save=lambda source: BENCH.change(source=source, set=""),
    )
    if _source() == ZIP:
        zip_controls("bench_zip")
    elif _source() == FOLDER:
        _describe(_found)
    sets = _sets()
    BENCH.change(source=_source(), set=BENCH.now.set if BENCH.now.set in sets else "")  # a link may name others
    if sets:
        bound(
            st.selectbox,
            "Set",
            list(sets),
            format_func=lambda name: name if name == PICKED else f"{name} ({len(sets.get(name, ()))})",
            help="Which of them to run. In brackets, how many instances that is.",
            **BENCH.field("set") | {"value": _set_name(sets)},
        )
    if BENCH.now.set == PICKED:
        names = {sample.key: sample.instance.name for sample in samples()}
        field = BENCH.field("samples") | {"save": lambda keys: BENCH.change(samples=tuple(keys))}
        bound(st.multiselect, "Samples", list(names), format_func=names.get, help="Any of the samples.", **field)


def _sources() -> list[str]:
    return [SAMPLES, ZIP, *([FOLDER] if os.environ.get(FOLDER_VARIABLE) else [])]


def _source() -> str:
    return BENCH.now.source if BENCH.now.source in _sources() else SAMPLES


def _set_name(sets: dict[str, Instances]) -> str:
    usual = "All" if _source() == ZIP else next(iter(sets))  # whoever packs a zip means all of it
    return BENCH.now.set if BENCH.now.set in sets else usual


def _sample_sets() -> dict[str, Instances]:
    every = {sample.instance.name: sample.instance for sample in samples()}
    small = {name: instance for name, instance in every.items() if instance.size <= SMALL_SAMPLE}
    picked = {sample.instance.name: sample.instance for sample in samples() if sample.key in BENCH.now.samples}
    larger = {name: instance for name, instance in every.items() if name not in small}
    return {f"Up to {SMALL_SAMPLE} customers": small, "The larger ones": larger, "All": every, PICKED: picked}


def zip_controls(key: str) -> None:
    """The visitor has one zip of instances at a time, for all pages."""
    file_input("Zip of instances", _receive, key=key, type="zip", help="With .dat or .json files, in any folders.")
    item = shelf().latest(Kind.FILE, Purpose.BENCHMARK)
    _describe(latest_zip, item.name if item else "")


def _describe(read: Callable[[], Found], name: str = "") -> None:
    with st.container(), st.spinner("Reading the files"):
        found = read()
    if name:
        st.caption(plain(f"{counted(len(found.instances), 'instance')} read from {name}."))
    if found.notes:
        with st.expander(f"Notes on {counted(len(found.notes), 'file')}"):
            st.markdown(
                "\n".join(f"- {plain(f'{name}: {note}')}" for name in found.notes for note in found.notes[name])
            )
    if found.skipped:
        name, fault = next(iter(found.skipped.items()))
        st.warning(plain(f"{counted(len(found.skipped), 'file')} could not be read, such as {name}: {fault}"))


def _sets() -> dict[str, Instances]:
    if _source() == SAMPLES:
        return _sample_sets()
    found = _found()
    public: dict[PublicSet, Instances] = defaultdict(dict)
    for name, instance in found.instances.items():
        if known := public_set(instance.fingerprint, name):
            public[known][name] = instance
    sets = {known.label: public[known] for known in sorted(public, key=lambda known: known.order)}
    return sets | {"All": found.instances} if found.instances else {}


def _receive(name: str, data: bytes) -> None:
    found, item = unpack_instances(data, name), shelf().add_once(KeptFile(name, data, Purpose.BENCHMARK))
    shelf().touch(item.id)
    current_tab().memo(Found, item.id, lambda: found)


def _found() -> Found:
    return _public(os.environ[FOLDER_VARIABLE]) if _source() == FOLDER else latest_zip()


def latest_zip() -> Found:
    if not (item := shelf().latest(Kind.FILE, Purpose.BENCHMARK)):
        return Found()
    return current_tab().memo(
        Found, item.id, lambda: unpack_instances(current_visitor().content(item.id, KeptFile).data, item.name)
    )


@lru_cache(maxsize=1)
def _public(folder: str) -> Found:
    try:
        return find_instances(Path(folder))
    except InputError:  # its message would show visitors a path on the server
        raise InputError(f"The server's folder in {FOLDER_VARIABLE} has no instance that can be read.") from None
