import pytest
import requests

from tests.browser.support import button, caption, metric, serving, watched_page

expect = pytest.importorskip("playwright.sync_api").expect


def test_double_clicks(page):
    page.goto("/?sample=village-bakery&generations=1000000")
    button(page, "Run").dblclick()
    expect(metric(page, "Generation")).not_to_have_text("–")
    button(page, "Stop").dblclick()
    expect(page.get_by_text("Stopped")).to_be_visible()


def test_a_deep_link_under_a_base_path_logs_no_error(browser, tmp_path):
    started = serving(tmp_path / "log.txt", STREAMLIT_SERVER_BASE_URL_PATH="course/lab")
    with started as address, watched_page(browser, address) as page:
        page.goto("/course/lab/compare?view=nonsense")
        expect(page.get_by_role("heading", level=1)).to_have_text("Compare")
        page.get_by_role("link", name="Solve").first.click()
        expect(caption(page, "routes")).to_contain_text("Period")


@pytest.mark.parametrize("path", ["/", "/lab/feed", "/_stcore/health"])
def test_the_server_refuses_another_hosts_name(server, path):
    with requests.Session() as visitor:
        visitor.trust_env = False
        assert visitor.get(server + path, timeout=30).status_code == 200
        refused = visitor.get(server + path, headers={"Host": "other.test"}, timeout=30)
    assert (refused.status_code, "--browser.serverAddress" in refused.text) == (403, True)
