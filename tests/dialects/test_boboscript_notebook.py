"""Boboscript between cells: redefinition, modules, and showing values."""

import gc

import pytest

from boa_kernel import Session
from boa_kernel.dialects.boboscript.syntax.parser import parse
from boa_kernel.runtime.aggregates import Record
from boa_kernel.text.source import Source
from tests.support.cells import play
from tests.support.programs import ScriptedConsole, programs

COUNTER = "class Counter {{ Int n; function get() -> Int {{ return n + {}; }}; {} }};"
SHAPES = [
    "class Shape { function area() -> Int { return 0; }; };",
    "Int side = 2;",
    "class Square : Shape { function area() -> Int { return Int(side * side); }; };",
    "Shape s = new Square();",
]
GEO = "module GEO {{ {} }}; Int calls; function area(Int n) -> {} {{ calls++; return {}; }};"
USE_FORWARD_REFERENCES = ("hoisted", "order_of_construction")


@pytest.fixture
def bs():
    return Session("boboscript")


@pytest.mark.parametrize(
    "program",
    [
        program
        for program in programs("boboscript")
        if program.is_valid and program.path.suffix == ".cell"
        if program.path.stem not in USE_FORWARD_REFERENCES
    ],
    ids=str,
)
def test_splitting_between_statements_changes_nothing(program):
    console = ScriptedConsole(program.answers)
    session = Session("boboscript", console=console)
    for statement in parse(Source("", program.text).whole()):
        # A final `;` is optional, and a block after it keeps an expression from being the value.
        assert session.run(statement.span.text + ";{}").ok
    assert console.lines == program.output


def test_instances_take_a_new_method_body(bs):
    cells = [COUNTER.format(0, ""), "Counter c = new Counter(); c.n = 5;", COUNTER.format(100, "")]
    assert [bs.run(cell).notices for cell in cells] == [[], [], []]
    assert play(bs, "c.get()", "Counter d = c; d == c") == ["=> 105", "=> true"]


def test_changed_class_makes_its_variables_stale_until_it_changes_back(bs):
    play(bs, COUNTER.format(0, ""), "Counter c = new Counter(); c.n = 5;")
    assert len(bs.run(COUNTER.format(0, "Int extra;")).notices) == 1
    assert "run Cell In[2] again" in bs.run("c.n").error.message
    assert play(bs, "new Counter().extra", COUNTER.format(1, ""), "c.get()") == ["=> 0", "=> 6"]


def test_change_reaches_through_types_that_look_the_same(bs):
    outer = "struct Outer { Inner inner; };"
    cells = ["struct Inner { Int a; };", outer, "Outer o;", "struct Inner { Int a, b; };"]
    shown = play(bs, *cells, "o", outer, "o", "Outer o; o")
    assert shown == ["!! TypeError", "!! TypeError", "=> Outer {inner: Inner {a: 0, b: 0}}"]


def test_changed_enum(bs):
    cells = ["enum E {A, B};", "E e = E::B; function f() -> Int { return E::B; };", "enum E {B};"]
    assert play(bs, *cells, "e", "f()") == ["!! TypeError"] * 2


def test_types_built_on_a_constant_follow_its_value(bs):
    struct = "struct S { Int[N] a; }; enum E {A = N}; enum F {B = E::A};"
    play(bs, "const Int N = 1;", struct)
    assert bs.run("const Int N = 1;").notices == []
    assert len(bs.run("const Int N = 2;").notices) == 1
    assert play(bs, "S s;", "F::B") == ["!! TypeError"] * 2
    assert play(bs, struct, "S s; s", "Int(F::B)") == ["=> S {a: {0, 0}}", "=> 2"]


def test_constant_is_known_only_below_its_declaration(bs):
    cell = "Int[N] a; const Int N = 3; a"
    assert play(bs, cell, "const Int N = 1;", cell) == ["!! NameError", "=> {0}"]


def test_module_run_again_starts_without_its_variables(bs):
    early = "module M {}; Int d = get(); Int c = 2; function get() -> Int { return c; };"
    assert play(bs, "module M {}; Int c = 7;", early) == ["!! NameError"]


def test_object_of_a_class_inside_a_stale_function(bs):
    maker = (
        "function make() -> Shape { class L : Shape { function area() -> Int { return side; }; };"
    )
    play(bs, *SHAPES[:2], maker + "return new L(); };", "Shape s = make();", "String side;")
    assert "run Cell In[3] again" in bs.run("s.area()").error.message


def test_virtual_call_never_reaches_stale_code(bs):
    play(bs, *SHAPES)
    assert play(bs, "s.area()", "Double side = 3; s.area()") == ["=> 4", "!! TypeError"]
    assert "run Cell In[3] again" in bs.run("s.area()").error.message
    assert play(bs, SHAPES[2], "s.area()") == ["=> 9"]


def test_object_of_a_replaced_subclass_refuses_even_inherited_methods(bs):
    play(bs, SHAPES[0], "class Plain : Shape {};", "Shape s = new Plain();")
    shown = play(
        bs, "class Plain : Shape { Int n; };", "s.area()", "Plain(s)", "new Shape().area()"
    )
    assert shown == ["!! TypeError", "!! TypeError", "=> 0"]


def test_earlier_callers_see_a_new_default_and_a_new_constant(bs):
    define = "const Int N = {0}; function f(Int n = {0}) -> Int {{ return n; }};"
    caller = "function g() -> Int { Int[N] a; a[N - 1] = f(); return a[N - 1]; };"
    assert play(bs, define.format(1), caller, define.format(4), "g()") == ["=> 4"]


def test_local_constant_ties_a_function_to_a_global_only_through_a_type(bs):
    start = "function {}() -> Int {{ const Int M = N + 1; "
    loose = start.format("loose") + "Int[M] a; return a[M - 1] + M; };"
    tied = start.format("tied") + "enum E {A = M}; return E::A; };"
    cells = ["const Int N = 1;", loose, tied, "tied()", "const Int N = 5;", "loose()", "tied()"]
    assert play(bs, *cells, tied, "tied()") == ["=> 2", "=> 6", "!! TypeError", "=> 6"]


def test_function_may_use_a_variable_that_its_cell_retypes_further_down(bs):
    cell = 'function f(Bool b) -> String { return b ? x : "-"; }; print(f(false)); String x = "s";'
    assert play(bs, "Int x;", cell, "f(true)") == ["-", '=> "s"']


def test_failed_declaration_leaves_the_function_that_needed_it_stale(bs):
    cell = "function f() -> String { return x; }; String x = String(1 / 0);"
    assert play(bs, "Int x = 1;", cell, "x", "f()") == [
        "!! ZeroDivisionError",
        "=> 1",
        "!! TypeError",
    ]


@pytest.mark.parametrize(
    "write",
    [
        "n = 1",
        "print(n = 1)",
        "n = n + 1",
        "n += 1",
        "n++",
        's = "a"',
        "c = null",
        "c.n = 1",
        "p = {1}",
        "p.n = 1",
        "a[0] = 1",
    ],
)
def test_global_cannot_be_written_until_its_declaration_has_run(bs, write):
    types = "struct P { Int n; }; class C { Int n; };"
    variables = "Int n; String s; C c = new C(); P p; Int[1] a;"
    cell = f"function f() -> Int {{ {write}; return 0; }}; Int first = f(); {variables}"
    assert play(bs, types, cell, "f();", f"module M {{}}; {types} {cell}") == ["!! NameError"] * 3
    assert play(bs, variables, "f()")[-1] == "=> 0"


def test_definitions_survive_a_run_time_error_but_not_a_static_one(bs):
    define = "function f() -> Int { return 1; };"
    shown = play(bs, f"{define} 1 + true;", "f()", f"1 / 0; Int n; {define}", "f()", "n")
    assert shown == ["!! TypeError", "!! NameError", "!! ZeroDivisionError", "=> 1", "!! NameError"]


def test_replacing_a_module(bs):
    play(bs, GEO.format("Int area(Int)", "Int", "n"), "function f() -> Double { return area(3); };")
    assert play(bs, GEO.format("Int area(Int)", "Int", "n * n"), "f()") == ["=> 9.0"]
    assert play(bs, GEO.format("Float area(Int)", "Float", "n"), "f()") == ["!! TypeError"]
    assert play(bs, GEO.format("", "Int", "n"), "f()", "area(1)") == [
        "!! TypeError",
        "!! NameError",
    ]
    assert play(bs, "module GEO {};", "f()", "GEO::calls") == ["!! TypeError", "!! NameError"]
    assert play(bs, GEO.format("Int area(Int)", "Int", "-n"), "f()") == ["=> -3.0"]


def test_modules_and_the_notebook_keep_their_names_apart(bs):
    cells = [
        "Int calls = 7; Int mine;",
        GEO.format("Int area(Int)", "Int", "calls"),
        "area(0) + calls",
    ]
    assert play(bs, *cells, "module M {}; Int n = mine;") == ["=> 8", "!! NameError"]


def test_main_runs_each_time_and_never_on_stale_code(bs):
    main = "module MAIN {}; function main() -> Int { print(LIB::f()); return 3; };"
    lib = "module LIB { Int f() }; function f() -> Int { return area(2); };"
    play(bs, GEO.format("Int area(Int)", "Int", "n"), lib)
    assert play(bs, main, main, "module GEO {};", main) == ["2", "2", "!! TypeError"]


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("'\\n'", "'\\n'"),
        ("Float(0.1)", "0.1"),
        ("1 < 2;", "true"),
        ("null", "null"),
        ("enum E {A}; E::A", "E::A"),
        ('String[2][1] a = {{"x"}}; a', '{{"x"}, {""}}'),
        ("struct P { Char c; Double[1] v; }; P p = {'a'}; p", "P {c: 'a', v: {0.0}}"),
        ("class A { private Int n; }; class B : A { A a; }; A v = new B(); v", "B {n: 0, a: null}"),
        ("class N { N next; }; N n = new N(); n.next = n; n", "N {next: <cycle to N>}"),
        ("Int n; n++", None),
        ("Int n; n += 1", None),
        ("function f() -> Void {}; f()", None),
    ],
)
def test_value_of_a_cell(bs, cell, shown):
    result = bs.run(cell)
    assert (result.errors, result.text) == ((), shown)


def test_long_and_tangled_values_stay_short(bs):
    bs.run("class N { N a, b; N(N next) { a = next; b = next; }; };")
    result = bs.run("N list; for (Int i = 0; i < 200000; i++) list = new N(list); list")
    assert result.text.startswith("N {a: N {a: ")
    assert len(result.text) < 50_000
    assert result.value["a"] is not None
    assert len(bs.run("Int[2000][2000] grid; grid").text) < 50_000


def test_unreachable_cycles_are_freed(bs):
    bs.run("class Freed { Freed next; }; Freed kept = new Freed();")
    bs.run("for (Int i = 0; i < 100; i++) { Freed f = new Freed(); f.next = f; }")
    gc.collect()
    records = [each for each in gc.get_objects() if issubclass(type(each), Record)]
    assert sum(each.key.startswith("Freed ") for each in records) == 1


def test_long_elseif_chain(bs):
    arms = " else".join(f"if (n == {i}) {{ return {i * 2}; }}" for i in range(10_000))
    bs.run(f"function f(Int n) -> Int {{ {arms} else {{ n = -1; }} return n; }};")
    assert play(bs, "f(0)", "f(16)", "f(9999)", "f(10000)") == [
        "=> 0",
        "=> 32",
        "=> 19998",
        "=> -1",
    ]


@pytest.mark.parametrize(
    "nest",
    [
        lambda n: "Int v;" + "if (v >= 0) " * n + f"v = {n}; v",
        lambda n: "Int v;" + "if (v < 0) {} elseif (v < -1) {} else { v++;" * n + "}" * n + "v",
        lambda n: "Int v;" + "do { v++;" * n + "continue;" + "} while (false);" * n + "v",
        lambda n: "Int v;" + "for (Int i; ; i++) { v++;" * n + "break; }" * n + "v",
        lambda n: "Int v;" + "true ? " * n + str(n) + " : v++" * n,
        lambda n: f"Int[1] a; {n} + " + "a[" * n + "0" + "]" * n,
    ],
    ids=["bare ifs", "elseifs", "dos", "fors", "choices", "indexes"],
)
def test_nesting(bs, nest):
    assert play(bs, nest(500), nest(501)) == ["=> 500", "!! LimitError"]
