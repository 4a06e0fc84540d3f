"""Each file in first_attempts/ holds one dialect's beginners' mistakes, one on each line.

    CODE ==> OUTPUT     the code draws a message, and after its correction prints this, quietly
    CODE >>> WORDS      the code is an error, and once each error is corrected prints these words
    CODE ~~> WORDS      the code draws a message with these words in it
    CODE --> OUTPUT     the code is right, though it comes close: it draws nothing, and prints this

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
                parts = re.split(" (==>|>>>|~~>|-->) ", row.replace(" ¶ ", "\n"))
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


def corrected_until_it_runs(dialect, code):
    """Gives the lines printed."""
    for step in range(8):
        console = ScriptedConsole(["5"] * 3)
        if not (problem := Session(dialect, console=console).run(code).error):
            assert step > 0, "it was no error"
            return console.lines
        assert problem.hint, render(problem)
        assert problem.fix, render(problem)
        code = edited(problem.span.source.whole(), problem.fix)
    pytest.fail(f"the corrections do not end: {code}")


@pytest.mark.parametrize(("dialect", "code", "arrow", "wanted"), list(attempts()))
def test_first_attempt_gets_a_message_that_works(dialect, code, arrow, wanted):
    diagnostics, lines = play(dialect, code)
    if arrow == "-->":
        assert ([*map(render, diagnostics)], lines) == ([], wanted.split("\n"))
        return
    assert diagnostics, "it ran silently"
    first = diagnostics[0]
    shown = render(first)
    if arrow == "~~>":
        assert wanted in f"{first.message}\n{first.hint}", shown
    elif arrow == ">>>":
        assert " ".join(corrected_until_it_runs(dialect, code)).split() == wanted.split()
    else:
        assert first.fix, shown
        corrected = edited(first.span.source.whole(), first.fix)
        remaining, lines = play(dialect, corrected)
        assert not remaining, f"{corrected}\n{render(remaining[0])}"
        assert lines == wanted.split("\n"), corrected


@pytest.mark.parametrize(
    ("dialect", "corrected"),
    [("boa", 'print("n: " :: stringofnum(n));'), ("boboscript", 'print("n: " + String(n));')],
)
def test_one_correction_mends_the_whole_line(dialect, corrected):
    session = Session(dialect)
    session.run({"boa": "int n;", "boboscript": "Int n;"}[dialect])
    problem = session.run('System.out.println("n: " + n);').error
    assert edited(problem.span.source.whole(), problem.fix) == corrected


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "function sum(int a) = { return(a); }; print(sum(1 2));"),
        ("boa", 'print("for i in range(3): x++" 1);'),
        ("boboscript", "class M { Int pi; }; M math = new M(); print(math.pi, nothing);"),
        ("boboscript", "Int x; if (x > 1)\n    Dgo d;"),
    ],
)
def test_correct_code_near_an_error_is_not_blamed(dialect, code):
    problem = Session(dialect).run(code).error
    assert not re.search("has no|is not how", problem.message)


@pytest.mark.parametrize(
    ("dialect", "code", "line"),
    [
        ("boa", "while (0) do {\n  print(1);\nprint(2);", 2),
        ("boa", "while (0) do {\nprint(1);\nprint(2);", 3),
        ("boboscript", "while (false) {\n  print(1,\n2);\nprint(3);", 3),
        ("directive", "@for i 0 2 {\n  @print $i\n@print 9", 2),
    ],
)
def test_missing_brace_is_asked_for_where_the_indentation_ends(dialect, code, line):
    problem = Session(dialect).run(code).error
    assert (problem.message, problem.span.position.line) == ("a `{` is never closed", line)
