"""Completion and help. In each sample, `‸` is the cursor."""

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from tests.support.processor import RUNS_ASSEMBLY
from tests.support.programs import ScriptedConsole

SETUP = {
    "boa": "# How far\nit is. #\nint distance = 5;\n# Doubles. #\n"
    "function double(int n) = { return(2 * n); };",
    "directive": "# Doubles.\n@def double [@int] { (2 * $0) }\n\\ How far. \\\n"
    "@var @int distance 5 @expand oop\n"
    "@class P @null { @field @int x 1 @method move [] {} } @var @any p @new @P []",
    "boboscript": "// How far.\nInt distance = 5;\nenum Suit {CLUBS, HEARTS};\n"
    "class A { Int open; private Int secret; protected Int family; A next;\n"
    "  /* Moves\n   * it. */\n  function move(Int by) -> Void {};\n"
    "  const function peek() -> A { return null; }; };\nA a; const A view; A[2] many;",
    "bbb": '10 distance = 5\n20 diary$ = "x"',
}
GEO = "module GEO { Int area() }; function area() -> Int { return 1; }; Int hidden;"


@pytest.fixture(scope="module")
def sessions():
    made = {dialect: Session(dialect) for dialect in DIALECTS}
    assert all(made[dialect].run(code).ok for dialect, code in SETUP.items())
    assert made["boboscript"].run(GEO).ok
    return made


def at_cursor(sample):
    return sample.replace("‸", ""), sample.index("‸")


@pytest.mark.parametrize(
    ("dialect", "sample", "expected"),
    [
        ("boa", "d‸", "distance double do"),
        (
            "boa",
            "print(1 +* ; [float] data; function f(int dx) = { int dy; { int dz; } d‸",
            "data distance double dx dy do",
        ),
        ("boa", "function f(int dx) = { return(dx); } dx‸", ""),
        ("boa", 'print("d‸', ""),
        ("boa", "# d‸", ""),
        ("boa", "%%bbb\ngos‸", "gosub"),
        ("boa", "%dialect b‸", "bbb boa boboscript"),
        ("boa", "%%ti‸", "%%time %%timeit"),
        ("boa", "%reset\n%limit d‸", "depth"),
        ("boa", "%plot di‸", "distance"),
        ("boa", "%plot xs --s‸", "--scatter"),
        ("bbb", "10 dice = 1\n20 print di‸", "diary$ distance dice dim"),
        ("bbb", "10 GOS‸", "GOSUB"),
        ("bbb", "10 ' di‸", ""),
        ("directive", "@def dozen [] { 12 } @print (@do‸", "@double @dozen"),
        ("directive", "@var @primitive array dice [] @for dx 0 3 { $d‸", "$dice $distance $dx"),
        ("directive", "@set di‸", "distance"),
        ("directive", "@math.sq‸", "@math.sqrt"),
        ("directive", "@import o‸", "oop"),
        ("directive", "@primitive b‸", "bool builder"),
        ("directive", "($p -> ‸", "x move new"),
        ("directive", "@P‸", "@P"),
        ("directive", "%assert ($di‸", "$distance"),
        ("boa", "%assert 1 < double(di‸", "distance"),
        ("boboscript", "(new A()).o‸", "open"),
        ("boboscript", "class B : A { function f() -> Void { super.m‸", "move"),
        ("boboscript", "a.‸", "move next open peek"),
        ("boboscript", "print(many[i + 1].next.peek().o‸", "open"),
        ("boboscript", "view.‸", "next open peek"),
        (
            "boboscript",
            "class B : A { function f() -> Void { self.‸ }; Int later; };",
            "f family later move next open peek",
        ),
        ("boboscript", "class B : A { function f(Int far) -> Void { if (fa‸", "family far false"),
        (
            "boboscript",
            "oops oops oops;\nstruct P { Int x, y; };\nP p;\nfor (Int i = 0; i < p.‸",
            "x y",
        ),
        ("boboscript", "for (Int index = 0; ind‸", "index"),
        ("boboscript", "{ Int gone; } Int good; go‸", "good"),
        ("boboscript", "Suit::‸", "CLUBS HEARTS"),
        ("boboscript", "GEO::‸", "area"),
        ("boboscript", "GE‸", "GEO"),
        ("boboscript", "nothing.‸", ""),
        ("boboscript", "1.‸", ""),
    ],
)
def test_completion(sessions, dialect, sample, expected):
    assert (
        " ".join(each.name for each in sessions[dialect].complete(*at_cursor(sample))[1])
        == expected
    )


def test_completion_of_files(boa, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "a.boa").touch()
    assert [[e.name for e in boa.complete(f"%run {typed}")[1]] for typed in ("l", "lib/")] == [
        ["lib/"],
        ["lib/a.boa"],
    ]


@pytest.mark.parametrize(
    ("dialect", "sample", "phrases"),
    [
        ("boa", "‸distance", ["distance: int = 5", "How far\nit is.", "Cell In[1], line 3"]),
        ("boa", "double(1 + ‸", ["function double(int n) -> int", "Doubles."]),
        ("boa", "sq‸rt", ["sqrt(x: float) -> float", "square root", "Example:"]),
        ("boa", "while‸", ["as long as", "Example:"]),
        ("boa", "# New. #\nfunction fresh(int a) = {}; fresh(‸", ["function fresh(int a)", "New."]),
        ("boa", "%va‸rs", ["table"]),
        ("bbb", "print DIA‸RY$", ['diary$: string = "x"']),
        ("bbb", "GOSUB ‸", ["subroutine", "Example:"]),
        ("directive", "‸@double", ["@double <int>", "Doubles."]),
        ("directive", "$dist‸ance", ["$distance: int = 5", "How far."]),
        ("directive", "@array.set [1] 0 ‸", ["@array.set array index value", "Example:"]),
        ("boboscript", "a.move(‸", ["function move(Int by) -> Void", "Moves\nit."]),
        ("boboscript", "distance‸", ["distance: Int = 5", "How far."]),
        ("boboscript", "Suit::HEA‸RTS", ["Suit::HEARTS = 1"]),
    ],
)
def test_inspection(sessions, dialect, sample, phrases):
    text = sessions[dialect].inspect(*at_cursor(sample))
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize("dialect", DIALECTS)
def test_question_and_help_agree_with_inspection(sessions, dialect):
    session = sessions[dialect]
    page = session.run("distance?").page
    assert "= 5" in page
    assert session.run("?distance").page == page
    assert session.run("%help distance").displays == [{"text/plain": page}]
    assert "distance" in session.run("distnace?").error.hint
    assert "%plot" in session.run("%plot?").page


@pytest.mark.parametrize("dialect", DIALECTS)
def test_guide_fits_one_screen(dialect):
    lines = Session(dialect).run("%help").displays[0]["text/plain"].splitlines()
    assert 10 < len(lines) <= 24
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_every_word_has_help_and_an_example_that_runs(dialect, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    entries = {name.removeprefix("@"): entry for name, entry in dialect.manual.entries.items()}
    words = {*dialect.library, *(word for group in dialect.words.values() for word in group)}
    assert words - entries.keys() == set()
    assert all(entry.help for entry in entries.values())
    for example in {entry.example for entry in entries.values()}:
        if "@asm" in example and not RUNS_ASSEMBLY:
            continue
        result = Session(dialect.name, console=ScriptedConsole(["Ada"])).run(example)
        assert example
        assert result.ok, render(result.error)
