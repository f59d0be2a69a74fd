"""Asking an OSRM server, with every failure told in one sentence."""

import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from irp.formats.messages import quoted
from irp.model import InputError
from irp.model.roads import Point

with warnings.catch_warnings():  # an older one, such as Colab's, warns of chardet 7, with which it works
    warnings.filterwarnings("ignore", "urllib3 .* chardet")
    import requests

SERVER_VARIABLE = "IRP_OSRM"
SECONDS_TO_CONNECT, SECONDS_TO_ANSWER = 10, 60


class _Answer(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Waypoint(_Answer):
    distance: float


class _Table(_Answer):
    distances: list[list[float | None]]
    durations: list[list[float | None]] | None = None
    sources: list[_Waypoint]


class _Route(_Answer):
    geometry: str


class _Routes(_Answer):
    routes: list[_Route] = Field(min_length=1)


Answer = TypeVar("Answer", bound=_Answer)


class Table(NamedTuple):
    metres: list[list[float | None]]  # None where there is no way
    seconds: list[list[float | None]] | None  # None from a server that gives no times
    off_road: list[float]  # the metres from each start to the road that the server moved it to


class Refusal(InputError):
    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message, "osrm")
        self.code = code  # OSRM's own, such as TooBig


class Server:
    def __init__(self, address: str) -> None:
        try:
            self._url = url = urlsplit(address.strip() if "://" in address else f"http://{address.strip()}")
            usable = url.scheme in ("http", "https") and url.hostname and url.port != 0
        except ValueError:
            usable = False
        if not usable:
            raise InputError("The OSRM server must be an address such as http://localhost:5000.", "osrm")
        self.name = url.netloc.rpartition("@")[2]  # the rest may hold a password or a key
        self._session = requests.Session()
        self._session.headers["User-Agent"] = "IRP Lab"

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def table(self, starts: Sequence[Point], ends: Sequence[Point]) -> Table:
        sources, destinations = range(len(starts)), range(len(starts), len(starts) + len(ends))
        indices = f"sources={';'.join(map(str, sources))}&destinations={';'.join(map(str, destinations))}"
        answer = self._ask("table", [*starts, *ends], f"annotations=distance,duration&{indices}", _Table)
        shapes = ([len(row) for row in rows] for rows in (answer.distances, answer.durations) if rows is not None)
        if any(shape != [len(ends)] * len(starts) for shape in shapes) or len(answer.sources) != len(starts):
            raise self._refusal("sent a table of the wrong size")
        return Table(answer.distances, answer.durations, [source.distance for source in answer.sources])

    def shape(self, start: Point, end: Point, *, detailed: bool) -> str:
        """As an encoded polyline."""
        options = f"geometries=polyline&overview={'full' if detailed else 'simplified'}"
        return self._ask("route", [start, end], options, _Routes).routes[0].geometry

    def _ask(self, service: str, points: Sequence[Point], options: str, kind: type[Answer]) -> Answer:
        places = ";".join(f"{longitude:.6f},{latitude:.6f}" for longitude, latitude in points)
        path = f"{self._url.path.rstrip('/')}/{service}/v1/driving/{places}"
        query = "&".join(filter(None, [options, "generate_hints=false", self._url.query]))
        response = self._get(self._url._replace(path=path, query=query, fragment="").geturl())
        document = _json_of(response)
        if (code := document.get("code")) not in ("Ok", None):
            raise self._refusal(f"refused the request: {quoted(document.get('message') or code)}", str(code))
        if response.is_redirect:
            raise self._refusal("redirects to another address, which is not followed: name that one instead")
        if response.status_code != 200:
            too_long = "TooBig" * (response.status_code == 414)
            raise self._refusal(f"answered with the HTTP error {response.status_code}", too_long)
        try:
            return kind.model_validate(document)
        except ValidationError:
            raise self._refusal("does not answer as OSRM does, so check the address") from None

    def _get(self, url: str) -> requests.Response:
        get = partial(self._session.get, url, timeout=(SECONDS_TO_CONNECT, SECONDS_TO_ANSWER), allow_redirects=False)
        try:
            try:
                return get()
            except requests.ConnectionError:  # OSRM hangs up after 512 requests, at times just as the next is sent
                return get()
        except requests.exceptions.SSLError:
            raise self._refusal("has no valid certificate for https") from None
        except requests.ReadTimeout:
            raise self._refusal(f"did not answer within {SECONDS_TO_ANSWER} s") from None
        except (requests.RequestException, ValueError):
            raise self._refusal("cannot be reached: it is down, or the address is wrong") from None

    def _refusal(self, what: str, code: str = "") -> Refusal:
        return Refusal(f"The OSRM server at {self.name} {what}.", code)


def _json_of(response: requests.Response) -> dict[str, Any]:
    try:
        document = response.json()
    except ValueError:
        return {}
    return document if isinstance(document, dict) else {}
