"""The Instances page: choose, generate, edit, upload and check an instance."""

import streamlit as st

from irp.ui.instance_picker import instance_picker
from irp.ui.instances.checkup import show_check_up
from irp.ui.instances.editor import show_editor
from irp.ui.instances.gallery import show_gallery
from irp.ui.instances.generator import follow_link, recipe_query, show_generator
from irp.ui.instances.header import show_header
from irp.ui.instances.upload import show_upload
from irp.ui.visitors.address import follow_address, write_address

follow_address(follow_link)
with st.sidebar:
    instance = instance_picker()
show_header(instance)

views = {
    "Gallery": show_gallery,
    "Generate": show_generator,
    "Edit": show_editor,
    "Upload": show_upload,
    "Check-up": lambda: show_check_up(instance),
}
tabs = st.tabs(list(views), key="view", on_change="rerun", bind="query-params")
write_address(recipe_query() if st.session_state.view == "Generate" else None)
for tab, show in zip(tabs, views.values(), strict=True):
    if tab.open:
        with tab:
            show()
