"""Opening the dashboard's pages in AppTest."""

import html
import json
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from irp.ui import router
from irp.ui.navigation import page_path, use_pages
from irp.ui.visitors.session import Entry
from tests.support import triangle

HOSTILE = ("<img src=x onerror=alert(1)>", "[a](b)", "=1+1", "</script> :red[x] $x$ www.x.test :smile: a -> b")

# Every AppTest would read the metadata of all installed packages again, which takes as long as drawing a page.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def open_page(name="solve", **query):
    use_pages(Path(__file__).parents[2] / "pages")
    app = AppTest.from_file(router.__file__, default_timeout=120)
    app.query_params.update(query)
    return turn_to(app, name)


def turn_to(app, name):
    assert not app.switch_page(str(page_path(name))).run().exception
    return app


def kept(app, name):
    """What the server keeps under this name, for the tab or for its visitor."""
    tab = app.session_state.tab
    return (tab.visitor.state | tab.state).get(name)


def picker(app):
    return next(box for box in app.selectbox if box.label == "Instance")


def presets(app):
    return next(group for group in app.button_group if group.label == "Preset")


def choose(app, instance):
    kept(app, "library").instances[key := f"own:{instance.name}"] = Entry(instance)
    kept(app, "session").current = key
    return app.run()


def address(app):
    return {name: value if isinstance(value, str) else value[-1] for name, value in app.query_params.items()}


def fed(app, key):
    """The figure or the HTML that a live part was last given."""
    return json.loads(app.session_state.built_parts[key][1])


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
