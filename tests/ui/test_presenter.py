import pytest

from irp.ui import presenter
from irp.ui.presenter import room_address
from tests.ui.support import address, open_page


@pytest.mark.parametrize(
    ("page", "listening_on", "expected"),
    [
        ("http://localhost:8501/", "127.0.0.1", None),
        ("http://localhost:8501/", "localhost", None),
        ("http://localhost:8501", "0.0.0.0", "http://192.0.2.7:8501/"),
        ("http://[::1]:8501/lab/compare", None, "http://192.0.2.7:8501/lab/compare"),
        ("http://127.0.0.1:8501/", "2001:db8::5", "http://[2001:db8::5]:8501/"),
        ("https://lab.example/", "127.0.0.1", "https://lab.example/"),  # behind a proxy
    ],
)
def test_the_room_gets_an_address_only_if_it_can_reach_it(monkeypatch, page, listening_on, expected):
    monkeypatch.setattr(presenter, "_network_address", lambda: "192.0.2.7")
    assert room_address(page, listening_on) == expected


@pytest.mark.parametrize(("page", "query"), [("solve", {}), ("compare", {"view": "Race"})])
def test_presenting_hides_the_sidebar_and_goes_through_the_samples(page, query):
    app = open_page(page, **query)
    app.button(key="present").click().run()
    assert (len(app.sidebar.children), address(app)["present"]) == (0, "1")
    first = address(app)["sample"]
    assert address(app.button(key="next_sample").click().run())["sample"] != first
    app.button(key="leave").click().run()
    assert app.sidebar.children and "present" not in address(app)


def test_the_code_leads_the_room_to_the_same_settings_but_not_into_the_presenters_view(monkeypatch):
    links, make = [], presenter.segno.make_qr
    monkeypatch.setattr(presenter.segno, "make_qr", lambda link, **options: links.append(link) or make(link, **options))
    monkeypatch.setattr(presenter, "room_address", lambda *_: "http://192.0.2.7:8501/")
    open_page(sample="two-vans", algorithm="ga", present="1")
    assert links == ["http://192.0.2.7:8501/?sample=two-vans&algorithm=ga"]
