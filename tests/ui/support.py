"""Opening the dashboard's pages in AppTest."""

import html
import json
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

from streamlit.components.v2 import manifest_scanner
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import WidgetList

from irp.keeping.hosting import HOSTS
from irp.ui import router
from irp.ui.background.housekeeping import end_all_work
from irp.ui.background.work import RUNNING
from irp.ui.live.feed import channel
from irp.ui.navigation import page_path, use_pages
from irp.ui.state.choice import add_instance
from irp.ui.state.controls import controls
from irp.ui.state.more import MORE
from irp.ui.state.tab import TABS, Tab, use_tab
from irp.ui.state.visitor import VISITORS, new_key, visitor_of
from tests.support import triangle, until

HOSTILE = ("<img src=x onerror=alert(1)>", "[a](b)", "=1+1", "</script> :red[x] $x$ www.x.test :smile: a -> b")

# Every AppTest would read the metadata of all installed packages again, which takes as long as drawing a page.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)


def _by_key(widgets, key):
    """`app.slider("replay")` finds the widget whose key is "replay--" and a revision. Of uploaders, the newer."""
    for widget in reversed(list(widgets)):
        if widget.key == key or (widget.key or "").startswith(f"{key}--"):
            return widget
    raise KeyError(key)


WidgetList.__call__ = _by_key


def new_tab(key=None, link=None):
    """Of a new visitor, or of the one with this cookie. The test's own calls of the state then go to it."""
    tab = Tab(visitor_of(key or new_key()), link=link)
    TABS[tab.token] = tab
    return use_tab(tab)


def open_page(name="solve", cookie=None, *, newcomer=False, **query):
    """In a new tab. Without a cookie, the visitor is new too. All but a newcomer have More controls open."""
    use_pages(Path(__file__).parents[2] / "pages")
    app = AppTest.from_file(router.__file__, default_timeout=120)
    link = {name: value if isinstance(value, str) else ",".join(value) for name, value in query.items()}
    app.session_state["tab"] = new_tab(cookie, link)
    if not newcomer:
        app.session_state["tab"].states[MORE] = "yes"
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
    HOSTS.clear()


def reload(app, *, restarted=False):
    """The same browser opens its address again, in a new tab."""
    tab = app.session_state["tab"]
    cookie = next(key for key, visitor in VISITORS.items() if visitor is tab.visitor)
    if restarted:
        restart()
    return open_page(tab.page, cookie, **address(app))


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception
    return app


def click_twice(app, button):
    """The second message leaves the browser before it has seen what the first did."""
    states = button.click().root.get_widget_states().widgets
    # Unlike AppTest, a browser says nothing of the buttons that were not pressed.
    message = WidgetStates(
        widgets=[each for each in states if each.trigger_value or not each.HasField("trigger_value")]
    )
    for _ in range(2):
        assert not app._run(message).exception
    return app


def tell(app, key, value):
    """As a chart or a board does in the browser."""
    within(app)
    controls().listeners[key](value)
    assert not app.run().exception
    return app


def edit(desk, **what):
    """As the editor of plans does in the browser. Returns the view that it gets back."""
    return desk.answer({"desk": desk.id, "edits": [{**what, "number": desk.heard + 1}]})


def text_of(elements):
    """As a reader sees it, without the marks that keep it from being Markdown."""
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def is_out_of_date(app):
    return "Out of date" in text_of(app.markdown)


def notice(app):
    return said.words if (said := app.session_state["tab"].notice) else ""


def picker(app):
    return next(box for box in app.selectbox if box.label == "Instance")


def presets(app):
    return next(group for group in app.button_group if group.label == "Aim")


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
