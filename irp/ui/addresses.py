"""Links to this server, as others must type them."""

from urllib.parse import urljoin

import streamlit as st

from irp.ui.presenter import room_address

LOCAL_ONLY = (
    "Only this computer can reach this server, so the link will not open on any other. To let the room in, stop the "
    "server and start it with `irp app --server.address 0.0.0.0`. This page then carries on."
)


def is_open_to_the_room() -> bool:
    return _for_the_room() is not None


def link_to(path: str) -> str:
    """Under the address that the room can reach, if there is one."""
    return urljoin(_for_the_room() or st.context.url or "", f"./{path}")


def _for_the_room() -> str | None:
    return room_address(st.context.url or "", st.get_option("server.address"))
