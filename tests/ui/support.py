"""Opening the dashboard's pages in AppTest."""

from dataclasses import replace
from pathlib import Path

from streamlit.testing.v1 import AppTest

from tests.support import triangle

HOSTILE = ("<img src=x onerror=alert(1)>", "[a](b)", "=1+1", "</script> :red[x] $x$ www.x.test :smile: a -> b")


def open_page(name="solve", **query):
    app = AppTest.from_file(str(Path(__file__).parents[2] / "app.py"), default_timeout=120)
    app.query_params.update(query)
    if name != "solve":
        app.switch_page(f"pages/{name}.py")
    app.run()
    assert not app.exception
    return app


def hostile_triangle():
    """Every name is one that a page, a chart or a spreadsheet might take for something else."""
    instance = triangle()
    customers = tuple(replace(node, name=name) for node, name in zip(instance.customers, HOSTILE, strict=False))
    supplier = replace(instance.supplier, name=HOSTILE[2])
    return instance.replace(name=" ".join(HOSTILE), description=HOSTILE[3], supplier=supplier, customers=customers)
