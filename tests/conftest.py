import os
import sys
from pathlib import Path

import pytest

from boa_kernel import Session

# Kernels and commands that the tests start inherit this too.
os.environ["BOA_VERIFY_IR"] = "1"
# Containers often set this, and then each of those processes would compile our source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

_HIDDEN = str(Path(__file__).parent / "support" / "hidden_packages")
sys.path.insert(0, _HIDDEN)
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [_HIDDEN, os.environ.get("PYTHONPATH")]))


def pytest_addoption(parser):
    parser.addoption(
        "--update-snapshots", action="store_true", help="rewrite the messages in tests/errors/"
    )


@pytest.fixture
def boa():
    return Session("boa")
