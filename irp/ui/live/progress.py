"""The one progress bar, for any work in the background."""

from collections.abc import Callable

import streamlit as st
from markupsafe import Markup

from irp.model.wording import counted
from irp.ui.background.batch import Batch
from irp.ui.background.work import Work
from irp.ui.live.feed import Feed, follow, watch
from irp.ui.live.text import fed_text, progress_bar
from irp.ui.messages import plain, show_error
from irp.ui.state.controls import act

CUT_OFF = "Cut off, because the server stopped or you were away for long"


def progress(words: str | Callable[[], str], *works: Work, key: str) -> None:
    """Of work that the page follows. What it waits for takes the place of the words."""

    def line(_: None) -> Markup:
        delay = next(filter(None, (work.delay for work in works)), None)
        share = sum(work.progress for work in works) / len(works)
        return progress_bar(share, delay or (words if isinstance(words, str) else words()))

    fed_text(Feed(lambda: None), line, key=key)


def follow_batch(batch: Batch | None) -> None:
    if batch:
        follow(batch)
        watch(lambda: (len(batch.records), batch.trouble), growing=True)


def batch_progress(batch: Batch, key: str) -> None:
    """A bar and a Cancel button while the batch runs, and afterwards whatever went wrong."""

    def done() -> str:
        return f"{len(batch.records)} of {counted(batch.total, 'run')} finished"

    row = st.container(horizontal=True, vertical_alignment="center", key=f"{key}_progress")
    if batch.alive:
        with row:
            progress(lambda: f"{done()}. {'' if batch.records else 'Starting.'}", batch, key=f"{key}_bar")
        about = "Stop now, and keep the runs that have finished."
        row.button("Cancel", key=f"{key}_cancel", icon=":material/stop:", help=about, on_click=act(batch.stop))
        if batch.trouble:
            st.warning(plain(batch.trouble), icon=":material/cloud_off:")
    elif len(batch.records) < batch.total:
        with row:
            if batch.error:
                show_error(batch.error)
            else:
                st.info(f"{CUT_OFF if batch.cut_off else 'Cancelled'}: {done()}.", icon=":material/stop_circle:")
        if batch.can_finish and not batch.of_another_version:
            about, finish = "Make the runs that are missing.", act(batch.finish)
            row.button("Finish it", key=f"{key}_finish", icon=":material/resume:", help=about, on_click=finish)
        elif batch.of_another_version:
            row.caption("Another version of IRP Lab made these runs, so new ones cannot join them. Start it afresh.")
    if failures := [record for record in batch.records if record.failed]:
        first = failures[0]
        example = f"{first.title}: {first.reason}"
        st.warning(plain(f"{counted(len(failures), 'run')} failed. The first was {example}"), icon=":material/warning:")
