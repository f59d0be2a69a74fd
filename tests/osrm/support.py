"""A real OSRM server, on the map of an invented town."""

import socket
import subprocess
import time
from contextlib import contextmanager
from itertools import product
from pathlib import Path

from irp.model import Customer, Instance, Supplier
from tests.support import skip_unless_ci

PROGRAMS = Path(__file__).parents[2] / ".venv" / "osrm" / "osrm"
SIDE, STEP = 12, 0.002  # crossings along each side of the town, and the degrees between two
ISLAND = 30  # the column at which a second town starts, with no bridge to the first


def crossing(column, row):
    """On the equator, where a step is 222 m either way."""
    return round(10 + STEP * column, 6), round(STEP * row, 6)


def _map():
    """Every street is two-way, but for the southernmost, which runs only eastward."""
    nodes, ways = [], []
    for first in (0, ISLAND):
        columns, rows = range(first, first + SIDE), range(SIDE)
        for column, row in product(columns, rows):
            x, y = crossing(column, row)
            nodes.append(f'<node id="{1 + 100 * column + row}" version="1" lon="{x}" lat="{y}"/>')
        streets = [[(column, row) for column in columns] for row in rows]
        for street in streets + [[(column, row) for row in rows] for column in columns]:
            refs = "".join(f'<nd ref="{1 + 100 * column + row}"/>' for column, row in street)
            tags = '<tag k="highway" v="residential"/>' + '<tag k="oneway" v="yes"/>' * (street is streets[0])
            ways.append(f'<way id="{len(ways) + 1}" version="1">{refs}{tags}</way>')
    return f'<?xml version="1.0"?><osm version="0.6">{"".join(nodes + ways)}</osm>'


def prepare_map(folder):
    if not PROGRAMS.is_dir():
        skip_unless_ci("needs OSRM: run `make osrm`")
    (folder / "town.osm").write_text(_map())
    profile = PROGRAMS / "share" / "profiles" / "car.lua"
    extract = ["osrm-extract", "--small-component-size=50", "-p", profile, "town.osm"]
    for program, *arguments in (extract, ["osrm-contract", "town.osrm"]):
        subprocess.run([PROGRAMS / "bin" / program, *arguments], cwd=folder, check=True, capture_output=True)
    return folder / "town.osrm"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def routing(prepared_map, *options):
    """The address of a running server."""
    port = free_port()
    command = [PROGRAMS / "bin" / "osrm-routed", "-i", "127.0.0.1", "-p", str(port), *options, prepared_map]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def town(*spots):
    """The supplier, and then the shops, each at a column and a row."""
    (x, y), *shops = (crossing(*spot) for spot in spots or [(1.5, 0), (6.5, 0), (8, 5.5), (2.5, 9)])
    return Instance(
        name="Town",
        supplier=Supplier(name="Depot", x=x, y=y, start=5000, production=2000, holding=0.01),
        customers=tuple(
            Customer(name=f"Shop {i}", x=x, y=y, start=10, maximum=20, demand=10, holding=0.01)
            for i, (x, y) in enumerate(shops, 1)
        ),
        periods=2,
        capacity=5000,
        cost_per_km=2,
    )
