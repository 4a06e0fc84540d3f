"""Damaged programs get a diagnostic that points into the source, and never an InternalError."""

import random
import re

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.workspace import Workspace
from tests.support.programs import programs

ODDITIES = [*"\"'#\\()[]{};,.$@&%\n\0é“𝐚", "9" * 5000, "1e999", "--", ""]


def mutants(dialect, count):
    rng = random.Random(dialect)
    texts = [re.findall(r"\s*(?:\w+|\S)", program.text) for program in programs(dialect)]
    for _ in range(count):
        pieces = list(rng.choice(texts))
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(pieces) + 1)
            donor = rng.choice([ODDITIES, rng.choice(texts), pieces or [""]])
            pieces[start : start + rng.randint(0, 2)] = [rng.choice(donor)]
        yield "".join(pieces)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_mutated_programs(dialect, monkeypatch):
    """They are compiled but not run, since a mutant may loop for ever."""
    monkeypatch.setattr(Workspace, "execute", lambda *_: None)
    session = Session(dialect)
    for text in mutants(dialect, 800):
        assert session.completeness(text).status in ("complete", "incomplete", "invalid")
        cursor = len(text) * len(text.split()) % (len(text) + 1)
        assert session.complete(text, cursor)[0] <= cursor
        session.inspect(text, cursor)
        result = session.run(text)
        for problem in (*result.errors, *result.notices):
            assert problem.kind != "InternalError", f"{text}\n{render(problem)}"
            assert render(problem)
            for label in problem.labels:
                assert 0 <= label.span.start <= label.span.end <= len(label.span.source.text), text


def test_control_characters_in_the_source_do_not_reach_the_terminal(boa):
    message = render(boa.run('intofstring("\x1b[2J\x07")').error)
    assert "[2J" in message
    assert "\x1b" not in message
    assert "\x07" not in message
