"""Rich outputs: tables, trees, plots and traces."""

import base64
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.session.display import tables
from tests.support.cells import play
from tests.support.pages import Page
from tests.support.programs import programs

HOSTILE = "</script><img src=x onerror=alert(1)>&amp;"
DECLARE_HOSTILE = {
    "boa": f'[string] s = ["{HOSTILE}"];',
    "boboscript": f'String[] s = {{"{HOSTILE}"}};',
    "directive": f'@var @any s ["{HOSTILE}"]',
    "bbb": f's$ = "{HOSTILE}"',
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_users_text_stays_text(dialect):
    session, code = Session(dialect), DECLARE_HOSTILE[dialect]
    pages = [session.run(cell).displays[0]["text/html"] for cell in (f"%%trace\n{code}", "%vars")]
    pages += [
        tables.value(view).get("text/html", pages[1]) for view in session.variables().values()
    ]
    for page in map(Page, pages):
        assert "img" not in page.tags
        assert any(HOSTILE[:20] in text for text in page.texts)
    drawn = Page(session.run("%draw").displays[0]["text/html"])
    assert "img" not in drawn.tags
    assert any("</script><img" in text for text in drawn.texts)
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


def test_matplotlib_is_imported_only_by_plot_which_can_do_without_it():
    code = (
        "import sys, boa_kernel; s = boa_kernel.Session(); s.run('%vars\\n[int] a = [1];');"
        "assert 'matplotlib' not in sys.modules; sys.modules['matplotlib'] = None;"
        "print(*s.run('%plot a').displays[0])"
    )
    assert "image/svg+xml" in subprocess.check_output([sys.executable, "-c", code], text=True)


def test_tree_knows_the_directives_of_oop_before_they_are_expanded():
    result = Session("directive").run("%%tree\n@new @P []")
    assert result.displays[0]["text/plain"].splitlines()[:2] == ["@new", "  @P"]
