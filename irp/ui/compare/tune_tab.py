"""The Tune tab: one button, and a study to watch."""

import streamlit as st

from irp.experiments.running.estimate import duration_in_words
from irp.experiments.tuning.confirmation import conclusion, confirmation_of, small_print
from irp.experiments.tuning.example import RECIPE, recorded_study
from irp.experiments.tuning.outcome import trials_csv
from irp.experiments.tuning.study import Study
from irp.experiments.tuning.tuner import OTHER_VERSION, likely_seconds
from irp.keeping.content import Kind
from irp.keeping.tuning import KeptTuning
from irp.model import Instance
from irp.model.wording import counted
from irp.ui.background.batch import workers_for
from irp.ui.background.tuning import TuningWork
from irp.ui.compare.address import COMPARE
from irp.ui.compare.history import history_row
from irp.ui.compare.tune_charts import open_on_solve, study_charts
from irp.ui.compare.tune_controls import tune_controls
from irp.ui.compare.tune_design import MOST_TRIALS, TuneDesign
from irp.ui.experiment_view import csv_button
from irp.ui.live.feed import follow, watch
from irp.ui.live.progress import CUT_OFF, progress
from irp.ui.messages import input_errors, out_of_date, plain, show_error
from irp.ui.state.controls import act
from irp.ui.state.tab import current_visitor, go_to, shelf

MORE_TRIALS = 16

_IDEA = (
    "**Which settings find the cheapest plans?** A study tries many and closes in on the best. Then it tests the "
    "winner on instances that it never saw."
)


def tune_tab(_instance: Instance) -> None:
    with st.sidebar:
        tune_controls()
    st.markdown(_IDEA)
    shown, running = TuningWork.of(shelf().get(COMPARE.now.study)), running_study()
    follow(shown, running)
    with st.container(horizontal=True, vertical_alignment="center", key="main_buttons"), input_errors():
        _launcher(running, shown)
    if not shown:
        _example()
        return
    with st.container(gap="xsmall"):
        if not COMPARE.now.tuning.describes(shown.study):
            out_of_date(plain(f"This is an earlier study: {shown.kept.label.name}."))
        _status(shown)
    study_charts(shown.content, shown.item_id)
    history_row(Kind.TUNING, "studies", shown.item_id, open_tuning)


def running_study() -> TuningWork | None:
    return next(
        (work for work in [*current_visitor().works.values()] if isinstance(work, TuningWork) and work.going), None
    )


def open_tuning(item_id: str) -> None:
    """With its design in the sidebar."""
    if work := TuningWork.of(shelf().get(item_id)):
        COMPARE.change(view="Tune", study=item_id, tuning=TuneDesign.of(work.content(), COMPARE.now.tuning))
        shelf().touch(item_id)
        go_to("compare")


def _start() -> None:
    """One at a time, so a second click changes nothing."""
    COMPARE.change(study=(running_study() or TuningWork(COMPARE.now.tuning.kept()).keep()).item_id)


def _go_on(work: TuningWork, size: int) -> None:
    if not running_study():
        work.go_on(size)


def _launcher(running: TuningWork | None, shown: TuningWork | None) -> None:
    new = None if running else COMPARE.now.tuning.kept().study
    about = "You can stop at any time, and go on later."
    looks = {"type": "primary", "icon": ":material/play_arrow:", "disabled": bool(running)}
    st.button("Start tuning", key="tune_start", help=about, on_click=act(_start), **looks)  # type: ignore[arg-type]
    if running:
        stop, other = act(running.stop), "Another study of yours: " * (running is not shown)
        st.button("Stop", key="tune_stop", icon=":material/stop:", help="The trials so far are kept.", on_click=stop)
        progress(
            lambda: other + (running.study.progress_in_words if running.study.runs else "Starting"),
            running,
            key="tune_bar",
        )
    elif new:
        st.markdown(f"{_plan_in_words(new)}: {duration_in_words(likely_seconds(new, workers_for(new.base.threads)))}.")


def _plan_in_words(study: Study) -> str:
    family = study.family
    test = f"{len(family.unseen)} more" if family.unseen else "new seeds"
    return f"{counted(study.size, 'trial')} on {counted(len(family.tuned_on), 'instance')}, and a test on {test}"


def _status(work: TuningWork) -> None:
    """A gain is claimed only at the end."""
    watch(lambda: work.trouble)
    if work.alive:
        if work.trouble:
            st.warning(plain(work.trouble), icon=":material/cloud_off:")
        return
    study = work.study
    if work.error:
        show_error(work.error)
    elif study.is_finished:
        _conclusion(study)
    else:
        st.info(f"{CUT_OFF if work.cut_off else 'Stopped'}. {plain(conclusion(study))}", icon=":material/stop_circle:")
    with st.container(horizontal=True, vertical_alignment="center"):
        _actions(work, study)


def _conclusion(study: Study) -> None:
    found = confirmation_of(study)
    with st.container(key="tune_conclusion", gap="xxsmall"):
        box, icon = (st.success, "trophy") if found and found.clear else (st.info, "science")
        box(plain(conclusion(study)), icon=f":material/{icon}:")
        st.caption(f"This holds for runs as short as these. Longer ones may want other settings. {small_print(study)}")


def _actions(work: TuningWork, study: Study) -> None:
    def go_on(label: str, icon: str, about: str, size: int) -> None:
        key, action = f"tune_go_on--{work.item_id}-{size}", act(_go_on, work, size)
        st.button(
            label, key=key, icon=f":material/{icon}:", help=about, disabled=bool(running_study()), on_click=action
        )

    if study.is_finished and study.leader is not None:
        st.button(
            "Open the winner on Solve",
            key=f"tune_send--{work.item_id}",
            icon=":material/route:",
            help="With the winner's settings, on one of the study's instances.",
            on_click=act(open_on_solve, work.content(), study.leader + 1),
        )
    if study.made_by != study.version:
        st.caption(OTHER_VERSION)
    elif not study.is_finished:
        go_on("Resume", "resume", "Go on from the trials so far, and then test the winner.", study.size)
        if 0 < len(study.trials) < study.size:
            go_on("Test the best now", "flag", "End the trials that have begun, and start no more.", len(study.trials))
    elif (more := min(MORE_TRIALS, MOST_TRIALS - study.size)) > 0:
        go_on(f"Try {more} more", "add", "Add trials. If one of them wins, it is tested too.", study.size + more)
    about = "One row a trial, with its settings, its saving while tuning, and its runs."
    csv_button("Trials as CSV", lambda: trials_csv(study), "trials", about)


def _example() -> None:
    kept = KeptTuning(recorded_study(), RECIPE)
    with st.container(border=True, key="unfaded"):
        st.markdown("**Until you start yours, here is a study that we recorded.**")
        _conclusion(kept.study)
        study_charts(lambda: kept, "example")
