"""A student's phone without its screen, for load tests. It sends the server what a browser sends, and draws nothing.

A class's browsers have computers of their own. Sixty of them on the server's would measure only Chromium.
"""

import json
import socket
import threading
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from irp.ui.state.visitor import COOKIE

PATIENCE = 120  # seconds


class Phone:
    def __init__(self, address: str, code: str) -> None:
        self._address, self._query, self._away = address, f"code={code}", threading.Event()
        self._widgets: dict[str, str] = {}  # Streamlit's ids, by the labels
        self._parts: dict[str, Any] = {}  # the data of the live parts, by their modules
        self.text = ""  # of the page's notices and sentences
        cookie, server = self._request("GET", f"c/{code}").cookies[COOKIE], urlsplit(address)
        self._socket = connect(
            f"ws://{server.netloc}/_stcore/stream",
            sock=socket.create_connection((server.hostname, server.port)),
            additional_headers={"Cookie": f"{COOKIE}={cookie}"},
            max_size=None,
        )
        self._draw([])
        threading.Thread(target=self._ask_for_news, daemon=True).start()

    def close(self) -> None:
        self._away.set()
        self._socket.close()

    def press(self, button: str, values: dict[str, str | float] | None = None) -> None:
        """With these values in the text fields and sliders of these labels. It returns once the page is drawn."""
        states = [WidgetState(id=self._widgets[button], trigger_value=True)]
        for label, value in (values or {}).items():
            given: Any = (
                {"string_value": value} if isinstance(value, str) else {"double_array_value": {"data": [value]}}
            )
            states.append(WidgetState(id=self._widgets[label], **given))
        self._draw(states)

    def edit(self, edits: list[dict[str, Any]]) -> dict[str, Any]:
        """In the editor of plans. Returns its view."""
        editor = self._parts["planner"]
        view = json.loads(editor["view"])
        numbered = [edit | {"number": number} for number, edit in enumerate(edits, view["heard"] + 1)]
        where = {"tab": self._parts["feed"]["tab"], "key": editor["key"]}
        return self._request("POST", "lab/ask", params=where, json={"desk": view["desk"], "edits": numbered}).json()

    def _draw(self, states: list[WidgetState]) -> None:
        page: Any = {"page_name": "challenge", "query_string": self._query, "widget_states": {"widgets": states}}
        self._socket.send(BackMsg(rerun_script=page).SerializeToString())
        self.text = ""
        while not (message := ForwardMsg.FromString(self._socket.recv(PATIENCE))).HasField("script_finished"):  # type: ignore[arg-type]
            kind = message.delta.new_element.WhichOneof("type")
            element: Any = kind and getattr(message.delta.new_element, kind)
            if kind == "bidi_component":
                self._parts[element.component_name] = json.loads(element.json)
            elif kind in ("button", "text_input", "slider"):
                self._widgets[element.label] = element.id
            elif kind == "markdown":
                self.text += element.body

    def _ask_for_news(self) -> None:
        with suppress(requests.ConnectionError):  # the server has stopped
            seconds = 0
            while not self._away.wait(seconds):
                seconds = self._request("GET", "lab/feed", params=self._parts["feed"]).json().get("interval", 1)

    def _request(self, method: str, path: str, **options: Any) -> requests.Response:
        with requests.Session() as session:
            session.trust_env = False  # no proxy
            return session.request(method, f"{self._address}/{path}", timeout=PATIENCE, **options)
