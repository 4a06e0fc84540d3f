"""What `%%trace` records, and what its stepper is given."""

import json
import sys

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.display import traces
from tests.support.pages import Page
from tests.support.programs import ScriptedConsole, programs

COUNTDOWN = {
    "boa": "function down(int n) = {\n if (n > 0) then {\n  down(n - 1);\n } else {};\n"
    " return(n);\n};\ndown(1);",
    "boboscript": "function down(Int n) -> Int {\n if (n > 0) {\n  down(n - 1);\n }\n return n;\n"
    "};\ndown(1);",
    "directive": "@def down [@int] {\n @if ($0 > 0) {\n  @down ($0 - 1)\n }\n @return $0\n}\n"
    "@down 1",
}


RECORDERS = []


@pytest.fixture(autouse=True)
def keep_recorders(monkeypatch):
    bundle = traces.bundle
    monkeypatch.setattr(traces, "bundle", lambda r, **o: RECORDERS.append(r) or bundle(r, **o))
    yield
    RECORDERS.clear()


def steps(result):
    """For the latest trace: each step's line, event, calls with their variables, and output."""
    assert len(result.displays) == 1
    recorder = RECORDERS[-1]
    return [
        (
            step.span and step.span.position.line,
            step.event,
            [
                (box.title, {name: part.text for name, part in box.contents.parts})
                for box in step.moment.snapshot.calls.values()
            ],
            recorder.output[: step.output_length],
        )
        for step in recorder.steps
    ]


@pytest.mark.parametrize("dialect", COUNTDOWN)
def test_trace_follows_calls_and_returns(dialect):
    recorded = steps(Session(dialect).run(f"%%trace\n{COUNTDOWN[dialect]}"))
    path = [
        (line, [value for _, names in scopes for value in names.values()], event[-9:])
        for line, event, scopes, _ in recorded
    ]
    assert path[-9:] == [
        (8, [], ""),
        (3, ["1"], ""),
        (4, ["1"], ""),
        (3, ["1", "0"], ""),
        (6, ["1", "0"], ""),
        (6, ["1", "0"], "returns 0"),
        (6, ["1"], ""),
        (6, ["1"], "returns 1"),
        (None, [], "finished"),
    ]


def test_trace_of_bbb_has_the_gosub_stack_and_the_output_so_far():
    session = Session("bbb")
    session.run('100 print "sub"\n110 return\nstore\ngosub 100')
    assert steps(session.run("%%trace\n10 gosub 100\n20 n = 1"))[1:] == [
        (1, "", [("globals", {"n": "0"}), ("subroutine 100", {})], ""),
        (2, "", [("globals", {"n": "0"}), ("subroutine 100", {})], "sub\n"),
        (3, "", [("globals", {"n": "0"})], "sub\n"),
        (None, "finished", [("globals", {"n": "1"})], "sub\n"),
    ]


def test_trace_shows_variables_only_while_they_are_in_scope(boa):
    recorded = steps(
        boa.run("%%trace\nint i;\nwhile (i < 1) do { int k = 5;\ni = i + 1; }\nint j;")
    )
    seen = [{n: v for _, names in scopes for n, v in names.items()} for _, _, scopes, _ in recorded]
    before, after = {"i": "0"}, {"i": "1"}
    assert seen == [{}, before, before, {"i": "0", "k": "5"}, after, after, {"i": "1", "j": "0"}]


def test_trace_steps_into_an_earlier_cell_and_ends_at_an_error(boa):
    boa.run("function f(int n) = {\nreturn(1 % n);\n};")
    result = boa.run("%%trace\nf(0);\nprint(1);")
    assert result.error.kind == "ZeroDivisionError"
    assert steps(result)[-1][:3] == (
        2,
        "ZeroDivisionError: division by zero",
        [("globals", {}), ("f", {"n": "0"})],
    )


def test_capped_trace_says_so_and_the_program_finishes(boa):
    result = boa.run("%%trace --steps 5\nint i; while (i < 100000) do { i = i + 1; } i")
    assert (len(steps(result)), result.value) == (6, 100_000)
    assert all("first 5 steps" in form for form in result.displays[0].values())
    assert sys.gettrace() is None


@pytest.mark.parametrize("dialect", DIALECTS)
def test_tracing_changes_nothing_that_a_program_does(dialect):
    for program in programs(dialect):
        outcomes = []
        for magic in ("%reset", "%%trace --steps 60"):
            console = ScriptedConsole(program.answers)
            result = Session(dialect, console=console).run(f"{magic}\n{program.text}")
            # This console has no displays, so the table is printed below the output.
            printed = console.text.partition("Step  Line")[0].rstrip("\n")
            outcomes.append((printed, [each.kind for each in result.errors], result.text))
        assert outcomes[0] == outcomes[1], program


def table_rows(result):
    return [row.split() for row in result.displays[0]["text/plain"].splitlines()[1:]]


def test_capped_trace_credits_its_last_step_with_only_what_that_did(boa):
    result = boa.run("%%trace --steps 3\nint s;\nwhile (s < 90) do { s = s + 1; }\nprint(s);")
    assert table_rows(result)[2:5] == [
        ["3", "3", *["s", "=", "s", "+", "1"], *["s", "=", "1"]],
        ["..."],
        ["4", "finished"],
    ]


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boboscript", "function f() -> Void { Int t = 1; t = 2; }; f();"),
        ("directive", "@def f [] { @var @int t 1 @set t 2 } @f"),
        ("directive", "@def f [] { @var @int t 2 @if @false { @var @int u 1 @print $u } } @f"),
    ],
)
def test_trace_shows_how_a_call_without_a_result_ends(dialect, code):
    _, event, scopes, _ = steps(Session(dialect).run(f"%%trace\n{code}"))[-2]
    assert (event.lstrip("@"), scopes[-1][1]) == ("f returns", {"t": "2"})


def test_a_second_call_with_the_same_argument_counts_as_a_change(boa):
    result = boa.run("%%trace\nfunction g(int n) = { return(0); }; g(7) + g(7)")
    assert result.displays[0]["text/plain"].count("n = 7") == 2


def test_trace_follows_a_file_in_another_dialect(boa, tmp_path):
    (tmp_path / "a.bbb").write_text("10 let n = 4\n")
    recorded = steps(boa.run(f'%%trace\n%run "{tmp_path / "a.bbb"}"'))
    assert recorded[-1] == (None, "finished", [("globals", {"n": "4"})], "")


def outcomes(result):
    trace = Page(result.displays[0]["text/html"]).trace
    return [bool(step[4][1]) for step in trace["steps"] if step[4]]


@pytest.mark.parametrize("is_defined_earlier", [False, True])
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("if (n > 0) { n = 0; } if (n > 0) { n = 5; }", [True, False]),
        ("if (n > 0) {} if (!(n > 0)) {} else {}", [True, False]),
        ("if (n < 0) {} elseif (yes()) {} elseif (n > 1) {}", [False, True, True]),
        ("while (n > 0) { if (n == 1) { break; } n--; }", [True, False, True, True]),
        ("do { n--; } while (n > 0);", [True, False]),
        ("do { n--; continue; } while (n > 0);", [True, False]),
        ("for (; n > 0; n--) { while (n < 0) {} }", [True, False, True, False, False]),
    ],
)
def test_a_condition_shows_how_it_came_out(body, expected, is_defined_earlier):
    session = Session("boboscript")
    session.run("function yes() -> Bool { if (true) { return true; } return false; };")
    definition = f"function f(Int n) -> Void {{ {body} }};"
    session.run(definition)
    assert (
        outcomes(session.run(f"%%trace\n{definition * (not is_defined_earlier)} f(2);")) == expected
    )


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "int n = 1; while (n) do { if (!n) then {} else { n = 0; } }"),
        (
            "bbb",
            "10 n = 1\n20 if n > 0 then n = 0\n30 if n > 0 goto 50\n40 if n > 0 goto 20\n50 end",
        ),
        ("directive", "@var @int n 1 @while { @return ($n > 0) } { @if ($n < 0) {} @set n 0 }"),
    ],
)
def test_conditions_in_other_dialects(dialect, code):
    assert outcomes(Session(dialect).run(f"%%trace\n{code}")) == [True, False, False]


def test_only_the_globals_that_the_cell_touches_are_shown(boa):
    boa.run("int used; int unused; int inner; function f() = { return(inner); };")
    assert steps(boa.run("%%trace\nused = f();"))[-1][2] == [
        ("globals", {"used": "0", "inner": "0"})
    ]


class Notebook(ScriptedConsole):
    def display(self, bundle):
        self.shown = bundle

    def clear(self):
        self.text = ""


def test_a_notebook_sees_output_only_in_the_trace():
    console = Notebook()
    Session("boa", console=console).run("%%trace\nprint(6 * 7);")
    assert console.text == ""
    assert console.shown["text/plain"].endswith("\n42")
    assert Page(console.shown["text/html"]).trace["output"] == "42\n"


@pytest.mark.parametrize(
    ("cell", "printed"),
    [
        ('%%trace\nprint(1); input("?"); print(2);', "1\n2\n"),
        ("%%trace\nprint(1); show(7); print(2);", "1\n2\n"),
        ("%%trace --steps 1\nprint(1); print(2); print(3);", "1\n2\n3\n"),
        (f'%%trace\nprint(1); print("{"x" * 30_000}");', f"1\n{'x' * 30_000}\n"),
    ],
    ids=["a question", "show", "too many steps", "too much output"],
)
def test_output_is_not_held_back_where_the_trace_could_not_show_it(cell, printed):
    console = Notebook(["answer"])
    Session("boa", console=console).run(cell)
    assert console.text == printed


def test_sorting_thirty_numbers_fits_the_default_in_under_a_megabyte(boa):
    boa.run(f"[int] a = {list(range(30, 0, -1))};")
    result = boa.run(
        "%%trace --bars\nint i = 0; while (i < 30) do { int j = 0; while (j < 29 - i) do {"
        "if (a(j) > a(j + 1)) then { int t = a(j); a(j) = a(j + 1); a(j + 1) = t; } else {};"
        "j = j + 1; } i = i + 1; } a"
    )
    assert result.value == list(range(1, 31))
    assert RECORDERS[-1].first_unrecorded is None
    assert len(json.dumps(result.displays[0], indent=1)) < 1_000_000


@pytest.mark.parametrize("dialect", COUNTDOWN)
def test_a_deep_stack_shows_its_innermost_calls_and_counts_the_rest(dialect):
    Session(dialect).run("%%trace\n" + "60".join(COUNTDOWN[dialect].rsplit("1", 1)))
    deepest = max(RECORDERS[-1].steps, key=lambda step: step.depth)
    snapshot = deepest.moment.snapshot
    assert (deepest.depth, len(snapshot.calls)) == (61, 1 + 12)
    assert snapshot.notes == ["49 more calls, further out, not shown."]


def changes(result):
    text = result.displays[0]["text/plain"].splitlines()
    return [row[text[0].index("Changes") : text[0].index("Output")].strip() for row in text[1:]]


def test_a_global_that_comes_into_view_has_not_changed():
    session = Session("boboscript")
    session.run("class C { Int n; }; C c = new C(); function f() -> Void { c.n = 4; };")
    assert changes(session.run("%%trace\nf();")) == ["", "C#1.n = 4", "", ""]


def test_removing_a_key_is_a_change():
    session = Session("boboscript")
    session.run('IntMap m = new IntMap(); m.put("x", 1);')
    assert changes(session.run('%%trace\nm.remove("x");')) == ["IntMap#1 = {}", ""]
