"""`%csv` reads what people and spreadsheets save, and refuses what it would have to guess."""

from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.support.cells import play

PLAIN = "Name,Span,Weight\nCafé owl,95,1234.5\nWren,15,-0.75\n"
BIRDS = {"name": ["Café owl", "Wren"], "span": [95, 15], "weight": [1234.5, -0.75], "rows": 2}
SEMICOLONS = PLAIN.replace(",", ";")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def load(contents, flags="", dialect="boa", session=None):
    """The result of the cell, and the variables afterwards."""
    Path("t.csv").write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    session = session or Session(dialect)
    result = session.run(f"%csv t.csv {flags}")
    return result, {name: view.to_python() for name, view in session.variables().items()}


def typed(variables):
    """So that 1 and 1.0 differ."""
    return {name: repr(value) for name, value in variables.items()}


SAME = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "Windows line ends": PLAIN.replace("\n", "\r\n"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "blank rows": "\n" + PLAIN.replace("\n", "\n,,\n  \n"),
    "semicolons": SEMICOLONS,
    "bars": PLAIN.replace(",", "|"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "quoted decimal commas": 'Name,Span,Weight\nCafé owl,95,"1234,5"\nWren,15,"-0,75"\n',
    "thousands commas": PLAIN.replace("1234.5", '"1,234.5"'),
    "thousands points": SEMICOLONS.replace(".", ",").replace("1234", "1.234"),
    "thousands spaces": SEMICOLONS.replace(".", ",").replace("1234", "1\u00a0234"),
    "Excel's separator line": "sep=:\n" + PLAIN.replace(",", ":"),
    "spaces": PLAIN.replace(",", " , "),
    "an empty column": PLAIN.replace("\n", ",\n"),
    "a title": "Birds, by weight\n\n" + PLAIN,
    "a padded title": "Birds,,\n" + PLAIN,
    "a title with a comma": "Birds, 2024\n" + SEMICOLONS.replace(".", ","),
    "details above": "Birds\nExported,2024-05-01\nBy,the club\n\n" + PLAIN,
    "group names": "Bird,Size,\n" + PLAIN,
    "exponents": PLAIN.replace("1234.5", "1.2345E+03"),
    "typographic minus": PLAIN.replace("-", "\u2212"),
    "full-width digits": PLAIN.replace("95", "９５"),
    "separate accents": PLAIN.replace("é", "e\u0301"),
    "no-break space": PLAIN.replace(" ", "\u00a0"),
}


@pytest.mark.parametrize("form", SAME)
def test_forms_of_one_table(form):
    result, variables = load(SAME[form])
    assert (result.errors, result.notices) == ((), [])
    assert typed(variables) == typed(BIRDS)


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ("id,n\n007,1\n12,2.5\n", {"id": ["007", "12"], "n": [1.0, 2.5]}),
        ("tel\n+447700900123\n", {"tel": ["+447700900123"]}),
        ("a\n1,5\n2\n2,25\n", {"a": [1.5, 2.0, 2.25]}),
        ("a\nx, y\nz\nw\n".replace("x, y", '"x, y"'), {"a": ["x, y", "z", "w"]}),
        ("a,b\n1.250,x\n", {"a": [1.25], "b": ["x"]}),
        ("a;b\n1.250;0,5\n", {"a": [1250], "b": [0.5]}),
        ("a,b\n1.200.300,x\n", {"a": ["1.200.300"], "b": ["x"]}),
        ('a,b\n"1\n2","say ""hi"""\n', {"a": ["1\n2"], "b": ['say "hi"']}),
        ("a,b\nNA,\nUK,\n", {"a": ["NA", "UK"], "b": ["", ""]}),
        (",a\nx,1\n", {"column_1": ["x"], "a": [1]}),
        ("a,b,\nx,1,y\nz,2,w\n", {"a": ["x", "z"], "b": [1, 2], "column_3": ["y", "w"]}),
        ("a\n4294967296\n", {"a": [4294967296.0]}),
        ("a\n" + "x" * 200_000, {"a": ["x" * 200_000]}),
    ],
    ids=lambda each: each[:20] if isinstance(each, str) else "",
)
def test_kinds_of_column(contents, expected):
    result, variables = load(contents)
    assert result.ok, result.error.message
    assert typed(variables) == typed(expected | {"rows": len(next(iter(expected.values())))})


REFUSALS = [
    ("a,b\n1,2\n,3\n", "row 3, column `a` is empty", "--missing 0", [1, 0]),
    ("a,b\n1,2\n\nn/a,3\n", "row 4, column `a`", "--missing skip", [1]),
    ("a\n1\n#DIV/0!\n", "row 3, column `a`", "--text a", ["1", "#DIV/0!"]),
    ("a;b\n1,250;x\n", "row 2, column `a`", "--decimal comma", [1.25]),
    ("a;b\n1,250;x\n", "row 2, column `a`", "--decimal point", [1250]),
    ("a\tb\n7\tx\n1.250\ty\n", "row 3, column `a`", "--decimal comma", [7, 1250]),
    ("a;b\n1,5;x\n2.5;y\n", "row 3, column `a`", "--text a", ["1,5", "2.5"]),
    ("a\n16777217.0\n", "row 2, column `a`", "--round", [16777216.0]),
    ("a\n1\n12345678901\n", "row 3, column `a`", "--text a", ["1", "12345678901"]),
    ("a\n1e-60\n", "row 2, column `a`", "--round", [0.0]),
    ("a\n1e60\n", "row 2, column `a`", "--text a", ["1e60"]),
    ("b,a\nx,1\ny,2\nTotal,3\n", "row 4", "--last 3", [1, 2]),
    ("b,a\nx,1\ny,2\nTotal,3\n", "row 4", "--last 4", [1, 2, 3]),
    ("a,b\n1,2\n3,4\nSource: us\n", "row 4", "--last 3", [1, 3]),
    ("a,b\n-,kg\n3,4\n", "row 2, column `a`", "--first 3", [3]),
    ("a,2020\nx,1\n", "row 1", "--header 1", ["x"]),
    ("p,q,\na,b,c\nx,y,z\n", "row 1 or row 2", "--header 2", ["x"]),
    ("a;b,c\nx;y,z\n", "comma or by a semicolon", "--separator semicolon", ["x"]),
    ("a\nПривет\n".encode("cp1251"), "row 2, column 1", "--encoding cp1251", ["Привет"]),
]


@pytest.mark.parametrize(("contents", "place", "flags", "column"), REFUSALS)
def test_a_refusal_names_the_place_and_a_flag_that_settles_it(contents, place, flags, column):
    result, variables = load(contents)
    assert (result.error.kind, variables) == ("ValueError", {})
    assert place in result.error.message
    assert f"`{flags}`" in result.error.hint
    assert repr(load(contents, flags)[1]["a"]) == repr(column)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ("", "it is empty"),
        ("a,b\n", "no rows of data"),
        ('a,b\n1,"x\n2,y\n', "row 2 has a quote that is never closed"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "row 3"),
        (b"PK\x03\x04\x14\0", "workbook"),
        (b"a\ncaf\xc3\xa9\nth\xe9\n", "not all UTF-8"),
    ],
)
def test_files_that_hold_no_table(contents, cause):
    assert cause in load(contents)[0].error.message


def test_a_file_with_no_header():
    assert load("1,x\n2,y\n", "--header 0")[1] == {
        "column_1": [1, 2],
        "column_2": ["x", "y"],
        "rows": 2,
    }


@pytest.mark.parametrize("cell", ["about 5", "5 kg", "$5", "(5)"])
def test_a_column_that_is_nearly_numbers_gets_a_warning(cell):
    result, variables = load(f"a\n1\n{cell}\n")
    assert variables["a"] == ["1", cell]
    assert "row 3, column `a`" in result.notices[0].message
    assert load(f"a\n1\n{cell}\n", "--text A")[0].notices == []


def test_a_guessed_encoding_gets_a_warning():
    result, variables = load(PLAIN.encode("cp1252"))
    assert variables == BIRDS
    assert "Windows-1252" in result.notices[0].message


@pytest.mark.parametrize(
    "flags",
    ["--encoding hex", "--separator ab", "--decimal x", "--missing x", "--first 0", "--nothing"],
)
def test_bad_flags(flags):
    assert load(PLAIN, flags)[0].error.kind == "UsageError"


NAMES = {
    "boa": "wing_span weight_g if_2 rows_2 x x_3 x_2 column_2020_mean größe column_10 rows",
    "boboscript": "wing_span weight_g if_2 rows_2 x x_3 x_2 column_2020_mean größe column_10 rows",
    "directive": "wing_span weight_g if rows_2 x x_3 x_2 column_2020_mean gr_e column_10 rows",
    "bbb": "wingspan weightg if2 rows2 x x3 x2 column2020mean gre column10 rows",
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_names(dialect):
    header = "Wing span,Weight (g),If,Rows,x,X,x 2,2020 mean,Größe,%"
    _, variables = load(f"{header}\n{'1,' * 9}1\n", dialect=dialect)
    assert sorted(variables) == sorted(NAMES[dialect].split())


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "print(name(1)); print(span(0) + rows);"),
        ("boboscript", "print(name[1]); print(span[0] + rows);"),
        ("directive", "@print ($name -> 1) @print ($span -> 0 + $rows)"),
        ("bbb", "print name$(1)\nprint span(0) + rows"),
    ],
)
def test_the_code_below_uses_the_arrays_and_can_be_run_again(dialect, code):
    Path("t.csv").write_text("Name,Span\nOwl,95\nWren,15\n")
    cell = f"%csv t.csv\n{code}"
    assert play(Session(dialect), cell, cell) == ["Wren", "97"] * 2


@pytest.mark.parametrize("dialect", DIALECTS)
def test_nothing_is_declared_unless_all_is(dialect):
    session = Session(dialect)
    _, before = load("a,b\n1,2\n", session=session)
    result, after = load("a,c,b\n5,6,7\n8,9,123456789012345678901\n", session=session)
    assert "row 3, column `b`" in result.error.message
    assert after == before


def test_each_dialect_has_its_own_room_for_digits():
    text = "a,b\n0.1234567891,9007199254740993\n"
    assert load(text, dialect="directive")[1]["b"] == [9007199254740993]
    assert "column `b`" in load(text, dialect="boboscript")[0].error.message
    assert "column `a`" in load(text, dialect="boa")[0].error.message


def test_bbb_takes_only_small_whole_numbers():
    assert load("a\n12.0\n", dialect="bbb")[1]["a"] == [12]
    assert "--round" in load("a\n2.5\n", dialect="bbb")[0].error.hint
    assert load("a\n2.5\n-2.5\n", "--round", "bbb")[1]["a"] == [3, -3]
    assert "32767" in load("a\n40000\n", "--round", "bbb")[0].error.message
    assert "32,767 rows" in load("a\n" + "1\n" * 32768, dialect="bbb")[0].error.message


def test_the_summary_has_names_types_and_first_rows_as_text():
    [shown] = load("Title\nName,N\n<b>x</b>,1\n" + "y,2\n" * 5)[0].displays
    assert shown["text/plain"].splitlines() == [
        "t.csv has 6 rows of 2 columns.",
        "The header is row 2, and what is above it is left out.",
        "Name  Type      First values",
        'name  [string]  "<b>x</b>", "y", "y", "y", "y", ...',
        "n     [int]     1, 2, 2, 2, 2, ...",
        "rows  int       6",
    ]
    assert "&lt;b&gt;x" in shown["text/html"]
    assert "<b>" not in shown["text/html"]


def test_a_missing_or_huge_file():
    assert play(Session(), "%csv none.csv") == ["!! RuntimeError"]
    Path("t.csv").write_text(PLAIN, encoding="utf-8")
    assert play(Session(), "%limit size 10\n%csv t.csv") == ["!! LimitError"]
