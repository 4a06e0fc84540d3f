"""Just below a limit works, above it is refused, and the next cell finds its variables intact."""

import subprocess
import sys
from unittest.mock import patch

import pytest

from boa_kernel import Session
from boa_kernel.parsing.matchers import TokenMatcher
from boa_kernel.text import spelling
from tests.support.cells import play
from tests.support.kernels import PATIENCE

KEPT = {
    "boa": ("int kept = 7;", "kept"),
    "boboscript": ("Int kept = 7;", "kept"),
    "directive": ("@var @int kept 7 @null", "$kept"),
    "bbb": ("kept = 7", "kept"),
}
REFUSED = "!! LimitError"

# Each has what comes first, what opens a level, the middle, what closes one, and the value.
# `test_limits.py` has Boa's.
NESTINGS = {
    "boboscript brackets": ("Int v = 1;", "(v + ", "0", ")", 500),
    "boboscript indexes": ("Int[1] a;", "a[", "0", "]", 0),
    "boboscript choices": ("", "true ? ", "1", " : 2", 1),
    "boboscript blocks": ("Int v;", "{ v++;", "print(v);", "}", 500),
    "boboscript bare ifs": ("", "if (true) ", "print(1);", "", 1),
    "boboscript loops": ("Int v;", "do { v++;", "print(v);", "} while (false);", 500),
    "directive formulas": ("", "(1 + ", "0", ")", 500),
    "directive arrays": ("@length ", "[", "0", "]", 1),
    "directive ifs": ("", "@if 1 {", "@print 1", "}", 1),
    "directive loops": ("", "@for i 4 5 {", "@print $i", "}", 4),
    "bbb brackets": ("", "(1 + ", "0", ")", 500),
    "bbb calls": ("", "abs(", "-3", ")", 3),
}
DEPTHS = {
    "boboscript": (
        "function d(Int n) -> Int { if (n == 1) return 1; return 1 + d(n - 1); };",
        "d({} * 1000 + {}) > 0 ? 1 : 0",
    ),
    "directive": (
        "@def d [@int] { @if ($0 == 1) { @return 1 } @return (0 + @d ($0 - 1)) } @null",
        "@d ({} * 1000 + {})",
    ),
    "bbb": (
        "10 a = a - 1\n20 if a >= 0 goto 50\n30 a = 999\n40 b = b - 1\n"
        "50 if a = 0 and b = 0 goto 70\n60 gosub 10\n70 return\nstore",
        "b = {}\na = {}\ngosub 10\n1",
    ),
}
# Each makes something of 6 elements, and prints 6.
SIZES = {
    "boboscript array": "Int[6] a; print(6);",
    "boboscript rows": "Int n = 2; Int[n][3] a; print(6);",
    "boboscript list": "Int[][] a = {{1, 2, 3}, {4, 5, 6}}; print(2 + a[1][0]);",
    "boboscript structs": "struct S { Int[2] a; }; S[3] s; print(6);",
    "boboscript string": 'String s = "abc"; s += s; print(length(s));',
    "directive array": "@print @length @array.new 6 0",
    "directive literal": "@print @length [1 2 3 4 5 6]",
    "directive joined arrays": "@print @length ([1 2 3] + [4 5 6])",
    "directive string": '@print @length ("abc" + "def")',
    "directive printed array": "@print @length @stringofnum [1 23]",
    "bbb string": 'a$ = "abc"\nprint len(a$ + a$)',
}
PRINTING = {
    "boboscript": 'for (Int i; i < 9; i++) print("éé"); 9',
    "directive": '@for i 0 9 { @print "éé" } 9',
    "bbb": 'for i = 0 to 8\nprint "éé"\nnext i\ni',
}
HOARDING = {
    "boa": (
        '[string] a; string s = "x"; int i; while (i < 20) do { s = s :: s; i = i + 1 }'
        'while (1) do { a(i) = s :: "y"; i = i + 1 }'
    ),
    "boboscript": (
        "class N { N next; Int[1000000] a; }; N all;"
        "while (true) { N n = new N(); n.next = all; all = n; }"
    ),
    "directive": "@var @any a [] @while { 1 } { @set a [$a @array.new 1000000 0] }",
    "bbb": 'a$ = "x"\nfor i = 1 to 24\na$ = a$ + a$\nnext i\n'
    + "\n".join(f'b{n}$ = a$ + "y"' for n in range(50)),
}


def play_keeping(name, *cells):
    """Plays the cells in the dialect that `name` starts with."""
    session = Session(dialect := name.split()[0])
    declaration, use = KEPT[dialect]
    *shown, kept = play(session, declaration, *cells, use)
    assert kept == "=> 7"
    return shown


@pytest.mark.parametrize("name", NESTINGS)
def test_nesting(name):
    first, opening, middle, closing, value = NESTINGS[name]
    cells = [first + opening * n + middle + closing * n for n in (500, 501, 20_000)]
    works, *refused = play_keeping(name, *cells)
    assert (works.removeprefix("=> "), refused) == (str(value), [REFUSED] * 2)


@pytest.mark.parametrize("dialect", KEPT)
def test_source_size(dialect):
    assert play_keeping(dialect, "1".ljust(5_000_000), "1".ljust(5_000_001)) == ["=> 1", REFUSED]


@pytest.mark.parametrize("dialect", DEPTHS)
def test_call_depth(dialect):
    definition, call = DEPTHS[dialect]
    cells = [call.format(*divmod(n, 1000)) for n in (100_000, 100_010, 50, 60)]
    shown = play_keeping(dialect, definition, *cells[:2], "%limit depth 50", *cells[2:])
    assert shown == ["=> 1", "!! RecursionError"] * 2


@pytest.mark.parametrize("name", SIZES)
def test_size(name):
    cells = ["%limit size 6", SIZES[name], "%limit size 5", SIZES[name]]
    assert play_keeping(name, *cells) == ["6", REFUSED]


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "[int] a; a(50000000) = 1;"),
        ("boboscript", "Int[50000001] a;"),
        ("directive", "@array.new 50000001 0"),
        ("directive", "@var @any a [] @for i 0 60 { @set a [$a $a] } @print $a"),
        ("bbb", '10 a$ = a$ + a$ + "x"\n20 goto 10'),
    ],
)
def test_usual_size(dialect, code):
    assert play_keeping(dialect, code) == [REFUSED]


@pytest.mark.parametrize("dialect", PRINTING)
def test_output(dialect):
    assert play_keeping(dialect, f"%limit output 10\n{PRINTING[dialect]}") == ["éé", "éé", "=> 9"]


@pytest.mark.parametrize("limit", ["depth", "size", "output"])
@pytest.mark.parametrize("dialect", KEPT)
def test_dialect_starts_under_the_lowest_limit(dialect, limit):
    session = Session(dialect)
    assert play(session, f"%limit {limit} 1\n2") == ["=> 2"]
    assert getattr(session.limits, limit) == 1


def test_array_nested_deeper_than_calls_can_be_printed():
    code = "%limit depth 5\n@var @any a [] @for i 0 5000 { @set a [$a] } @print $a"
    assert play_keeping("directive", code) == ["[" * 5001 + "]" * 5001]


def test_shared_parts_and_cycles_print_wherever_they_are_met():
    code = "@var @any c [1] @var @any a [0] @var @any b [$a $c] @array.set $a 0 $b"
    assert play_keeping("directive", f"{code} @print [$a $b $c]") == [
        "[[[<cycle to array> [1]]] [[<cycle to array>] [1]] [1]]"
    ]


def test_elseif_arms():
    arms = "".join(f"elseif (v == {n}) v = -{n};" for n in range(1, 10_001))
    assert play_keeping("boboscript", f"Int v = 10000; if (v == 0) {{}} {arms} v") == ["=> -10000"]


def test_names_are_not_searched_for_errors_that_go_unshown():
    with patch.object(spelling, "closest", wraps=spelling.closest) as search:
        errors = Session("boboscript").run("Int total;" + "totl;" * 300).errors
    assert search.call_count <= len(errors) < 300
    assert errors[0].hint == "Did you mean `total`?"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize("dialect", HOARDING)
def test_running_out_of_memory(dialect):
    script = """
import resource, sys
from boa_kernel import Session
resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))
session = Session(sys.argv[1])
for cell in sys.argv[2:]:
    result = session.run(cell)
    print(f"{result.error.kind}: {result.error.message}" if result.error else result.text)
"""
    declaration, use = KEPT[dialect]
    command = [sys.executable, "-c", script, dialect, declaration, HOARDING[dialect], use]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=True)
    _, error, kept = done.stdout.splitlines()
    assert error.startswith("LimitError")
    assert error.endswith("ran out of memory")
    assert kept == "7"


OPENINGS = {
    "boa": ["(", "a(", "[", "{", "-(", "int a = (", "if (1) then {", "function f() = {"],
    "boboscript": [
        *["(", "a(", "a[", "A[", "{", "A a = {", "a ? ", "new A(", "if (a) ", "if (a) a; else "],
        *["for (A[", "do ", "function f(A a = a[", "class A { A() {", "A[a] a; { A::a["],
    ],
    "directive": ["(", "[", "{", "@a (1 + {["],
    "bbb": ["(", "abs(", "-(1 + ", "not a = ("],
}


@pytest.mark.parametrize(("dialect", "opening"), [(d, o) for d in OPENINGS for o in OPENINGS[d]])
def test_parser_does_not_multiply_its_work(dialect, opening):
    """Unclosed levels make it try every alternative of each. Tokens tried stand in for time."""

    def tries(levels):
        match = TokenMatcher.match_core
        with patch.object(TokenMatcher, "match_core", autospec=True, side_effect=match) as counted:
            assert session.completeness(opening * levels + "`").status == "invalid"
        return counted.call_count

    session = Session(dialect)
    assert 0 < tries(12) <= 2.5 * tries(6)


def test_code_for_a_nested_list_grows_only_with_the_list():
    def instructions(n):
        code = f"%%show ir\nInt{'[1]' * n} a = {'{' * n}3{'}' * n};"
        return Session("boboscript").run(code).output.count("make.array")

    assert [instructions(10), instructions(20)] == [10, 20]


def test_deepest_nested_list():
    code = f"Int{'[1]' * 500} a = {'{' * 500}3{'}' * 500}; a{'[0]' * 500}"
    assert play_keeping("boboscript", code) == ["=> 3"]
