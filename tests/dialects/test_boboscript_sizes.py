"""A Boboscript value that is over the size limit is refused before any part of it is made."""

import tracemalloc

import pytest

from boa_kernel import Limits, Session
from tests.support.cells import play

ROW = 500_000
DEFINITIONS = f"""
    const Int N = {ROW}; Int n = N; Int[N] row;
    struct One {{ Int[N] a; }}; struct Two {{ Int[N] a, b; }}; class Holder {{ One a, b; }};
    function rows(Int[][] a) -> Void {{}}; function layers(Int[][][] a) -> Void {{}};
    function sized(Int[][N] a) -> Void {{}};
"""
TWO_ROWS = [
    "Int[2][N] a = {{1}, {2}};",
    "Int[2][N] a;",
    "Int[2][n] a;",
    "Int[][n] a = {{}, {}};",
    "Int[2][N] a = {row, row};",
    "Int[2][1][N] a = {};",
    "One[2] a;",
    "One[2] a = {{{1}}};",
    "Two two = {{1}, {2}};",
    "Two two = {};",
    "new Holder();",
    "sized({{1}, {2}});",
    "rows({row, row});",
    "layers({{row}, {row}});",
]


def session_with(limit):
    session = Session("boboscript", limits=Limits(size=limit))
    assert session.run(DEFINITIONS).ok
    return session


@pytest.mark.parametrize("cell", TWO_ROWS)
def test_refused_before_a_row_is_made(cell):
    session = session_with(2 * ROW - 1)
    tracemalloc.start()
    try:
        result = session.run(cell)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert result.error.kind == "LimitError"
    assert f"{2 * ROW:,} elements" in result.error.message
    assert peak < ROW * 4, "a row takes 8 bytes for each element"


@pytest.mark.parametrize("cell", TWO_ROWS)
def test_accepted_at_the_limit(cell):
    assert session_with(2 * ROW).run(cell).ok


def test_sizes_below_one_are_not_multiplied():
    cells = ["Int[-n][-n] a;", "Int[n - N][3][N] a;"]
    assert play(session_with(ROW), *cells) == ["!! ValueError"] * 2


@pytest.mark.parametrize("form", ["{} a;", "{} a = {{}};", "struct S {{ {} a; }}; S s;"])
def test_size_with_thousands_of_digits(form):
    cell = form.format("Int" + "[2000000000]" * 480)
    assert play(Session("boboscript"), cell) == ["!! LimitError"]
