import os

import pytest

from boa_kernel import Session

# Kernels and commands that the tests start inherit this too.
os.environ["BOA_VERIFY_IR"] = "1"


def pytest_addoption(parser):
    parser.addoption(
        "--update-snapshots", action="store_true", help="rewrite the messages in tests/errors/"
    )


@pytest.fixture
def boa():
    return Session("boa")
