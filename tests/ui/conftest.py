import pytest

from irp.ui.background.work import end_all_work


@pytest.fixture(autouse=True)
def no_work_left():
    yield
    end_all_work()
