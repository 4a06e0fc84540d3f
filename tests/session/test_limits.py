import sys
import tracemalloc

import pytest

from boa_kernel.runtime.limits import Limits
from boa_kernel.session.output import CellOutput
from boa_kernel.session.result import Result
from boa_kernel.text.diagnostics import Kind, diagnostic
from tests.support.cells import play

DEPTH = "function depth(int n) = { if (n == 1) then { print(0.1); return(1); } else {}\n"
DEPTH += "return(1 + depth(n - 1)); };"

NESTINGS = {
    "brackets": lambda n: "int v = 1;" + "(v + " * n + "0" + ")" * n,
    "calls": lambda n: "function f(int v) = { return(v + 1); };" + "f(" * n + "0" + ")" * n,
    "short circuits": lambda n: (
        "[int] a;" + "((a(0) = 1) and " * (n - 2) + f"1{')' * (n - 2)} * {n}"
    ),
    "blocks": lambda n: "int v;" + "{ v = v + 1;" * n + "}" * n + "v",
    "ifs": lambda n: "int v;" + "if (1) then { v = v + 1;" * n + "} else {}" * n + "v",
    "elses": lambda n: "int v;" + "if (0) then {} else { v = v + 1;" * n + "}" * n + "v",
    "loops": lambda n: "int v; int i;" + "while (!i) do { v = v + 1;" * n + "i = 1" + "}" * n + "v",
    "functions": lambda n: (
        "function f() = {" * n + "return(1); };" + "return(f() + 1); };" * (n - 1) + "f()"
    ),
}


@pytest.mark.parametrize("nest", NESTINGS.values(), ids=NESTINGS)
def test_nesting(boa, nest):
    assert play(boa, nest(500), nest(501), nest(20_000)) == ["=> 500", *["!! LimitError"] * 2]


def test_unclosed_brackets_are_refused_without_running_out_of_stack(boa):
    assert play(boa, "(" * 100_000, "{" * 100_000) == ["!! LimitError"] * 2


def test_deep_loops_keep_their_meaning(boa):
    """Twenty-five loops, of which every fifth runs twice, under branches and with a return."""
    body = "n = n + 1; if (n == 30) then { return(-n); } else {}"
    for level in range(25):
        rounds = 2 if level % 5 == 0 else 1
        loop = f"int i; while (i < {rounds}) do {{ i = i + 1; {{ {body} }} }}"
        body = f"if (n < 0) then {{ n = 1000; }} else {{ {loop} }}"
    boa.run(f"function count(int n) = {{ {body} return(n); }};")
    assert play(boa, "count(100)", "count(0)") == ["=> 132", "=> -30"]


def test_order_holds_when_a_deep_operand_is_moved_out(boa):
    deep = "(n = n + 1) + (" * 100 + "0" + ")" * 100
    assert boa.run(f"int n = 1; n * 100000 + ({deep})").value == 100_000 + sum(range(2, 102))


def test_source_size(boa):
    assert play(boa, " " * 4_999_999 + "1", " " * 5_000_000 + "1") == ["=> 1", "!! LimitError"]


@pytest.mark.parametrize("limit", [1, 50, 100_000])
def test_call_depth(boa, limit):
    before = sys.getrecursionlimit()
    boa.run(f"%limit depth {limit}\n{DEPTH}")
    assert play(boa, f"depth({limit})") == ["0.1", f"=> {limit}"]
    assert play(boa, f"depth({limit + 10})", "depth(1)") == ["!! RecursionError", "0.1", "=> 1"]
    assert sys.getrecursionlimit() == before


def test_size(boa):
    boa.run('%limit size 4\n[int] a; string s = "ab";')
    cells = ["a(3) = 1;", "a(4) = 1;", "a", "s = s :: s;", 's :: "c"', "s", "[1, 2, 3, 4, 5]"]
    refused = "!! LimitError"
    assert play(boa, *cells) == [refused, "=> [0, 0, 0, 1]", refused, '=> "abab"', refused]


def test_output_is_capped_in_bytes_and_the_program_goes_on(boa):
    result = boa.run('%limit output 10\nint i; while (i < 9) do { print("éé"); i = i + 1; } i')
    assert (result.output, result.value) == ("éé\néé\n", 9)
    assert ["10 bytes" in notice.message for notice in result.notices] == [True]
    assert boa.run("print(1);").output == "1\n"


def test_warnings_of_many_kinds_are_capped():
    output, result = CellOutput(None, Limits()), Result()
    for length in range(100):
        output.report(diagnostic(Kind.WARNING, "o" * length))
    output.finish(result)
    assert [each.kind for each in result.notices] == ["Warning"] * 20 + ["Notice"]


def test_arrays_are_not_copied_where_nobody_could_tell(boa):
    """A copy of this array would take 8 MB."""
    boa.run("""
        [int] a; a(999999) = 1;
        function search([int] items, int low, int high) = {
            if (low == high) then { return(low); } else {};
            int middle = (low + high) % 2;
            if (items(middle)) then { return(search(items, low, middle)); } else {};
            return(search(items, middle + 1, high));
        };
        function bump([int] items) = { items(0) = items(0) + 1; return(items); };
        function bump_twice([int] items) = { items = bump(items); return(bump(items)); };
        function same([int] items) = { return(items); };
    """)
    tracemalloc.start()
    result = boa.run("a(0) = search(a, 0, 999999); a = same(a); a(1) = 5; a(0)")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.value == 999_999
    assert peak < 1_000_000

    tracemalloc.start()
    result = boa.run("[int] b = bump_twice(a); b(0) - a(0)")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.value == 2
    assert peak < 9_000_000
