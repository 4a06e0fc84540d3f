import os
import shutil

import pytest


def require_program(*names):
    """Skips the test where the program is missing, except in CI, which must have it."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return path


def c_compiler():
    return require_program("gcc", "cc")
