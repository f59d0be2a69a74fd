"""The presenter's view of the Solve page and the race: large type, keys, and a QR code for the room."""

import ipaddress
import socket
from collections.abc import Callable
from urllib.parse import urlencode, urlsplit

import psutil
import segno
import streamlit as st

from irp.catalogue import samples
from irp.ui.messages import plain
from irp.ui.navigation import ASSETS
from irp.ui.state.choice import current_key, select_instance
from irp.ui.state.controls import act
from irp.ui.state.link import Query
from irp.ui.state.tab import current_tab

NOT_FOR_THE_ROOM = ("run", "generation")  # the audience presses Run itself
LONGEST_QR = 1200  # characters


def presenting() -> bool:
    return current_tab().presenting


def stop_presenting() -> None:
    current_tab().presenting = False


def shortcut(key: str, active: bool = True) -> str | None:
    """Only while presenting: elsewhere, the space bar and the arrows must scroll the page and move the sliders."""
    return key if active and presenting() else None


def presenter_buttons(on_next_sample: Callable[[], object] = lambda: None) -> None:
    def next_sample() -> None:
        keys = [sample.key for sample in samples()]
        select_instance(keys[(keys.index(current_key()) + 1) % len(keys) if current_key() in keys else 0])
        on_next_sample()

    if presenting():
        st.button("Next sample", key="next_sample", shortcut="N", on_click=act(next_sample))
    present_button("Large type and thick lines for a projector, with keys to run, pause and step.")


def present_button(about: str) -> None:
    def present() -> None:
        current_tab().presenting = True

    if presenting():
        st.html(ASSETS / "presenter.css")
        st.button("Leave", key="leave", shortcut="Esc", on_click=act(stop_presenting))
    else:
        st.button("Present", key="present", icon=":material/co_present:", help=about, on_click=act(present))


def qr_code(link: str) -> None:
    image = segno.make_qr(link, error="l").svg_data_uri(border=3, light="#fff", omitsize=True)
    st.image(image, width="stretch", alt=f"QR code of {link}")


def room_code(address: Query) -> None:
    """While presenting on a server that others can reach."""
    if not (presenting() and (page := room_address(st.context.url or "", st.get_option("server.address")))):
        return
    shared = {name: value for name, value in address.items() if name not in NOT_FOR_THE_ROOM}
    link = page if "own" in shared else f"{page}?{urlencode(shared, safe=',:')}"
    with st.container(key="room_code", gap="xxsmall"):
        qr_code(link if len(link) <= LONGEST_QR else page)
        st.markdown(plain(page.removeprefix("http://").rstrip("/")), text_alignment="center")


def room_address(page: str, listening_on: str | None) -> str | None:
    """The page's address as another device must type it. None if only this computer can reach it."""
    parts = urlsplit(page)
    host: str | None = parts.hostname
    if not host or not _is_this_computer(host):
        return page or None
    host = _network_address() if listening_on in (None, "", "0.0.0.0", "::") else listening_on
    if not host or _is_this_computer(host):
        return None
    host = f"[{host}]" if ":" in host else host
    return parts._replace(netloc=f"{host}:{parts.port}" if parts.port else host, path=parts.path or "/").geturl()


def _is_this_computer(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def _network_address() -> str | None:
    """Of the network card that has received most, which is the real one and not that of a virtual machine."""
    traffic, cards = psutil.net_io_counters(pernic=True), psutil.net_if_stats()
    addresses = [
        (traffic[card].bytes_recv if card in traffic else 0, each.address)
        for card, found in psutil.net_if_addrs().items()
        if card in cards and cards[card].isup
        for each in found
        if each.family == socket.AF_INET and not each.address.startswith(("127.", "169.254."))
    ]
    return max(addresses)[1] if addresses else None
