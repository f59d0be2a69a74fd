import pytest

from irp.search import compile_kernels


@pytest.fixture(scope="session", autouse=True)
def compiled():
    compile_kernels()
