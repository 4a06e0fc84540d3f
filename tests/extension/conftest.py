"""One ordinary Python kernel, which all of these tests share."""

import os

import pytest

from tests.support.kernels import RunningKernel


@pytest.fixture(scope="package")
def python_kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extension")
    environment = {**os.environ, "IPYTHONDIR": str(folder / "ipython")}
    with RunningKernel("python3", env=environment, cwd=folder) as running:
        assert running.run("%load_ext boa_kernel").outputs == []
        yield running


@pytest.fixture
def python(python_kernel):
    assert python_kernel.run("%reload_ext boa_kernel").outputs == []
    return python_kernel
