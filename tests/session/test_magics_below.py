"""`%plot`, `%draw`, `%vars` and `%assert` below the code."""

import pytest
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.magics import MAGICS, below
from boa_kernel.tools.parameters import ParametersCell
from boa_lexers.below import BELOW_CODE
from tests.support.cells import play
from tests.support.magics_below import CELLS


@pytest.mark.parametrize(("dialect", "cell", "lines"), CELLS)
def test_the_kernel_runs_these_lines_as_magics(dialect, cell, lines, monkeypatch):
    found = []

    def split_below(*arguments):
        code, calls = below.split_below(*arguments)
        found.extend(call.head.position.line for call in calls)
        return code, calls

    monkeypatch.setattr("boa_kernel.session.session.split_below", split_below)
    session = Session(dialect)
    assert session.run(cell).errors == ()
    assert found == lines
    assert session.completeness(cell + "\n").status == "complete"


@pytest.mark.parametrize(("dialect", "cell", "lines"), CELLS)
def test_pygments_colours_the_same_lines(dialect, cell, lines):
    tokens = list(get_lexer_by_name(DIALECTS[dialect].lexer).get_tokens_unprocessed(cell + "\n"))
    assert "".join(piece for *_, piece in tokens) == cell + "\n"
    magics = [at for at, kind, _ in tokens if kind is Comment.Preproc]
    assert [cell.count("\n", 0, at) + 1 for at in magics] == lines


def test_the_highlighters_know_which_magics_may_stand_there():
    assert sorted(below.followers(MAGICS)) == BELOW_CODE


def texts(result):
    return [bundle["text/plain"] for bundle in result.displays]


def test_they_run_in_order_after_the_code_and_its_picture(boa):
    result = boa.run("[int] a = [1, 5];\nback(30);\n7\n%plot a\n%assert a(1) == 5\n%vars")
    assert [text.split()[1] for text in texts(result)] == ["picture,", "plot", "Type"]
    assert result.text == "7"


def test_a_percent_sign_keeps_its_meaning_where_the_name_is_an_earlier_cells(boa):
    assert play(boa, "7\n%vars", "int vars = 2;", "7\n%vars") == ["=> 7", "=> 3"]


def test_a_false_assertion_keeps_what_the_code_did(boa):
    assert play(boa, "int n = 1;\nn\n%assert n == 2", "n") == ["!! AssertionError", "=> 1"]


def test_they_do_not_run_after_an_error(boa):
    result = boa.run("int n = 1 % 0;\n%vars")
    assert (result.error.kind, result.displays) == ("ZeroDivisionError", [])


def test_a_mistyped_one_stops_the_cell_before_anything_runs(boa):
    assert play(boa, "%dialect bbb\nprint 1\n%plot a --pie") == ["!! UsageError"]
    assert boa.dialect == "boa"


def test_they_are_in_the_cells_dialect(boa):
    assert play(boa, "int a = 1;", "%%bbb\na = 2\n%assert a = 2") == []


def test_a_written_file_keeps_such_lines(boa, tmp_path):
    assert boa.run(f"%%writefile '{tmp_path / 'a.txt'}'\n1;\n%vars\n").displays == []
    assert (tmp_path / "a.txt").read_text() == "1;\n%vars\n"


def test_one_in_the_middle_is_told_to_move_down(boa):
    assert "to the end of the cell" in boa.run("[int] a = [1];\n%plot a\nprint(1);").error.hint


def test_one_at_the_top_that_misses_a_new_variable_is_told_to_move_down(boa):
    assert "move `%plot` below the code" in boa.run("%plot a\n[int] a = [1];").error.hint


@pytest.mark.parametrize(
    ("cell", "warns"),
    [
        ("%plot a\na(1) = 9;", True),
        ("%plot b,a\n[int] a = [1, 2, 3];", True),
        ("%%boboscript\n%plot grid\ngrid[1][0] = 9;", True),
        ("%draw b\nb(0) = 9;", True),
        ("%plot a\na(1) = 2; b(0) = 9;", False),
        ("%plot a\na(1) = 9;\n%plot a", False),
        ("%plot a --title b\nb(1) = 9;", False),
        ("%assert a(1) == 2\na(1) = 9;", False),
    ],
)
def test_a_plot_of_values_that_the_code_then_changes_gets_a_warning(boa, cell, warns):
    boa.run("[int] a = [1, 2]; [int] b = a;")
    boa.run("%%boboscript\nInt[2][2] grid;")
    result = boa.run(cell)
    assert result.ok
    magic = cell.removeprefix("%%boboscript").split()[0]
    assert [notice.hint for notice in result.notices] == warns * [
        f"To see the new values, move `{magic}` below the code."
    ]


def test_completion_and_help_work_there(boa):
    boa.run("[int] heights = [1];")
    for typed, offered in (("%pl", "%plot"), ("%plot he", "heights"), ("%assert he", "heights")):
        assert [entry.name for entry in boa.complete(f"1;\n{typed}")[1]] == [offered]
    assert boa.complete("1;\n%rese")[1] == []
    assert "Plots" in boa.inspect("1;\n%plot heights", 5)


def test_a_parameters_cell_may_end_with_an_assertion():
    cell = ParametersCell.read("int n = 1;\n%assert n > 0", DIALECTS["boa"])
    assert [variable.name for variable in cell.variables] == ["n"]
