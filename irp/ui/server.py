"""What starts and ends with the server, and the addresses that it serves beside Streamlit's own."""

import asyncio
import gc
import json
import threading
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from functools import partial
from importlib.resources import files
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse, Response
from starlette.routing import Route

from irp.ui.background.compilation import start_compiling
from irp.ui.background.housekeeping import end_all_work, make_rounds
from irp.ui.challenge.state import BOARD, follow_private_link
from irp.ui.live.answers import LONGEST_QUESTION, answer_to
from irp.ui.live.feed import news
from irp.ui.navigation import ASSETS, PAGES
from irp.ui.state.visitor import COOKIE, COOKIE_DAYS, is_key, new_key, visitor_of

_SERVER_ADDRESS = '<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location.href).href }</script>'
_OUR_SCRIPT = '<script type="module" src="lab/page.js"></script>'
_FRESH = {"Cache-Control": "no-cache"}
_PRIVATE = {"Cache-Control": "private, no-cache"}  # a proxy must not hand one visitor's cookie to another


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    start_compiling()
    ended = threading.Event()
    threading.Thread(target=make_rounds, args=(ended,), name="housekeeping", daemon=True).start()
    if not st.get_option("server.headless"):  # Streamlit leaves this to an st.App
        asyncio.get_running_loop().run_in_executor(None, webbrowser.open, _own_address())
    try:
        yield
    finally:
        ended.set()
        end_all_work()
        gc.freeze()  # or Python would spend seconds tidying the compiler's objects on its way out


def routes() -> list[Route]:
    answers: dict[str, Callable[..., object]] = {
        **dict.fromkeys(("", *PAGES), _page),
        **{f"lab/{script.name}": partial(_script, script) for script in (ASSETS / "js").glob("*.js")},
        "solve": _landing_page,
        "c/{code}": _short_link,
        "c/{code}/{token}": _private_link,
        "lab/feed": _feed,
        "plotly.min.js": _plotly_js,
    }
    asking = Route(f"{_base_path()}/lab/ask", _ask, methods=["POST"])
    return [asking, *(Route(f"{_base_path()}/{name}", answer) for name, answer in answers.items())]


async def _page(request: Request) -> HTMLResponse:
    """Streamlit's own page, told where the server is. Left to guess, it first tries a wrong address and logs errors."""
    page = (files("streamlit") / "static" / "index.html").read_text(encoding="utf-8")
    response = HTMLResponse(page.replace("</head>", f"{_SERVER_ADDRESS}{_OUR_SCRIPT}</head>", 1), headers=_PRIVATE)
    _give_cookie(response, request, _key_of(request))
    return response


def _key_of(request: Request) -> str:
    return known if is_key(known := request.cookies.get(COOKIE, "")) else new_key()


def _give_cookie(response: Response, request: Request, key: str) -> None:
    secure = request.url.scheme == "https"
    response.set_cookie(COOKIE, key, COOKIE_DAYS * 24 * 3600, httponly=True, samesite="lax", secure=secure)


async def _short_link(request: Request) -> RedirectResponse:
    return RedirectResponse(f"../challenge?{urlencode({'code': request.path_params['code']})}")


def _private_link(request: Request) -> RedirectResponse:
    """It leads on at once, so that the token never stands in the address bar, which may be on a projector."""
    code, key = request.path_params["code"], _key_of(request)
    is_right = follow_private_link(code, request.path_params["token"], visitor_of(key).shelf)
    query = {"code": code, "view": BOARD} | ({} if is_right else {"refused": 1})
    response = RedirectResponse(f"../../challenge?{urlencode(query)}", headers={"Cache-Control": "no-store"})
    _give_cookie(response, request, key)
    return response


async def _landing_page(request: Request) -> RedirectResponse:
    """Streamlit gives the default page no address but the root."""
    return RedirectResponse(f"./?{request.url.query}".removesuffix("?"))


async def _script(path: Path, _request: Request) -> FileResponse:
    return FileResponse(path, media_type="text/javascript", headers=_FRESH)  # Windows may know .js as another type


def _feed(request: Request) -> JSONResponse:
    """Not async, so that it is built in a thread and holds up no other visitor's messages."""
    tab, *counts = (request.query_params.get(name, "")[:50] for name in ("tab", "drawing", "since"))
    drawing, since = (int(count) if count.isdecimal() else 0 for count in counts)
    return JSONResponse(news(tab, drawing, since), headers={"Cache-Control": "no-store"})


async def _ask(request: Request) -> Response:
    body = b""
    try:
        async for piece in request.stream():
            if len(body := body + piece) > LONGEST_QUESTION:
                return Response(status_code=413)
        question = json.loads(body)
    except (ValueError, RecursionError, ClientDisconnect):
        return Response(status_code=400)
    tab, key = (request.query_params.get(name, "") for name in ("tab", "key"))
    return Response(await run_in_threadpool(answer_to, tab, key, question), media_type="application/json")


async def _plotly_js(_request: Request) -> FileResponse:
    """From the installed package, so that nothing is fetched from the network."""
    path = str(files("plotly") / "package_data" / "plotly.min.js")
    return FileResponse(path, media_type="text/javascript", headers={"Cache-Control": "max-age=86400"})


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _own_address() -> str:
    host = st.get_option("server.address")
    # The same name as when it is closed to the room, or the browser would not send its cookie, and so lose its work.
    host = {None: "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "localhost"}.get(host, host)
    return f"http://{host}:{st.get_option('server.port')}{_base_path()}/"
