"""Opening the dashboard's pages in AppTest."""

from pathlib import Path

from streamlit.testing.v1 import AppTest


def open_page(name="solve", **query):
    app = AppTest.from_file(str(Path(__file__).parents[2] / "app.py"), default_timeout=120)
    app.query_params.update(query)
    if name != "solve":
        app.switch_page(f"pages/{name}.py")
    app.run()
    assert not app.exception
    return app
