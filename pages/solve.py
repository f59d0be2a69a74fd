"""Pick an instance, run the GA or the MA, and watch it live."""

from functools import partial

import streamlit as st

from irp.ui.instance_picker import instance_picker
from irp.ui.parameter_controls import parameter_controls
from irp.ui.session import session
from irp.ui.solve import opening, page

with st.sidebar, st.container(gap="xsmall"):
    with st.container():
        opening.follow_link()
    instance = instance_picker()
    st.space("xxsmall")
    parameter_controls(instance, lambda: session().parameters, partial(setattr, session(), "parameters"), "solve")
page.show()
