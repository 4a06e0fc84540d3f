import pytest

from tests.support.debugging import Debugging
from tests.support.kernels import RunningKernel


@pytest.fixture(scope="module")
def shared_kernel():
    with RunningKernel("boa") as running:
        yield running


@pytest.fixture
def kernel(shared_kernel):
    assert shared_kernel.run("%reset").reply["status"] == "ok"
    return shared_kernel


@pytest.fixture
def fresh_kernel():
    with RunningKernel("boa") as running:
        yield running


@pytest.fixture
def debugging(kernel):
    session = Debugging(kernel)
    yield session
    session.ask("disconnect")
