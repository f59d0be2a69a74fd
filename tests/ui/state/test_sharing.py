from irp.keeping.content import Kind
from irp.keeping.links import code_of
from irp.keeping.searches import KeptRun
from irp.ui.solve.state import shown_run
from irp.ui.state.choice import current_instance
from irp.ui.state.tab import shelf
from tests.formats.support import triangle_run
from tests.support import triangle
from tests.ui.support import address, choose, notice, open_page, press, reload, restart, text_of, turn_to, within


def published(app, item_id):
    within(app).run().button(f"share--{item_id}").click().run()
    assert code_of(shelf(), item_id) is None
    code = press(app, "Publish").code[0].value.partition("?shared=")[2]
    assert code == code_of(shelf(), item_id)
    return code


def test_an_upload_is_its_owners_until_it_is_published_and_once_it_is_withdrawn():
    owner = choose(open_page(), triangle())
    item = shelf().items()[0]
    assert "Only you have this instance" in text_of(owner.caption)
    assert "Its owner can publish it" in notice(open_page(**address(owner)))

    code = published(turn_to(owner, "work"), item.id)
    visitor = open_page(shared=code, policy="ml")
    assert (current_instance(), notice(visitor)) == (triangle(policy="ml"), "")

    press(within(owner), "Withdraw")
    assert "Nothing is shared at this link" in notice(open_page(shared=code))
    reload(visitor)
    assert current_instance() == triangle(policy="ml")


def test_a_run_is_copied_with_its_instance_while_its_owner_is_away():
    owner = open_page("work")
    code = published(owner, shelf().add(KeptRun(triangle_run())).id)
    restart()
    assert notice(open_page(shared=code)) == ""
    assert (shown_run().result.cost, current_instance()) == (triangle_run().cost, triangle())
    assert [item.kind for item in shelf().items()] == [Kind.INSTANCE, Kind.RUN]
