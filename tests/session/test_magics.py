import pytest

from tests.support.cells import play


def test_reset_forgets_names_and_limits(boa):
    boa.run("%limit size 5\nint x = 1;")
    assert play(boa, "%reset", "x", "length([1, 2, 3, 4, 5, 6])") == ["!! NameError", "=> 6"]


def test_static_error_takes_back_the_magics_above_it(boa):
    cells = ["int x = 1;", "%reset\n%limit size 1\n%dialect bbb\n10 oops", "[x, x]"]
    assert play(boa, *cells) == ["!! SyntaxError", "=> [1, 1]"]


def test_code_may_follow_magics_and_line_numbers_count_them(boa):
    assert boa.run("\n%reset -f\n%limit depth 500\n\nnope").error.span.position.line == 5


def test_limit_shows_the_current_values(boa):
    shown = play(boa, "%limit output 2_000\n%limit")
    assert [line.split()[:2] for line in shown] == [
        ["depth", "100,000"],
        ["size", "50,000,000"],
        ["output", "2,000"],
    ]


@pytest.mark.parametrize(
    "line",
    [
        "%",
        "%nope",
        "%%nope",
        "%reset now",
        "%limit speed 1",
        "%limit depth 0",
        "%limit depth -1",
        "%limit depth 1.5",
        "%limit depth 1 2",
        "%limit depth " + "9" * 5000,
        "%dialect nope",
        "%%boa 1",
    ],
    ids=lambda line: line[:20],
)
def test_bad_magic_is_a_usage_error_and_changes_nothing(boa, line):
    assert play(boa, "int x = 1;", f"%reset\n{line}\nx = 2;", "x") == ["!! UsageError", "=> 1"]
