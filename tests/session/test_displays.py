"""Rich outputs: tables, trees, plots and traces."""

import base64
import json
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.display import tables
from tests.support.cells import play
from tests.support.programs import ScriptedConsole, programs

HOSTILE = "</script><img src=x onerror=alert(1)>&amp;"
DECLARE_HOSTILE = {
    "boa": f'[string] s = ["{HOSTILE}"];',
    "boboscript": f'String[] s = {{"{HOSTILE}"}};',
    "directive": f'@var @any s ["{HOSTILE}"]',
    "bbb": f's$ = "{HOSTILE}"',
}
COUNTDOWN = {
    "boa": "function down(int n) = {\n if (n > 0) then {\n  down(n - 1);\n } else {};\n"
    " return(n);\n};\ndown(1);",
    "boboscript": "function down(Int n) -> Int {\n if (n > 0) {\n  down(n - 1);\n }\n return n;\n"
    "};\ndown(1);",
    "directive": "@def down [@int] {\n @if ($0 > 0) {\n  @down ($0 - 1)\n }\n @return $0\n}\n"
    "@down 1",
}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.trace = [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if data := dict(attrs).get("data-trace"):
            self.trace = json.loads(data)

    def handle_data(self, data):
        self.texts.append(data)


def steps(result):
    """Each step's line, event, scopes and output so far."""
    [bundle] = result.displays
    trace = Page(bundle["text/html"]).trace
    return [
        (
            place and place[1],
            event,
            [(trace["scopes"][n][0], dict(trace["scopes"][n][2])) for n in scopes],
            trace["output"][:printed],
        )
        for place, event, scopes, printed in trace["steps"]
    ]


@pytest.mark.parametrize("dialect", DIALECTS)
def test_users_text_stays_text(dialect):
    session, code = Session(dialect), DECLARE_HOSTILE[dialect]
    pages = [session.run(cell).displays[0]["text/html"] for cell in (f"%%trace\n{code}", "%vars")]
    pages += [
        tables.value(view).get("text/html", pages[1]) for view in session.variables().values()
    ]
    for page in map(Page, pages):
        assert "img" not in page.tags
        assert any(HOSTILE in text for text in page.texts)
    svg = ElementTree.fromstring(session.run(f"%%tree\n{code}").displays[0]["text/html"])
    assert any("</script><img" in text for text in svg.itertext())


def test_vars(boa):
    assert "no names" in boa.run("%vars").displays[0]["text/plain"]
    boa.run("[int] a; a(9999) = 1; function f(int n) = { return(0.5); };")
    heading, array, function = boa.run("%vars").displays[0]["text/plain"].splitlines()
    assert (heading.split(), array.split()[:3]) == (
        ["Name", "Type", "Value"],
        ["a", "[int]", "[0,"],
    )
    assert len(array) < 130
    assert function.endswith("function f(int n) -> float")


def test_html_view_of_a_large_or_cyclic_value_is_small():
    session = Session("boboscript")
    session.run("class N { N next; Int[500][500] grid; }; N n = new N(); n.next = n;")
    page = Page(tables.value(session.run("n").view)["text/html"])
    assert {"<cycle to N>", "480 more", "... 480 more"} <= set(page.texts)
    assert page.tags.count("td") < 1000


@pytest.mark.parametrize(
    ("dialect", "code", "outline"),
    [
        ("boa", "a < b and c < d", "<|  <|    a|    and|      b|      c|  d"),
        ("boboscript", "a < b && c < d", "&&|  <|    a|    b|  <|    c|    d"),
        ("bbb", "10 print 1 - 2 - x", "line 10|  print|    -|      -|        1|        2|      x"),
        (
            "directive",
            "@def f [@any] {} @max @f 1 (2 * 3)",
            "cell|  @def|    f|    array|      @any|    {}|  @max|    @f|      1|    *|      2|"
            "      3",
        ),
    ],
)
def test_tree_shows_the_grouping_without_running(dialect, code, outline):
    result = Session(dialect).run(f"%%tree\n{code}")
    assert (result.output, result.displays[0]["text/plain"]) == ("", outline.replace("|", "\n"))


@pytest.mark.parametrize("dialect", DIALECTS)
def test_every_program_can_be_drawn_and_shown_and_none_runs(dialect):
    session = Session(dialect)
    for program in [each for each in programs(dialect) if each.is_valid]:
        ElementTree.fromstring(session.run(f"%%tree\n{program.text}").displays[0]["text/html"])
        for phase in ("tokens", "ir", "python"):
            result = session.run(f"%%show {phase}\n{program.text}")
            assert (result.errors, bool(result.output.strip())) == ((), True), program
    assert session.variables() == {}


def test_show_tokens(boa):
    rows = [line.split() for line in play(boa, "%%show tokens\nwhile (x) do {}")]
    assert rows[:3] == [
        ["2:1", "keyword", "while"],
        ["2:7", "punctuation", "("],
        ["2:8", "name", "x"],
    ]


def test_huge_tree_is_cut_short(boa):
    outline = boa.run("%%tree\n" + "1 + " * 5000 + "1;" + "2;" * 5000).displays[0]["text/plain"]
    assert len(outline.splitlines()) < 400


@pytest.mark.parametrize(
    ("line", "summary"),
    [
        ("ys", "line plot of ys: 3 values, from 1 to 9"),
        ("xs ys --scatter", "scatter plot of ys against xs"),
        ('names ys --bar --title "$x^ 日本"', "$x^ 日本 (bar plot"),
        ("--kind histogram ys", "histogram plot of ys"),
    ],
)
def test_plot(boa, line, summary, capfd):
    boa.run(
        '[int] ys = [1, 9, 4]; [float] xs = [0.5, 1, 2]; [string] names = ["a", "$\\\\b{$", "c"];'
    )
    [bundle] = boa.run(f"%plot {line}").displays
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert bundle["text/plain"].startswith(summary)
    assert "Glyph" not in capfd.readouterr().err


def test_what_cannot_be_plotted(boa):
    boa.run('[int] a = [1]; [int] b = [1, 2]; [int] none; [string] s = ["x"]; int n;')
    lines = ["a b", "none", "s", "n", "gone", "a a --hist", "a --bar --line", "a --pie"]
    kinds = [boa.run(f"%plot {line}").error.kind[:-5] for line in lines]
    assert kinds == ["Value", "Value", "Type", "Type", "Name", "Usage", "Usage", "Usage"]


def test_matplotlib_is_imported_only_by_plot_which_says_how_to_get_it():
    code = (
        "import sys, boa_kernel; s = boa_kernel.Session(); s.run('%vars\\n[int] a = [1];');"
        "assert 'matplotlib' not in sys.modules; sys.modules['matplotlib'] = None;"
        "print(s.run('%plot a').error.hint)"
    )
    assert "pip install matplotlib" in subprocess.check_output(
        [sys.executable, "-c", code], text=True
    )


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
            console.display = console.clear = lambda *_: None
            result = Session(dialect, console=console).run(f"{magic}\n{program.text}")
            outcomes.append((console.text, [each.kind for each in result.errors], result.text))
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


def test_tree_knows_the_directives_of_oop_before_they_are_expanded():
    result = Session("directive").run("%%tree\n@new @P []")
    assert result.displays[0]["text/plain"].splitlines()[:2] == ["@new", "  @P"]
