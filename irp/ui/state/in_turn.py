"""A browser's messages reach Streamlit one at a time.

Streamlit drops a click if the next message comes while its script is starting, as it does when a slow line lets
several through at once. So a message waits until a script has begun for the one before it.
"""

import asyncio
import time

from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from irp.ui.state.visitor import COOKIE, VISITORS

LONGEST_WAIT = 0.5  # seconds. Not every message starts a script, and those that wait in Streamlit's queue are safe


class InTurn:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self._app(scope, receive, send)
        key, passed_at = HTTPConnection(scope).cookies.get(COOKIE, ""), -LONGEST_WAIT

        def is_heard() -> bool:
            return (visitor := VISITORS.get(key)) is not None and visitor.heard_at > passed_at

        async def receive_in_turn() -> Message:
            nonlocal passed_at
            message = await receive()
            if message["type"] == "websocket.receive":
                while time.perf_counter() < passed_at + LONGEST_WAIT and not is_heard():
                    await asyncio.sleep(0.002)
                passed_at = time.perf_counter()
            return message

        await self._app(scope, receive_in_turn, send)
