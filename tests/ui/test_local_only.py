import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from irp.ui import local_only

OPTIONS = {"server.address": "127.0.0.1", "browser.serverAddress": "localhost", "server.allowedHosts": []}


@pytest.fixture
def answer(monkeypatch):
    """The first message that a request with this Host gets."""

    def answer(host, kind="http", **options):
        async def dashboard(scope, receive, send):
            await send({"type": "dashboard"})

        async def send(message):
            sent.append(message.get("status", message["type"]))

        sent, scope = [], {"type": kind, "headers": [(b"host", host.encode())]}
        monkeypatch.setattr(local_only.st, "get_option", (OPTIONS | options).get)
        with ThreadPoolExecutor(1) as thread:  # this one may have Playwright's loop
            thread.submit(asyncio.run, local_only.RefuseOtherHosts(dashboard)(scope, None, send)).result()
        return sent[0]

    return answer


@pytest.mark.parametrize(
    "host", ["localhost:8501", "LOCALHOST", "localhost.", "127.0.0.1:80", "[::1]:1", "a.localhost"]
)
def test_this_computers_names_are_answered(answer, host):
    assert answer(host) == answer(host, "websocket") == "dashboard"


@pytest.mark.parametrize(
    "host", ["other.test:8501", "localhost.other.test", "127.0.0.1.other.test", "10.0.0.1", "", "["]
)
@pytest.mark.parametrize("address", ["127.0.0.1", "localhost", "::1"])
def test_other_names_are_refused(answer, host, address):
    options = {"server.address": address}
    assert (answer(host, **options), answer(host, "websocket", **options)) == (403, "websocket.close")


@pytest.mark.parametrize(
    "options",
    [{"server.address": "0.0.0.0"}, {"browser.serverAddress": "Lab.school.test"}, {"server.allowedHosts": ["*.test"]}],
)
def test_a_server_for_a_room_or_behind_a_named_proxy_answers(answer, options):
    assert answer("lab.school.test", **options) == "dashboard"
