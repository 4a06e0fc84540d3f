"""How many examples to try, and running made-up code within bounds."""

import gc
import os
import signal
from contextlib import contextmanager
from unittest.mock import patch

from hypothesis import HealthCheck, reject, settings
from hypothesis import strategies as st

from boa_kernel import Limits, Session, render
from boa_kernel.session.workspace import Workspace
from tests.properties import reference, trees
from tests.properties.spelling import spell

randoms = st.randoms(use_true_random=True)
"""Hypothesis picks the seed. Drawing each choice would shrink better, but favours tiny programs."""

_RUNNING_TIME = 0.05
_PATIENCE = 60
"""Seconds of processor time. They end a loop or a hang, and say nothing about speed."""


def examples(usual):
    """FUZZ_EXAMPLES=N tries N examples of every property instead."""
    return settings(
        max_examples=int(os.environ.get("FUZZ_EXAMPLES") or usual),
        derandomize=True,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )


def small_session(dialect):
    return Session(dialect, limits=Limits(depth=200, size=10_000, output=10_000))


class Hang(BaseException):
    """A session would turn an Exception into a diagnostic."""


@contextmanager
def _alarm(timer, number, seconds, handler):
    usual = signal.signal(number, handler)
    signal.setitimer(timer, seconds)
    try:
        yield
    finally:
        signal.setitimer(timer, 0)
        signal.signal(number, usual)


@contextmanager
def patiently():
    def give_up(*_):
        raise Hang

    # Python would discard an interrupt that landed in hypothesis's callback.
    callbacks, gc.callbacks[:] = list(gc.callbacks), []
    try:
        with _alarm(signal.ITIMER_PROF, signal.SIGPROF, _PATIENCE, give_up):
            yield
    finally:
        gc.callbacks[:] = callbacks


def run_bounded(session, code):
    """Only a running program is interrupted, so a compiler that loops counts as a hang."""
    execute = Workspace.execute

    def interrupt(*_):
        signal.raise_signal(signal.SIGINT)

    def execute_briefly(*arguments):
        with _alarm(signal.ITIMER_VIRTUAL, signal.SIGVTALRM, _RUNNING_TIME, interrupt):
            return execute(*arguments)

    with patiently(), patch.object(Workspace, "execute", execute_briefly):
        return session.run(code)


def check_result(result):
    for problem in (*result.errors, *result.notices):
        text = render(problem)
        assert problem.kind != "InternalError", text
        assert problem.message.partition("\n")[0] in text or not problem.message.isprintable()
        for source, start, end in [each.span for each in (*problem.labels, *problem.stack)]:
            assert 0 <= start <= end <= len(source.text), text


def check_assistance(session, code, cursor):
    with patiently():
        start, entries = session.complete(code, cursor)
        page = session.inspect(code, cursor)
        verdict = session.completeness(code[:cursor])
    assert 0 <= start <= cursor
    assert all(each.name.lower().startswith(code[start:cursor].lower()) for each in entries)
    assert page is None or page.strip()
    assert verdict.status in ("complete", "incomplete", "invalid")


def generated(rng, dialect):
    """A program's top-level statements, and what it should print and raise."""
    program = trees.program(rng, dialect)
    try:
        return spell(dialect, program), reference.evaluate(dialect, program)
    except reference.TooLong:
        reject()


def outcome(session, cells):
    lines = []
    for cell in cells:
        with patiently():
            result = session.run(cell)
        lines += result.output.splitlines()
        if result.error:
            assert result.error.kind not in ("InternalError", "SyntaxError"), render(result.error)
            return lines, result.error.kind
    return lines, None
