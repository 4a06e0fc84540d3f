"""Only the time differs. The oracle is the Python back end, as it runs without llvmlite."""

import re

import pytest

from boa_kernel import Limits, Session
from tests.support.engines import engine, needs_native, ran_natively, transcript

pytestmark = needs_native

COUNT = "int i = 0; while (i < 9) do { %s i = i + 1; };"
FOR = "for (Int i = 0; i < 9; i++) { %s }"
SHAPES = """class A { function f() -> Int { return 1; }; };
class B : A { function f() -> Int { return 2; }; };
function total(A a) -> Int { Int sum; for (Int i = 0; i < 9; i++) sum += a.f(); return sum; };"""

NOTEBOOKS = {
    "a redeclared callee": (
        "boa",
        "function g() = { return(1); }; function f() = { int s = 0; "
        + COUNT % "s = s + g();"
        + " return(s); }; f()",
        "function g() = { return(2); };",
        "f()",
        'function g() = { return("two"); };',
        "f()",
    ),
    "what an error leaves": (
        "boa",
        "[int] a; string s; float x = 1.0; function f(int n) = { x = x * 2.5; return(9 % n); };",
        COUNT % 'a(i) = i; s = s :: "ab"; f(6 - i);',
        "a(20) = 1; s = s :: s; a",
    ),
    "lists stay values": (
        "boa",
        "[int] a = [1, 2]; [int] b; [int] c; a(0) = 5;",
        COUNT % "b = a; a(i) = i + 10; c = a;",
        "a(0) = 99; c(1) = 98; b",
        "function put([int] x, int i) = { x(i) = i; return(x); };",
        "function f() = { [int] x; [int] y; " + COUNT % "y = x; x = put(x, i);" + " return(y); };",
        COUNT % "c = put(a, i); b = f();",
    ),
    "a list of strings that its callee changes": (
        "boa",
        'function f(string s, [string] x) = { x(0) = s :: "!"; print(s); return(x); };',
        'function g() = { [string] x = ["a" :: stringofint(1)]; '
        + COUNT % "x = f(x(0), x);"
        + " return(x); }; g()",
    ),
    "appending a string to itself": (
        "boboscript",
        'String s = "é" + String(1); String t;',
        'function f() -> String { s = "new"; return "x"; };',
        FOR % 's += s; t = s; s = substring(s, 1, 4) + "z"; if (i == 7) s = s + f();',
    ),
    "a busy closure": (
        "boboscript",
        """function outer(Int n) -> String {
            Int calls; String log; Int[3] seen;
            function note(Int k) -> Void { calls++; seen[k % 3] += k; log += String(k); };
            function down(Int k, Int step = 1) -> Int {
                if (k <= 0) return 100 / n;
                note(k);
                return down(k - step) + 1;
            };
            print(down(9), calls); print(down(9, 2), calls, seen[0]);
            return log;
        };""",
        "outer(1)",
        "outer(0)",
    ),
    "a closure with a list": (
        "boa",
        """function outer() = {
            [int] a = [0]; [int] kept;
            function fill(int n) = { a(n) = n; if (n == 5) then { kept = a; } else {};
                if (n < 9) then { fill(n + 1); } else {}; return(0); };
            fill(0); a(1) = 77; print(kept(1)); return(a);
        }; outer()""",
    ),
    "a closure that shares or replaces its outer function's list": (
        "boa",
        "function sum([int] x) = { x(9) = 0; return(x(2) + x(3)); };",
        "function outer(int shares) = { [int] a; [int] kept; a(5) = 1; function direct() = { "
        + COUNT % "if (i < 8) then {} else { if (shares) then { kept = a; } else { a = [1]; }; };"
        + """ return(0); };
            function last() = { if (shares) then { kept = a; } else { a = [1]; }; return(0); };
            function indirect() = { """
        + COUNT % "if (i == 8) then { last(); } else {};"
        + """ return(0); };
            direct(); a(3) = 77; print(sum(kept));
            indirect(); a(2) = 88; print(sum(kept));
            return(a);
        };""",
        "outer(1)",
        "outer(0)",
    ),
    "a new subclass, and new methods": (
        "boboscript",
        SHAPES,
        "A b = new B(); print(total(new A()), total(b));",
        "class C : B { function f() -> Int { return 3; }; }; print(total(new C()), total(b));",
        "class B : A { function f() -> Int { return 4; }; };",
        "total(b)",
        "class B : A { Int extra; function f() -> Int { return 5; }; };",
        "total(b)",
        "total(null)",
    ),
    "a borrowed object that a call frees": (
        "boboscript",
        "class N { Int[2] v; String s; }; N n = new N();",
        'function renew() -> Int { n = new N(); n.s = "s" + String(n.v[0]); return 1; };',
        "function keep(String s, Int k) -> String { renew(); return s + String(k); };",
        FOR % "n.v[renew()] = 5; n.v[0] += renew(); print(n.v[0], keep(n.s, renew()));",
        FOR % 'print(n.s + keep("", 0));',
    ),
    "structs inside structs and arrays": (
        "boboscript",
        "struct P { Double x; Bool on; Char c; }; struct Q { P p; P r; };",
        "struct R { Q[2] q; Int n; };",
        "function moved(Q q) -> Q { q.p.x += 1; q.r.on = !q.r.on; q.r.c++; return q; };",
        "R[2] r; R last;",
        FOR % "r[i % 2].q[1] = moved(r[0].q[1]); r[1].n += i; last = r[1]; r[0] = r[0];",
    ),
    "an array of very many dimensions": (
        "boboscript",
        f"Int{'[1]' * 70} a; Int{'[1]' * 70} b;",
        FOR % f"a{'[0]' * 70} += i; print(a{'[0]' * 70}, b{'[0]' * 70});",
    ),
    "a global that is not yet declared": (
        "boboscript",
        "function f(Int n) -> Int { return n < 7 ? n : late; };\n"
        + FOR % "print(f(i));"
        + "\nInt late = 3;",
        "Int late = 4;",
        "f(8) + f(8) + f(8) + f(8)",
    ),
    "random numbers": (
        "boboscript",
        "seed(7); Double x; Int n;",
        "for (Int i = 0; i < 900; i++) { x += random(); n += randint(-3, i) + randint(1, 1); }",
        "print(random(), randint(0, 2147483647), randint(-2147483647, 2147483647));",
        "randint(2, 1)",
    ),
    "Boa's random numbers": (
        "boa",
        "seed(1); float x; int i; while (i < 700) do { x = x + random(); i = i + 1; }; random()",
    ),
    "BBB's random numbers": (
        "bbb",
        "10 randomize 5\n20 for i = 1 to 400 : let n = n + rnd(i mod 50 + 1) : next i\n"
        "30 print rnd(0)",
    ),
    "BBB across segments": (
        "bbb",
        "100 let t = t + a(i) : let s$ = s$ + chr$(65 + i)\n"
        "110 print 100 / (n - t)\n120 return\nstore",
        "10 dim a(9) : let n = 99\n20 for i = 0 to 9 : let a(i) = i : gosub 100 : next i\n30 end",
        "run",
        "10 dim a(9) : let n = 28\nstore",
        "run",
    ),
    "tracing between native runs": (
        "boa",
        "[int] a; function f(int n) = { " + COUNT % "a(i) = n + i;" + " return(a(8)); }; f(1)",
        "%%trace\nf(2)",
        "f(3)",
    ),
    "numbers as enums": (
        "boboscript",
        "enum E { A, B, C = 1, D, F = -4 };",
        FOR % "print(E(i));",
    ),
    "the size limit": (
        "boboscript",
        "%limit size 40\nString s;",
        FOR % 's = s + "abc" + "de";',
        FOR % "Int[i * 7 + 1] a;",
        FOR % "Int[i + 1][7] a;",
        FOR % "Int[5 - i] a;",
    ),
    "a list at the size limit": ("boa", "%limit size 6\n[float] a;", COUNT % "a(i) = 0.1;"),
}
ERRORS = {
    "a redeclared callee": "TypeError",
    "what an error leaves": "ZeroDivisionError",
    "a busy closure": "ZeroDivisionError",
    "a new subclass, and new methods": "TypeError RuntimeError",
    "a global that is not yet declared": "NameError",
    "random numbers": "ValueError",
    "numbers as enums": "ValueError",
    "BBB's random numbers": "Error",
    "BBB across segments": "Error",
    "the size limit": "LimitError LimitError LimitError ValueError",
    "a list at the size limit": "LimitError",
}


@pytest.mark.parametrize("name", ["native", "midway"])
@pytest.mark.parametrize("notebook", NOTEBOOKS)
def test_notebook(notebook, name):
    dialect, *cells = NOTEBOOKS[notebook]
    expected = transcript("plain", dialect, cells, warnings=False)
    problems = "\n".join(problem for (_, _, each, _), _ in expected for problem in each)
    assert re.findall(r"(?m)^\w*Error", problems) == ERRORS.get(notebook, "").split(), problems
    assert transcript(name, dialect, cells, warnings=False) == expected


@pytest.mark.parametrize("name", ["native", "midway"])
@pytest.mark.parametrize("depth", [1, 30, 1000])
@pytest.mark.parametrize("work", ["", "n = n + 1;", "print(k);"])
def test_runaway_recursion_stops_at_the_same_call(work, depth, name):
    cells = [f"int n; function f(int k) = {{ {work} return(f(k + 1) + 1); }};", "f(0)"]
    options = {"limits": Limits(depth=depth), "warnings": False}
    assert transcript(name, "boa", cells, **options) == transcript("plain", "boa", cells, **options)


def test_deepest_recursion():
    session = Session("boboscript", engine="native", limits=Limits(depth=5_000_000))
    session.run(
        """function outer(Int n) -> Int {
            Int seen;
            function down(Int k) -> Int { seen++; return k == 0 ? 0 : 1 + down(k - 1); };
            return down(n) + seen;
        };"""
    )
    assert session.run("outer(4999990)").value == 2 * 4_999_990 + 1
    assert "`down`" in ran_natively(session)


def test_long_chain_is_freed_in_native_code():
    session = Session("boboscript", engine="native")
    code = """class N { N next; };
    N head;
    for (Int i = 0; i < 500000; i++) { N n = new N(); n.next = head; head = n; }
    head = null;"""
    assert session.run(code).ok


def test_saved_code_and_native_code_call_each_other(tmp_path):
    """Saved code has no IR, so it stays in Python, between two native calls."""
    library = tmp_path / "twice.bs"
    library.write_text(
        """module TWICE { Job, Int twice(Job, Int) };
        class Job { function run(Int n) -> Int { return 0; }; };
        function twice(Job job, Int n = 1) -> Int { if (n < 9) return job.run(n) + job.run(n); };"""
    )
    assert Session("boboscript").build_files(library).ok
    (tmp_path / "main.bs").write_text("module MAIN {}; function main() -> Void {};")
    cells = [
        f"%engine python\n%run {library.with_suffix('.bobj')} {tmp_path / 'main.bs'}",
        """%engine native
        Int count; String log;
        class Mine : TWICE::Job {
            function run(Int n) -> Int { log += String(count); return count += 100 / n; };
        };
        Mine job = new Mine();""",
        FOR % "count++; print(TWICE::twice(job), count);",
        FOR % "count++; print(TWICE::twice(job, i + 3));",
        "print(TWICE::twice(job, 0));",
        """class Deep : TWICE::Job {
            function run(Int n) -> Int { return count++ < 30000 ? TWICE::twice(self) : 1 / n; };
        };
        count = 0; print(TWICE::twice(new Deep()));""",
    ]
    expected = transcript(
        "plain", "boboscript", [each.replace("%engine native", "") for each in cells]
    )
    assert expected[2][0][0].startswith("302 201\n704 402\n"), expected
    assert expected[-1][0][0] == "30002\n", expected[-1]
    assert transcript("native", "boboscript", cells) == expected


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", COUNT % "print(i);"),
        ("boboscript", FOR % "for (Int j = 0; j < 9; j++) print(i, j);"),
        ("bbb", "10 for i = 1 to 9 : gosub 50 : next i : end\n50 print i : return"),
    ],
)
def test_midway_really_switches(dialect, code):
    with engine("midway") as name:
        session = Session(dialect, engine=name)
        assert session.run(code).ok
    assert ran_natively(session)
