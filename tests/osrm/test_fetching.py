import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import product

import numpy as np
import pytest

import irp
from irp.model import InputError, InputWarning
from irp.osrm import fetching, missing_legs, server
from tests.cli.support import error_of
from tests.cli.support import irp as run
from tests.osrm.support import ISLAND, free_port, routing, town
from tests.support import triangle

BLOCK_KM = 0.2222


def test_distances_are_in_km_and_obey_a_one_way_street(osrm):
    instance = irp.fetch_roads(town(), osrm)
    assert instance.lengths()[0, 1] == pytest.approx(5 * BLOCK_KM, rel=0.01)
    assert instance.lengths()[1, 0] == pytest.approx(9 * BLOCK_KM, rel=0.01)  # on to the corner, and round the block
    assert instance.distances[0, 1] == 2 * instance.lengths()[0, 1]


def test_durations_come_too_and_change_no_cost(osrm):
    instance = irp.fetch_roads(town(), osrm)
    apart = instance.lengths() > 0
    assert (abs(60 * instance.lengths()[apart] / instance.durations[apart] - 23) < 4).all()  # residential streets, km/h
    timed, untimed = (irp.solve(each, generations=2) for each in (instance, instance.replace(duration_matrix=None)))
    assert (timed.plan, timed.cost) == (untimed.plan, untimed.cost)
    assert not irp.evaluate(instance.replace(shift=5), timed.plan).feasible


def test_a_speed_of_the_users_own_is_kept(osrm):
    with pytest.warns(InputWarning, match="Its speed was kept"):
        instance = irp.fetch_roads(town().replace(speed=6), osrm)
    assert instance.durations == pytest.approx(10 * instance.lengths())


def test_each_shape_is_as_long_as_its_distance(osrm):
    instance = irp.fetch_roads(town(), osrm)
    assert len(instance.road_shapes) == 12
    for leg in instance.road_shapes:
        degrees = np.hypot(*np.diff(instance.way(leg), axis=0).T).sum()
        assert degrees / 0.002 * BLOCK_KM == pytest.approx(instance.lengths()[leg], rel=0.01)


def test_a_large_table_comes_in_blocks_that_fit_the_server(osrm, town_map, monkeypatch):
    monkeypatch.setattr(fetching, "MOST_SHAPES", 5)
    instance, steps = town(*((column + 0.5, row) for column, row in product(range(11), range(10)))), []
    whole = irp.fetch_roads(instance, osrm, on_progress=lambda *step: steps.append(step))
    assert steps == [*(("distances", i, 4) for i in range(1, 5)), *(("road shapes", i, 5) for i in range(1, 6))]
    with routing(town_map, "--max-table-size=15") as strict:
        assert irp.fetch_roads(instance, strict) == whole
    ends = instance.replace(customers=instance.customers[-1:])
    assert (irp.fetch_roads(ends, osrm).lengths() == whole.lengths([0, instance.size])).all()


def test_the_rest_of_a_plans_shapes_come_afterwards(osrm, monkeypatch):
    monkeypatch.setattr(fetching, "MOST_SHAPES", 1)
    result = irp.solve(irp.fetch_roads(town(), osrm), generations=2)
    completed = irp.fetch_shapes(result, osrm)
    assert missing_legs(result) and not missing_legs(completed)
    assert completed.instance == result.instance


def test_a_place_away_from_the_roads(osrm):
    with pytest.warns(InputWarning, match=r"nearest road is some way from 'Shop 1' \(66\d m\)"):
        irp.fetch_roads(town((1.5, 0), (3.5, 14)), osrm)
    with pytest.raises(InputError, match=r"'Shop 2' is 22\.1 km from the nearest road: check that latitude"):
        irp.fetch_roads(town((1.5, 0), (3.5, 3), (3.5, 111)), osrm)


def test_a_pair_with_no_route(osrm):
    with pytest.raises(InputError, match="no route from 'Depot' to 'Shop 2' and 'Shop 3' and back: move each"):
        irp.fetch_roads(town((1.5, 0), (3.5, 3), (ISLAND + 2.5, 3), (ISLAND + 4.5, 3)), osrm)


def test_a_server_that_is_down_is_named_without_its_secrets():
    port = free_port()
    with pytest.raises(InputError) as refusal:
        irp.fetch_roads(town(), f"http://me:secret@127.0.0.1:{port}/car?key=secret")
    expected = f"The OSRM server at 127.0.0.1:{port} cannot be reached: it is down, or the address is wrong."
    assert str(refusal.value) == expected


@contextmanager
def answering(status, body, hang_ups=0):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            if len(asked) <= hang_ups:
                return None
            if status is None:
                return threading.Event().wait(0.3)
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            return self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as mock:
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        try:
            yield f"127.0.0.1:{mock.server_port}", asked
        finally:
            mock.shutdown()


@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (200, "<html>Welcome</html>", "does not answer as OSRM does"),
        (200, '{"code": "Ok", "distances": [[0]], "sources": [{"distance": 0}]}', "a table of the wrong size"),
        (400, '{"code": "InvalidQuery", "message": "No good"}', "refused the request: 'No good'"),
        (503, "", "HTTP error 503"),
        (302, "", "redirects"),
        (None, "", "did not answer within"),
    ],
)
def test_other_answers_get_a_sentence(status, body, words, monkeypatch):
    monkeypatch.setattr(server, "SECONDS_TO_ANSWER", 0.1 if status is None else 60)
    with answering(status, body) as (address, asked), pytest.raises(InputError, match=words):
        irp.fetch_roads(town(), f"{address}/car/?key=1")
    (path,) = asked
    assert path.startswith("/car/table/v1/driving/10.003000,0.000000;") and path.endswith("&key=1")
    assert "Shop" not in path


def test_a_request_is_sent_once_more_if_the_server_hangs_up():
    body = json.dumps({"code": "Ok", "routes": [{"geometry": "??"}]})
    with answering(200, body, hang_ups=1) as (address, asked), server.Server(address) as connected:
        assert connected.shape((0, 0), (1, 1), detailed=True) == "??"
    assert len(asked) == 2


def test_nothing_is_sent_of_an_instance_that_cannot_have_roads():
    with answering(200, "") as (address, asked):
        with pytest.raises(InputError, match="latitude and longitude"):
            irp.fetch_roads(triangle(), address)
        with pytest.raises(InputError, match="at most 1,000 customers, not 1,001"):
            irp.fetch_roads(town(*[(1, 1)] * 1002), address)
    assert asked == []


@pytest.mark.parametrize("address", ["", "file:///town.osrm", "http://", "http://localhost:port"])
def test_what_is_no_address_is_refused(address, capsys):
    assert "must be an address such as" in error_of(capsys, "app", "--osrm", address)


def test_the_command_stores_the_roads_so_that_they_open_offline(town_map, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(fetching, "MOST_SHAPES", 2)
    monkeypatch.chdir(tmp_path)
    irp.save_instance(town(), "town.csv")
    files = ["-o", "run.json", "-o", "map.geojson", "--save-instance", "roads.xlsx", "--driver-sheets", "trips.html"]
    with routing(town_map) as address:
        status, out, _ = run(capsys, "solve", "town.csv", "--osrm", address, "--generations", 3, *files)
    assert status == 0 and "road distances" in out
    result, saved = irp.load_run("run.json"), irp.load_instance("roads.xlsx")
    assert saved == result.instance and saved.directed
    assert saved.road_shapes == result.instance.road_shapes and not missing_legs(result)
    assert json.loads((tmp_path / "map.geojson").read_bytes())["features"][-1]["properties"]["follows_roads"]
    assert "OpenStreetMap" in (tmp_path / "trips.html").read_text(encoding="utf-8")
    assert "cannot be reached" in error_of(capsys, "solve", "town.csv", "--osrm", address)
