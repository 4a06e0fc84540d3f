"""Modules in C: their headers, their order, and a C program that calls them."""

import subprocess

from tests.support.c_programs import assert_agree, run
from tests.support.toolchain import c_compiler

STATS = """module STATS {
    Double mean(const Int[], Int), String greet(String), Point flip(Point), Point, Counter };
struct Point { Int x, y; };
class Counter { Int n = start; function add(Int k = 1) -> Int { n += k; return n; }; };
Int start = length("four") * 10;
function mean(const Int[] values, Int n) -> Double {
    Double sum;
    for (Int i = 0; i < n; i++) sum += values[i];
    return sum / n;
};
function greet(String name) -> String { return "Hello, " + name; };
function flip(Point p) -> Point { return {p.y, p.x}; };
"""
CALLER = r"""
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <math.h>

#include "stats.h"

int main(void)
{
    bs_start();
    int marks[] = {1, 2, 6};
    STATS_Point flipped = STATS_flip((STATS_Point){1, 2});
    STATS_Counter *counter = STATS_Counter_new();
    double mean = STATS_mean((Array){marks, 3}, 3);
    printf("%g %d %d\n", mean, flipped.x, STATS_Counter_add(counter, 2));
    puts(bs_to_c(STATS_greet(bs_string("Zoë")), NULL));
    STATS_mean((Array){marks, 3}, 4);
}
"""


def test_c_program_calls_a_module_through_its_header(builder):
    outcome = run(builder.build({"stats.bs": STATS}, {"caller.c": CALLER}))
    assert outcome.output == "3 2 42\nHello, Zoë\n"
    message = "index 3 is past the end of `values`, which has 3 elements"
    assert (outcome.status, outcome.error) == (1, ("IndexError", message, "stats.bs", 8))


def test_modules_start_in_order_and_keep_their_own_names(builder):
    main = """module MAIN {};
        Int count = say("main") + LISTS::count();
        class Tally : STATS::Counter {
            function add(Int k = 5) -> Int { return super.add(2 * k); };
        };
        class Cells {};
        function helper() -> Int { return 1; };
        function main() -> Int {
            Counter counter = new Tally();
            print(count, helper(), MATH::shown(), counter.add());
            print(hidden().inner.x, split("a b", "").size());
            print(MATH::cos(0), MATH::Mode::FAST, MATH::Mode(0));
            return 259;
        };"""
    math = """module MATH {
            Int shown(), Int say(String), Mode, Outer hidden(), Double cos(Double) };
        enum Mode {FAST};
        struct Outer { STATS::Point inner; };
        extern "m" function cos(Double x) -> Double;
        Int count = say("math");
        function helper() -> Int { return 2; };
        function shown() -> Int { return helper() + count; };
        function say(String s) -> Int { print(s); return 10; };
        function hidden() -> Outer { return {{7}}; };"""
    lists = """module LISTS { Int count() };
        Int n = say("lists");
        function listOf() -> Int { return n; };
        function count() -> Int { return listOf(); };"""
    program = {"main.bs": main, "lists.bs": lists, "math.bs": math, "stats.bs": STATS}
    outcome = assert_agree(builder, program)
    assert (outcome.output.split()[:3], outcome.status) == (["math", "lists", "main"], 3)


def test_modules_that_use_each_other(builder):
    main = """module MAIN { Inner, Int ping(Int), Int level() };
        struct Inner { Int n; };
        struct Outer { OTHER::Middle middle; };
        Int first = OTHER::peek(false);
        Int second = 2;
        function level() -> Int { return second; };
        function ping(Int n) -> Int { return n == 0 ? 0 : OTHER::pong(n - 1) + 1; };
        function main() -> Void {
            Outer o = {{{4}}};
            print(o.middle.inner.n, ping(40000), peek(true));
        };"""
    other = """module OTHER { Middle, Int pong(Int), Int peek(Bool) };
        struct Middle { MAIN::Inner inner; };
        function pong(Int n) -> Int { return ping(n); };
        function peek(Bool b) -> Int { return b ? level() : 0; };"""
    program = {"main.bs": main, "other.bs": other}
    assert assert_agree(builder, program).output == "4 40000 2\n"
    program["main.bs"] = main.replace("peek(false)", "peek(true)")
    assert assert_agree(builder, program).error[1] == "`MAIN::second` has no value yet"


def test_native_library_by_its_path(builder, tmp_path):
    (tmp_path / "twice.c").write_text("int twice(int n) { return 2 * n; }")
    command = [c_compiler(), "-shared", "-fPIC", "-o", "libtwice.so", "twice.c"]
    subprocess.run(command, cwd=tmp_path, check=True)
    code = f'extern "{tmp_path}/libtwice.so" function twice(Int n) -> Int; print(twice(21));'
    assert assert_agree(builder, code).output == "42\n"


def test_recursion_with_huge_frames_is_an_error_too(builder):
    code = """struct Big { Int[50000] a; };
        function f(Big b) -> Int { b.a[0]++; return f(b) + 1; };
        print(f({}));"""
    outcome = run(builder.build(code))
    assert (outcome.status, outcome.error[0], outcome.error[3]) == (1, "RecursionError", 2)
