import pytest

from boa_kernel import Session


def pytest_addoption(parser):
    parser.addoption(
        "--update-snapshots", action="store_true", help="rewrite the messages in tests/errors/"
    )


@pytest.fixture
def boa():
    return Session("boa")
