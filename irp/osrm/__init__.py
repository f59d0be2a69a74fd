"""Road distances and shapes from an OSRM server. This is the only part of IRP Lab that sends places anywhere."""

from irp.osrm.fetching import Progress, fetch_roads, fetch_shapes, missing_legs, roads_of
from irp.osrm.server import SERVER_VARIABLE, Server

__all__ = ["SERVER_VARIABLE", "Progress", "Server", "fetch_roads", "fetch_shapes", "missing_legs", "roads_of"]
