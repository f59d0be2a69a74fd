"""Opening the dashboard's pages in AppTest."""

import html
import json
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import WidgetList

from irp.ui import router
from irp.ui.background.housekeeping import end_all_work
from irp.ui.background.work import RUNNING
from irp.ui.live.feed import channel
from irp.ui.navigation import page_path, use_pages
from irp.ui.state.choice import add_instance
from irp.ui.state.tab import TABS, Tab, use_tab
from irp.ui.state.visitor import VISITORS, new_key, visitor_of
from tests.support import triangle, until

HOSTILE = ("<img src=x onerror=alert(1)>", "[a](b)", "=1+1", "</script> :red[x] $x$ www.x.test :smile: a -> b")

# Every AppTest would read the metadata of all installed packages again, which takes as long as drawing a page.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def _by_key(widgets, key):
    """`app.slider("replay")` finds the widget whose key is "replay--" and a revision."""
    for widget in widgets:
        if widget.key == key or (widget.key or "").startswith(f"{key}--"):
            return widget
    raise KeyError(key)


WidgetList.__call__ = _by_key


def new_tab(key=None, link=None):
    """Of a new visitor, or of the one with this cookie. The test's own calls of the state then go to it."""
    tab = Tab(visitor_of(key or new_key()), link=link)
    TABS[tab.token] = tab
    return use_tab(tab)


def open_page(name="solve", cookie=None, **query):
    """In a new tab. Without a cookie, the visitor is new too."""
    use_pages(Path(__file__).parents[2] / "pages")
    app = AppTest.from_file(router.__file__, default_timeout=120)
    link = {name: value if isinstance(value, str) else ",".join(value) for name, value in query.items()}
    app.session_state["tab"] = new_tab(cookie, link)
    return turn_to(app, name)


def turn_to(app, name):
    assert not app.switch_page(str(page_path(name))).run().exception
    return within(app)


def within(app):
    """Make this app's tab the one that `SOLVE.now`, `shelf()` and the like refer to. The last one opened is already."""
    use_tab(app.session_state["tab"])
    return app


def settled(app):
    """Once the work that is moving has ended or paused."""
    until(lambda: not any(work.moving for work in [*RUNNING]))
    assert not app.run().exception
    return within(app)


def restart():
    """Nothing is left but the database."""
    end_all_work()
    TABS.clear()
    VISITORS.clear()


def notice(app):
    return said.words if (said := app.session_state["tab"].notice) else ""


def picker(app):
    return next(box for box in app.selectbox if box.label == "Instance")


def presets(app):
    return next(group for group in app.button_group if group.label == "Preset")


def choose(app, instance):
    within(app)
    add_instance(instance)
    return app.run()


def address(app):
    return {name: value if isinstance(value, str) else value[-1] for name, value in app.query_params.items()}


def fed(app, key):
    """The figure or the HTML that a live part was last given."""
    within(app)
    return json.loads(channel().built[key][1])


def headline(app):
    """The Solve page's numbers by their labels, each as its value and its note."""
    cards = re.findall(r'<dt>(.*?)</dt><dd>(.*?)</dd><dd class="note">(.*?)</dd>', html.unescape(fed(app, "headline")))
    return {label: (value, note) for label, value, note in cards}


def hostile_triangle():
    """Every name is one that a page, a chart or a spreadsheet might take for something else."""
    instance = triangle()
    customers = tuple(replace(node, name=name) for node, name in zip(instance.customers, HOSTILE, strict=False))
    supplier = replace(instance.supplier, name=HOSTILE[2])
    return instance.replace(name=" ".join(HOSTILE), description=HOSTILE[3], supplier=supplier, customers=customers)
