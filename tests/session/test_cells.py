"""The rules that hold between cells."""

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.boa.syntax.parser import parse
from boa_kernel.text.source import Source
from tests.support.cells import play
from tests.support.programs import ScriptedConsole, programs

VALID_PROGRAMS = [program for program in programs("boa") if program.is_valid]
# These see what their first run left behind, and so print something else the second time.
STATEFUL = ("bbb/", "tokens_and_threads", "can_be_redefined", "import_and_expand")
RERUNNABLE = [p for p in programs() if p.is_valid and not any(s in str(p) for s in STATEFUL)]


@pytest.mark.parametrize("program", VALID_PROGRAMS, ids=str)
def test_splitting_between_statements_changes_nothing(program):
    console = ScriptedConsole(program.answers)
    session = Session("boa", console=console)
    for statement in parse(Source("", program.text).whole()):
        assert session.run(statement.span.text).ok
    assert console.lines == program.output


@pytest.mark.parametrize("program", RERUNNABLE, ids=str)
def test_every_cell_can_be_run_again(program):
    console = ScriptedConsole(program.answers * 2)
    session = Session(program.dialect, console=console)
    assert session.run(program.text).ok
    assert session.run(program.text).ok
    assert console.lines == program.output * 2


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("1 + 1", ["=> 2"]),
        ("1 + 1; # a comment #\n", ["=> 2"]),
        (r'"a\"b\n"', [r'=> "a\"b\n"']),
        ('["x", ""]', ['=> ["x", ""]']),
        ("[1, 0.1]", ["=> [1.0, 0.1]"]),
        ("[]", ["=> []"]),
        ("0", ["=> 0"]),
        ("int i; while (i < 3) do { i = i + 1; } i", ["=> 3"]),
        ("int a = 1", []),
        ("int a; a = 1", []),
        ("[int] a; a(0) = 1", []),
        ("print(1)", ["1"]),
        ("assert(1)", []),
        ("seed(1)", []),
        ("{ 1 }", []),
        ("1; function f() = { return(1); }", []),
        ("", []),
        ("# only a comment #", []),
    ],
)
def test_value_of_a_cell(boa, cell, shown):
    assert play(boa, cell) == shown


def test_long_values_are_cut_short(boa):
    text = boa.run("[int] a; a(999999) = 7; a").text
    assert text.endswith("0, 7]")
    assert "... 999,000 more ..." in text
    assert len(text) < 4000


@pytest.mark.parametrize("mistake", ["n = ;", "nope;", 'n = "text";', "1e99;"])
def test_static_error_runs_nothing_and_changes_nothing(boa, mistake):
    boa.run("int n = 1; string s;")
    shown = play(boa, f"n = 2; print(n); int fresh; float s; {mistake}", "n", "s", "fresh")
    assert shown[0].startswith("!! ")
    assert shown[1:] == ["=> 1", '=> ""', "!! NameError"]


def test_run_time_error_keeps_what_ran(boa):
    cell = "int a = 1; function f() = { return(a); }; a = 2; int b = 1 % 0; int c = 3;"
    expected = ["!! ZeroDivisionError", "=> 2", "!! NameError", "!! NameError"]
    assert play(boa, cell, "f()", "b", "c") == expected


def test_error_in_a_loop_keeps_its_variables(boa):
    cell = "int i; int n = 1; while (1) do { i = i + 1; n = n * 2; }"
    assert play(boa, cell, "i", "n") == ["!! OverflowError", "=> 31", f"=> {2**30}"]


def test_failed_initialiser_keeps_the_previous_binding(boa):
    cells = ["int x = 1;", "int x = 1 % 0;", "x", "string x = stringofnum(1 % 0);", "x"]
    assert play(boa, *cells) == ["!! ZeroDivisionError", "=> 1"] * 2


def test_initialiser_sees_the_previous_binding(boa):
    cells = ["int x = 1;", "int x = x + 1;", 'string x = stringofnum(x) :: "!";', "x"]
    assert play(boa, *cells) == ['=> "2!"']


@pytest.mark.parametrize("cell", ["int max = max(1, 2); max", "[int] max = [max(1, 2)]; max(0)"])
def test_cell_that_names_a_variable_after_a_library_function_can_be_run_again(boa, cell):
    assert play(boa, cell, cell) == ["=> 2", "=> 2"]


def test_loop_in_a_later_cell_is_seen_by_an_earlier_function(boa):
    boa.run("int i; function show() = { print(i); return(0); };")
    assert play(boa, "while (i < 2) do { i = i + 1; show(); }") == ["1", "2"]


def test_call_stack_crosses_cells(boa):
    boa.run("function inner(int n) = {\n  return(1 % n);\n};")
    boa.run("function outer() = { return(inner(0)); };")
    stack = boa.run("%limit depth 50\n\nouter()").error.stack
    places = [(f.function, f.span.source.name, f.span.position.line, f.span.text) for f in stack]
    assert places == [
        ("inner", "Cell In[1]", 2, "1 % n"),
        ("outer", "Cell In[2]", 1, "inner(0)"),
        (None, "Cell In[3]", 3, "outer()"),
    ]


def test_mutual_recursion_is_folded(boa):
    boa.run("function a() = { return(0); }; function b() = { return(a()); };")
    message = render(boa.run("function a() = { return(b()); }; a()").error)
    assert "those 2 calls" in message
    assert len(message.splitlines()) < 15


def test_only_the_new_cell_is_compiled(boa, monkeypatch):
    for number in range(20):
        boa.run(f"function f{number}() = {{ return({number}); }};")
    compiled = []
    original = compile
    monkeypatch.setattr("builtins.compile", lambda *a, **k: compiled.append(a) or original(*a, **k))
    assert boa.run("f7()").value == 7
    [(module, *_)] = compiled
    assert len(module.body[0].body) == 1
