"""Comments and blank lines may stand above and between magics."""

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.cells import split_magics
from boa_kernel.text.source import Source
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
