"""The magics for files, timing, sharing and asserting."""

import re
from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.support.cells import play


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_write_then_run_in_the_files_own_dialect(boa):
    cells = ['%%writefile "a b.bas"\n10 x = 4', "%%writefile -a 'a b.bas'\n20 print x\n"]
    shown = play(boa, *cells, '%run "a b.bas"\n1', "%%bbb\nx")
    assert shown == ["Writing a b.bas", "Appending to a b.bas", "4", "=> 1", "=> 4"]


def test_writefile_takes_the_rest_as_it_is(boa):
    Path("f").write_text("old")
    assert play(boa, "%%writefile f\n%reset\n#é") == ["Overwriting f"]
    assert Path("f").read_text("utf-8") == "%reset\n#é\n"


def test_run_keeps_what_it_declared_even_if_the_cell_below_is_wrong(boa):
    Path("lib.txt").write_bytes("int n = 3;\r\n".encode("utf-16"))
    assert play(boa, "%reset\n%run lib.txt\nn +", "n") == ["!! SyntaxError", "=> 3"]


def test_run_links_modules(boa):
    Path("m.bs").write_text("module MAIN {}; function main() -> Void { print(f()); };")
    Path("l.bs").write_text("module L { Int f() }; function f() -> Int { return 2; };")
    assert play(boa, "%run m.bs l.bs", "%%boboscript\nL::f()") == ["2", "=> 2"]


def test_load_keeps_the_rest_of_the_cell_and_names_another_dialect(boa):
    Path("a.bbb").write_text("10 end\n")
    assert boa.run("%load a.bbb\n20 end").next_input == "%%bbb\n10 end\n20 end"


@pytest.mark.parametrize(
    "cell",
    [
        "%load gone",
        "%run gone.boa",
        "%run",
        "%%writefile no/such\nx",
        "%%writefile .\nx",
        "%%timeit -n 0",
        "%%trace --steps",
        "%%show bytes",
    ],
)
def test_wrong_use(boa, cell):
    assert play(boa, cell) == ["!! UsageError"]


def test_time_keeps_the_output_and_the_value(boa):
    shown = "\n".join(play(boa, "%%time\nint n = 2; print(n); n"))
    assert re.fullmatch(r"2\nCPU time: [\d.]+ \w+\nWall time: [\d.]+ \w+\n=> 2", shown)


@pytest.mark.parametrize(
    ("dialect", "setup", "step", "read"),
    [
        ("boa", "int n;", "n = n + 1; print(n);", "n"),
        ("boboscript", "Int n;", "print(++n);", "n"),
        ("directive", "@var @int n 0", "@var @int k 1 @set n ($n + $k) @print $n", "$n"),
        ("bbb", "", "10 n = n + 1\n20 print n", "n"),
    ],
)
def test_timeit_runs_silently_as_often_as_it_says(dialect, setup, step, read):
    line, count = play(Session(dialect), setup, f"%%timeit -n 4 -r 3\n{step}", read)
    assert line.endswith("per loop (mean ± std. dev. of 3 runs, 4 loops each)")
    assert count == "=> 12"


@pytest.mark.parametrize(
    ("dialect", "setup", "holds", "fails"),
    [
        ("boa", "int n = 2;", "n == 2", "n - 2"),
        ("boboscript", "Int n = 2;", "n == 2", "n > 2"),
        ("directive", "@var @int n 2", "($n == 2)", "@false"),
        ("bbb", "n = 2", 'n = 2 and a$ = ""', "not n = 2"),
    ],
)
def test_assert(dialect, setup, holds, fails):
    cells = [setup, f"%assert {holds}", f"%assert {holds}\n%assert {fails}", "%assert"]
    assert play(Session(dialect), *cells) == ["!! AssertionError", "!! UsageError"]


def test_assert_needs_a_condition(boa):
    assert play(boa, '%assert "text"', "%assert int n = 1;") == ["!! TypeError"] * 2


@pytest.mark.parametrize("target", DIALECTS)
@pytest.mark.parametrize("source", DIALECTS)
def test_number_and_string_pass_between_any_two_dialects(source, target):
    declare = {
        "boa": 'int n = -7; string s = "é\\\\#";',
        "boboscript": 'Int n = -7; String s = "é\\\\#";',
        "directive": '@var @int n -7 @var @any s "é\\\\#"',
        "bbb": 'n = -7\ns$ = "é\\#"',
    }
    session, s = Session(target), "s$" if source == "bbb" else "s"
    assert session.run(f"%%{source}\n{declare[source]}").ok
    assert session.run(f"%share n --from {source} --as m\n%share {s} --from {source}").ok
    values = {name.rstrip("$"): view.value for name, view in session.variables().items()}
    assert (values["m"], values["s"]) == (-7, "é\\#")


def test_shared_array_is_a_copy_and_reaches_earlier_functions(boa):
    boa.run("[float] a; a(0) = 9; function first() = { return(a(0)); };")
    boa.run("%%directive\n@var @any a [1 0.1] @var @any grid [[1 2] [3 4]]")
    shown = play(boa, "%share a --from directive\na(2) = 5; print(first()); a", "%%directive\n$a")
    assert shown == ["1.0", "=> [1.0, 0.1, 5.0]", "=> [1 0.1]"]
    assert play(boa, "%%boboscript\n%share grid --from directive\nInt[2] row = grid[1]; row") == [
        "=> {3, 4}"
    ]


@pytest.mark.parametrize(
    ("value", "target", "name"),
    [
        ("32768", "bbb", "x"),
        ("0.5", "bbb", "x"),
        ("[[1] [2 3]]", "bbb", "x"),
        ("1", "bbb", "x$"),
        ("1", "bbb", "to"),
        ("2147483648", "boa", "x"),
        ("(1.0 / 0)", "boa", "x"),
        ("[[1]]", "boa", "x"),
        ('[1 "a"]', "boa", "x"),
        ("1", "boa", "while"),
        ("1", "boa", "x;"),
        ("[[1] [2 3]]", "boboscript", "x"),
        ("[]", "boboscript", "x"),
        ("[2147483648]", "boboscript", "x"),
        ("token", "boboscript", "x"),
        ("[0] @array.set $v 0 $v", "directive", "x"),
    ],
)
def test_what_would_not_fit_is_refused(value, target, name):
    session = Session(target)
    session.run(f"%%directive\n@var @any v {value}")
    before = list(session.variables())
    assert play(session, f"%share v --from directive --as {name}") == ["!! ValueError"]
    assert list(session.variables()) == before


@pytest.mark.parametrize(
    ("dialect", "setup"), [("boa", "int n = 1;"), ("boboscript", "Int n = 1;")]
)
def test_assert_does_not_run_an_assignment(dialect, setup):
    session = Session(dialect)
    session.run(setup)
    assert "`==`" in session.run("%assert n = 3").error.hint
    assert session.run("n").value == 1


def test_timeit_needs_code_and_takes_joined_options(boa):
    assert play(boa, "%%timeit\n%reset") == ["!! UsageError"]
    assert play(boa, "int n;", "%%timeit -n3 -r2\nn = n + 1;", "n")[-1] == "=> 6"


def test_an_empty_array_does_not_fit_boboscript(boa):
    boa.run("[int] none;")
    assert "cannot be empty" in boa.run("%%boboscript\n%share none --from boa").error.message


def test_sharing_a_bbb_string_by_its_bare_name(boa):
    assert play(boa, '%%bbb\nlet w$ = "q"', "%share w --from bbb\nprint(w);") == ["q"]
