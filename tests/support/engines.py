"""Sessions under each way of running a program."""

from contextlib import contextmanager
from unittest.mock import patch

import pytest

from boa_kernel import Session, render
from boa_kernel.backend.llvm.availability import why_unavailable
from boa_kernel.backend.llvm.pacing import PACE

COMPILED_DIALECTS = ("boa", "boboscript", "bbb")
ENGINES = ("python", "native", "midway")
"""`midway` is `auto`, made to switch almost at once. Their oracle is `plain`: no llvmlite."""
needs_native = pytest.mark.skipif(bool(why_unavailable()), reason=f"native: {why_unavailable()}")


@contextmanager
def engine(name, passes=2):
    """Gives the name to make a session with. `midway` switches after so many passes of a loop."""
    if name == "plain":
        with patch("boa_kernel.session.workspace.why_unavailable", lambda: "hidden"):
            yield "auto"
    elif name == "midway":
        at_once = {
            "seconds_before_loading": 0,
            "least_seconds": 0,
            "seconds_per_node": 0,
            "waits": True,
        }
        with patch.multiple(PACE, passes_between_looks=passes, **at_once):
            yield "auto"
    else:
        yield name


def observed(result):
    """All that a user sees of a cell."""
    problems = [render(each) for each in (*result.errors, *result.notices)]
    return result.output, result.text, problems, result.exit_status


def variables(session):
    return {name: view.text for name, view in session.variables().items()}


def transcript(name, dialect, cells, **options):
    """What each cell shows, and the variables that it leaves."""
    with engine(name) as chosen:
        session = Session(dialect, engine=chosen, **options)
        return [(observed(session.run(cell)), variables(session)) for cell in cells]


def ran_natively(session):
    return list(session._workspace.engine.ran_natively)
