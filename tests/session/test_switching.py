import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.support.cells import play


def test_each_dialect_keeps_its_own_state(boa):
    cells = ["int x = 1;", "%dialect bbb\nx = 2", "x", "%%boa\nx", "x", "%dialect boa", "x"]
    assert play(boa, *cells) == ["=> 2", "=> 1", "=> 2", "=> 1"]


def test_reset_empties_every_dialect_and_goes_home():
    session = Session("bbb")
    play(session, "x = 1", "%dialect boa\nint x;", "%reset")
    assert session.dialect == "bbb"
    assert play(session, "x", "%%boa\nx") == ["=> 0", "!! NameError"]


def test_dialect_alone_shows_the_choices_and_marks_the_current_one(boa):
    rows = play(boa, "%dialect bbb\n%dialect")
    assert [row[2:].split()[0] for row in rows] == list(DIALECTS)
    assert [row.split()[1] for row in rows if "current" in row] == ["bbb"]


@pytest.mark.parametrize("cell", ["%dialect basic", "%%basic"])
def test_unknown_name_lists_the_choices(boa, cell):
    error = boa.run(cell).error
    assert error.kind == "UsageError"
    assert all(name in error.message for name in DIALECTS)


def test_line_numbers_count_the_magic(boa):
    assert boa.run("%%bbb\n10 print 1 / 0").error.span.position.line == 2


def test_completeness_follows_the_cells_dialect(boa):
    assert boa.completeness("%%bbb\n10 for i = 1 to 2").status == "incomplete"
    assert boa.completeness("%dialect bbb\n10 print 1").status == "complete"
    assert boa.dialect == "boa"


def test_no_other_dialect_is_suggested_for_an_ordinary_slip(boa):
    assert "%%" not in boa.run("int x = 1\nint y;").error.hint
