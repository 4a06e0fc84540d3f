"""Hints that every dialect shares: near names, pasted prompts, and help on symbols."""

import re

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.text.edits import edited
from boa_kernel.text.source import Source
from boa_kernel.text.spelling import closest

NAMES = ["sqrt", "sin", "seed", "length", "print", "right", "random", "total", "ab", "readfile"]
PRINTS = {
    "boa": "print({});",
    "boboscript": "print({});",
    "directive": "@print {}",
    "bbb": "print {}",
}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *[("lenght", "length"), ("prnt", "print"), ("pritn", "print"), ("pront", "print")],
        *[("totall", "total"), ("Total", "total"), ("totel", "total"), ("ba", "ab")],
        *[("read_file", "readfile"), ("strlen", "length"), ("rand", "random"), ("sqr", "sqrt")],
        *[(word, None) for word in ("sort", "sum", "sign", "speed", "weight", "point", "ac")],
    ],
)
def test_only_slips_and_synonyms_are_offered(typed, meant):
    assert closest(typed, NAMES) == meant


@pytest.mark.parametrize(
    ("dialect", "code", "offered"),
    [("boa", "sort([2, 1])", "sorted"), ("directive", "@sort [2 1]", "@sorted")],
)
def test_another_languages_name_gets_its_equivalent(dialect, code, offered):
    assert offered in Session(dialect).run(code).error.hint


@pytest.mark.parametrize("dialect", PRINTS)
@pytest.mark.parametrize(
    "pasted",
    [
        *("In [1]: {}\n   ...: {}\nOut[1]: 2", ">>> {}\n... {}", "$ {}\n$ {}", "[3]: {}\n{}"),
        *("```boa\n{}\n{}\n```", "{}\n{}\n```", "boa> {}\nboa> {}", "`{}`\n`{}`", "> {}\n> {}"),
        "{}\n>>> {}",
    ],
)
def test_removing_pasted_text_leaves_the_program(dialect, pasted):
    session = Session(dialect)
    problem = session.run(pasted.format(*map(PRINTS[dialect].format, "12"))).error
    assert problem.hint.startswith("Remove the")
    assert session.run(edited(problem.span.source.whole(), problem.fix)).output.split() == [
        "1",
        "2",
    ]


def test_a_terminal_command_is_named_as_one():
    assert "terminal" in Session().run("$ boa-kernel run a.boa").error.message


def test_an_operator_that_starts_a_line_is_no_prompt():
    assert "prompt" not in render(Session("boboscript").run("Bool b = 2\n > 1 +;").error)


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_every_symbol_has_help_and_an_example_that_runs(dialect):
    symbols, session = dialect.manual.symbols, Session(dialect.name)
    for symbol, entry in symbols.items():
        assert entry.help in session.run(f"%help {symbol}").displays[0]["text/plain"]
    for example in {entry.example for entry in symbols.values()}:
        result = session.run(example)
        assert (result.errors, result.notices) == ((), [])
    examples = [e.example for e in (*dialect.manual.entries.values(), *symbols.values())]
    used = {
        token.text
        for example in examples
        if not example.startswith("%")
        for token in dialect.tokens(Source("", example).whole())
        if re.fullmatch(r"[^\w\"']+", token.text)
    }
    assert used - symbols.keys() == set()


@pytest.mark.parametrize(("dialect", "meaning"), [("boa", "rounds down"), ("boboscript", "sign")])
def test_shift_tab_explains_an_operator(dialect, meaning):
    session = Session(dialect)
    assert meaning in session.inspect("abs(7 % 2)", 7)
    assert session.inspect('abs("7 % 2")', 8).startswith("abs")


@pytest.mark.parametrize(
    ("dialect", "cell"),
    [
        ("boa", "[int] a = [1];\n%draw a # the array #"),
        ("boboscript", "Int[] a = {1};\n%draw a // the array"),
        ("directive", "@var @any a [1]\n%vars # all of them"),
        ("bbb", "dim a(1)\n%draw a ' it's the array"),
    ],
)
def test_a_comment_may_follow_a_magic(dialect, cell):
    result = Session(dialect).run(cell)
    assert result.ok
    assert result.displays


@pytest.mark.parametrize("magic", ["%%tree", "%%show ir"])
def test_a_magic_below_code_that_is_not_run_is_explained(magic):
    assert "does not run" in Session().run(f"{magic}\nint a = 1;\n%draw a").error.message


@pytest.mark.parametrize(
    ("dialect", "code", "is_recognised"),
    [
        ("boboscript", 'print("an int"); // float', True),
        ("boboscript", 'print("Hello;")', False),
        ("directive", 'mail "a@b" # @print', False),
        ("bbb", 'print "print(1)"', True),
    ],
)
def test_strings_and_comments_do_not_tell_the_dialect(dialect, code, is_recognised):
    assert DIALECTS[dialect].recognises(Source("", code).whole()) == is_recognised
