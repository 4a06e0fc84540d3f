"""Comments and blank lines may stand above and between magics."""

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.cells import split_magics
from boa_kernel.text.source import Source
from boa_kernel.tools.parameters import ParametersCell
from boa_kernel.tools.playing import CheckingSession, ScriptSession
from boa_kernel.tools.scripts import Cell, Script, read_script, write_script
from tests.support.magic_comments import CELLS, COMMENTS


def magics_of(dialect, cell):
    calls, _ = split_magics(Source("", cell).whole(), DIALECTS[dialect], DIALECTS[dialect])
    return [call.head.through(call.arguments).text for call in calls]


@pytest.mark.parametrize(("dialect", "cell", "magics"), CELLS)
def test_which_lines_are_magics(dialect, cell, magics):
    assert magics_of(dialect, cell) == magics


@pytest.mark.parametrize(
    ("dialect", "cell"),
    [
        ("boa", "rem\n%limit"),
        ("boa", "rem (1)\n%limit"),
        ("boboscript", "'a'\n%limit"),
        ("boa", "# still open\n%reset"),
        ("boa", "#\n%run a.boa\n# int x = ;"),
        ("bbb", "#\n%run a.boa\n# int x;"),
        ("boboscript", "/* not at the start of a line */ %reset"),
        ("bbb", "10 rem a line of the program\n%reset"),
    ],
)
def test_code_and_commented_out_magics_are_left_alone(dialect, cell):
    assert magics_of(dialect, cell) == []


@pytest.mark.parametrize("in_force", DIALECTS)
@pytest.mark.parametrize("dialect", DIALECTS)
def test_any_dialects_comment_may_stand_above_a_switch(dialect, in_force):
    for comment in COMMENTS[dialect]:
        if (dialect, in_force) != ("boa", "directive") or "%" not in comment:
            assert magics_of(in_force, f"{comment}\n%dialect bbb") == ["%dialect bbb"], comment


@pytest.mark.parametrize(
    ("dialect", "sample", "expected"),
    [
        ("boa", "# a #\n%dial‸", ["%dialect"]),
        ("directive", "# a\n%clear\n# b\n%dialect bob‸", ["boboscript"]),
        ("boboscript", "// a\n%%bbb\n' b\ngosu‸", ["gosub"]),
        ("boboscript", "%clear\n// whil‸\n%clear", []),
        ("boa", "# a\n%dial‸ #", []),
    ],
)
def test_completion(dialect, sample, expected):
    _, entries = Session(dialect).complete(sample.replace("‸", ""), sample.index("‸"))
    assert [entry.name for entry in entries] == expected


def test_help_on_a_magic_below_a_comment(boa):
    assert "Clears the cell's output" in boa.inspect("# a #\n%clear")


@pytest.mark.parametrize(("dialect", "cell"), [each[:2] for each in CELLS])
def test_each_cell_runs_twice_and_as_a_script(dialect, cell):
    # Each ends in 7, in Boboscript's remainder 97 % 9, or in Boa's whole division 7 % 4.
    value = "1" if cell.endswith("%4") else "7"
    session = Session(dialect)
    assert [session.run(cell).text, session.run(cell).text] == [value, value]
    text = write_script(Script(DIALECTS[dialect], [Cell(Source("", cell))]))
    [exported] = read_script(Source("script", text)).cells
    assert CheckingSession(dialect).play(exported.source).ok
    assert ScriptSession(dialect).play(exported.source).text == value


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("# a #\n%limit", "complete"),
        ("# a #\n%%time", "incomplete"),
        ("# a #\n%%bbb\n' b\n%%time\nfor n = 1 to 2", "incomplete"),
        ("# a #\n%nope", "invalid"),
        ("# open\n%dialect bbb", "incomplete"),
    ],
)
def test_completeness(boa, code, status):
    assert boa.completeness(code).status == status


def test_line_numbers_count_the_comments(boa):
    assert boa.run("# a\nb #\n%clear\n# c #\nnope").error.span.position.line == 5


@pytest.mark.parametrize(
    ("comment", "heading"), [("# mine #", "# mine #"), ("// mine", "// mine\n%%boa")]
)
def test_load_keeps_the_comments_above_it(boa, tmp_path, comment, heading):
    (tmp_path / "a.boa").write_text("6 * 7\n", encoding="utf-8")
    loaded = boa.run(f"{comment}\n%load '{tmp_path / 'a.boa'}'").next_input
    assert (loaded, boa.run(loaded).text) == (f"{heading}\n6 * 7", "42")


def test_a_parameters_cell_may_switch_below_a_comment():
    cell = ParametersCell.read("# settings #\n%%boboscript\nDouble rate = 1;", DIALECTS["boa"])
    session = Session("boa")
    assert session.run(cell.overridden({"rate": 2}, "Parameters") + "rate").text == "2.0"
