"""The Instances page."""

import streamlit as st

from irp.ui.instance_picker import instance_picker
from irp.ui.instances.checkup import show_check_up
from irp.ui.instances.editor import show_editor
from irp.ui.instances.gallery import show_gallery
from irp.ui.instances.generator import show_generator
from irp.ui.instances.header import show_header
from irp.ui.instances.state import INSTANCES, VIEWS
from irp.ui.instances.upload import show_upload
from irp.ui.state.controls import bound

_DRAWN = (show_gallery, show_generator, show_editor, show_upload, show_check_up)


def show() -> None:
    with INSTANCES.shown():
        with st.sidebar:
            instance = instance_picker()
        show_header(instance)
        place = VIEWS.index(INSTANCES.now.view)
        with bound(st.tabs, VIEWS, **INSTANCES.field("view"))[place]:
            _DRAWN[place]()
