"""Tables as the first release wrote them. Its JSON files are in test_json.py."""

import pytest

from irp import load_plan
from irp.formats import load_instance
from tests.formats.support import FIXTURES, triangle_run
from tests.support import triangle

pytestmark = pytest.mark.filterwarnings("error::irp.InputWarning")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_its_instances_open_whole(suffix):
    assert load_instance(FIXTURES / f"instance-v1.{suffix}") == triangle()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "txt"])
def test_its_plans_open_whole(suffix):
    assert load_plan(FIXTURES / f"plan-v1.{suffix}", triangle()) == triangle_run().plan
