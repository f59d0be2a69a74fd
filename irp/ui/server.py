"""What starts and ends with the server, and the addresses that it serves beside Streamlit's own."""

import asyncio
import gc
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, RedirectResponse
from starlette.routing import Route

from irp.ui.compilation import start_compiling
from irp.ui.router import PAGES
from irp.ui.work import end_all_work

_SERVER_ADDRESS = '<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location.href).href }</script>'


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    start_compiling()
    if not st.get_option("server.headless"):  # Streamlit leaves this to an st.App
        asyncio.get_running_loop().run_in_executor(None, webbrowser.open, _own_address())
    try:
        yield
    finally:
        end_all_work()
        gc.freeze()  # or Python would spend seconds tidying the compiler's objects on its way out


def routes() -> list[Route]:
    answers = dict.fromkeys(PAGES, _deep_link) | {"solve": _landing_page, "plotly.min.js": _plotly_js}
    return [Route(f"{_base_path()}/{name}", answer) for name, answer in answers.items()]


async def _deep_link(_request: Request) -> HTMLResponse:
    """Streamlit's own page, told where the server is. Left to guess, it first tries a wrong address and logs errors."""
    page = (files("streamlit") / "static" / "index.html").read_text(encoding="utf-8")
    return HTMLResponse(page.replace("</head>", f"{_SERVER_ADDRESS}</head>", 1), headers={"Cache-Control": "no-cache"})


async def _landing_page(request: Request) -> RedirectResponse:
    """Streamlit gives the default page no address but the root."""
    return RedirectResponse(f"./?{request.url.query}".removesuffix("?"))


async def _plotly_js(_request: Request) -> FileResponse:
    """From the installed package, so that nothing is fetched from the network."""
    path = str(files("plotly") / "package_data" / "plotly.min.js")
    return FileResponse(path, media_type="text/javascript", headers={"Cache-Control": "max-age=86400"})


def _base_path() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def _own_address() -> str:
    host = st.get_option("server.address")
    host = "localhost" if host in (None, "0.0.0.0", "::") else host
    return f"http://{host}:{st.get_option('server.port')}{_base_path()}/"
