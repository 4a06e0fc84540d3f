"""Keeps a bug in a warning or a hint from getting in the user's way."""

import os
from contextlib import AbstractContextManager, nullcontext, suppress


def ignoring_bugs() -> AbstractContextManager[None]:
    """Surrounds code that only gives advice. If that raises, the advice is left out.

    With `BOA_VERIFY_IR` set, as it is for tests, the exception is passed on.
    """
    return nullcontext() if os.environ.get("BOA_VERIFY_IR") else suppress(Exception)
