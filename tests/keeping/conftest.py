from contextlib import closing

import pytest

from irp.keeping.database import Database
from irp.keeping.shelf import Shelf
from tests.keeping.support import KEY, every_kind


@pytest.fixture
def database(tmp_path):
    with closing(Database(tmp_path / "data", serving=True)) as opened:
        yield opened


@pytest.fixture
def shelf(database):
    return Shelf(database, KEY)


@pytest.fixture(scope="session")
def kinds():
    return every_kind()
