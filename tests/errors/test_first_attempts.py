"""Each file in first_attempts/ holds one dialect's beginners' mistakes, one on each line.

    CODE ==> OUTPUT     the code draws a message, and after its correction prints this, quietly
    CODE ~~> WORDS      the code draws a message with these words in it

`¶` stands for a line's end, and every prompt is answered with 5.
"""

import re
from functools import cache
from pathlib import Path

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.text.edits import edited
from tests.support.programs import ScriptedConsole

ANSWERS = ["5"] * 3


def attempts():
    for path in sorted((Path(__file__).parent / "first_attempts").glob("*.txt")):
        for row in path.read_text(encoding="utf-8").splitlines():
            if not row.startswith("# "):
                parts = re.split(" (==>|~~>) ", row.replace(" ¶ ", "\n"))
                yield pytest.param(path.stem, *parts, id=f"{path.stem}: {parts[0]}")


@cache
def directive_session():
    console = ScriptedConsole()
    return Session("directive", console=console), console


def fresh_session(dialect):
    """Directive Boa's gets only a new top level, since loading its library takes the longest."""
    if dialect != "directive":
        console = ScriptedConsole(ANSWERS)
        return Session(dialect, console=console), console
    session, console = directive_session()
    console.__init__(ANSWERS)
    world = session._workspace.interpreter(DIALECTS[dialect]).world
    world.main = world.modules.new_scope(b"main", world.main.body.run)
    return session, console


def play(dialect, code):
    session, console = fresh_session(dialect)
    result = session.run(code)
    return [*result.notices, *result.errors], console.lines


@pytest.mark.parametrize(("dialect", "code", "arrow", "wanted"), list(attempts()))
def test_first_attempt_gets_a_message_that_works(dialect, code, arrow, wanted):
    diagnostics, _ = play(dialect, code)
    assert diagnostics, "it ran silently"
    first = diagnostics[0]
    shown = render(first)
    if arrow == "~~>":
        assert wanted in f"{first.message}\n{first.hint}", shown
    else:
        assert first.fix, shown
        corrected = edited(first.span.source.whole(), first.fix)
        remaining, lines = play(dialect, corrected)
        assert not remaining, f"{corrected}\n{render(remaining[0])}"
        assert lines == wanted.split("\n"), corrected
