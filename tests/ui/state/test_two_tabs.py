"""What one tab does to an instance, the others must not run unseen."""

import pytest

from irp.keeping.content import Kind
from irp.keeping.inputs import KeptInstance
from irp.ui.notices import delete_with_undo
from irp.ui.solve.state import open_run, shown_run
from irp.ui.state.choice import add_instance, current_instance, replace_instance
from irp.ui.state.tab import shelf
from irp.ui.state.visitor import new_key
from tests.support import triangle
from tests.ui.support import new_tab, notice, open_page, settled, within

SHOPS, EDITED = triangle(name="Shops"), triangle(name="Shops").replace(capacity=999)
QUICK = {"own": "Shops", "generations": "2", "pace": "full-speed"}


def edit(key):
    replace_instance(key, KeptInstance(EDITED))


@pytest.mark.parametrize(("change", "said"), [(edit, "was changed"), (delete_with_undo, "was deleted")])
def test_run_is_ignored_once_if_another_tab_has_changed_the_instance_on_screen(change, said):
    other = new_tab(cookie := new_key())
    key = add_instance(SHOPS)
    app = open_page("solve", cookie, **QUICK)
    new_tab(cookie)
    change(key)
    within(app.button("run").click().run())
    assert f"Shops {said} in another tab" in notice(app) and "nothing was done" in notice(app)
    assert (shelf().items(Kind.RUN), other.overtaken) == ([], None)
    settled(app.button("run").click().run())
    assert shown_run().instance == current_instance() != SHOPS


def test_opening_a_run_on_an_earlier_version_of_an_instance_says_that_it_adds_that():
    new_tab(cookie := new_key())
    key = add_instance(SHOPS)
    app = settled(open_page("solve", cookie, **QUICK, run="1"))
    edit(key)
    open_run(shelf().items(Kind.RUN)[0].id)
    assert current_instance() == SHOPS.replace(name="Shops (2)")
    assert notice(app).endswith("it was added: Shops (2).")
