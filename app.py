"""The dashboard: `streamlit run app.py`."""

from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from irp.ui import navigation, router, server
from irp.ui.local_only import RefuseOtherHosts
from irp.ui.messages import report_fault
from irp.ui.state.in_turn import InTurn

navigation.use_pages(Path(__file__).resolve().parent / "pages")

app = st.App(
    router.__file__,
    lifespan=server.lifespan,
    routes=server.routes(),
    middleware=[Middleware(RefuseOtherHosts), Middleware(InTurn)],
    on_script_error=report_fault,
)

if __name__ == "__main__":  # run as a plain script, as AppTest does
    router.show_page()
