"""A server for this computer alone answers only to this computer's names.

Otherwise a web page elsewhere could point a name of its own at 127.0.0.1, and use the dashboard through the browser.
Streamlit's `server.allowedHosts` guards its WebSocket, but neither the pages nor our own routes.
"""

from fnmatch import fnmatchcase
from ipaddress import ip_address
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

REFUSAL = (
    "This IRP Lab is for its own computer, and answers only to localhost. To reach it through a proxy or a tunnel, "
    "start it with --browser.serverAddress and that name. To let a room in, start it with --server.address 0.0.0.0."
)


class RefuseOtherHosts:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] != "lifespan" and not is_allowed(Headers(scope=scope).get("host", "")):
            answer = PlainTextResponse(REFUSAL, 403) if scope["type"] == "http" else WebSocketClose()
        await answer(scope, receive, send)


def is_allowed(host: str) -> bool:
    if not _is_this_computer(st.get_option("server.address") or ""):
        return True
    try:
        name = (urlsplit(f"//{host}").hostname or "").removesuffix(".")
    except ValueError:
        return False
    named = (st.get_option("browser.serverAddress"), *st.get_option("server.allowedHosts"))
    return _is_this_computer(name) or any(fnmatchcase(name, pattern.lower()) for pattern in named)


def _is_this_computer(name: str) -> bool:
    try:
        return ip_address(name).is_loopback
    except ValueError:
        return name.lower() == "localhost" or name.endswith(".localhost")
