"""Member arrays that a constructor sizes, and the lists and maps that are built on them."""

import random
from pathlib import Path

import pytest

from boa_kernel import Limits, Session
from boa_kernel.dialects.boboscript.link import standard_library
from tests.support.cells import play
from tests.support.programs import ScriptedConsole

ROW = "class Row { Int[] cells; Row(Int n) { %s }; function f() -> Void { %s }; }; "


def row(constructor="cells = new Int[n];", method=""):
    return ROW % (constructor, method)


@pytest.fixture
def bs():
    return Session("boboscript")


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        (row() + "Row r = new Row(2); r.cells[1] = 7; r", "=> Row {cells: {0, 7}}"),
        (row("self.cells = {n, 1};") + "new Row(5).cells", "=> {5, 1}"),
        (row("Int[n] a; cells = a; a[0] = 1;") + "new Row(1).cells", "=> {0}"),
        (row("") + "Int[] copy = new Row(1).cells; copy", "=> {}"),
        (row("") + "new Row(1).cells[0]", "!! IndexError"),
        (row() + "new Row(0)", "!! ValueError"),
        (row() + "new Row(2000000000)", "!! LimitError"),
        (row("cells = new Int[n]; cells = {1};") + "new Row(1)", "!! RuntimeError"),
        (row("cells = new Double[n];"), "!! TypeError"),
        (row("cells += new Int[n];"), "!! TypeError"),
        (row(method="cells = new Int[1];"), "!! TypeError"),
        (row() + "new Row(1).cells = new Int[1];", "!! TypeError"),
        (row("") + "class B : Row { B() { super(1); cells = {1}; }; };", "!! TypeError"),
        ("class C { const Int[] a; C() { a = {4}; }; }; new C().a[0]", "=> 4"),
        ("class C { const Int[] a; C() { a = {4}; }; }; new C().a[0] = 1;", "!! TypeError"),
        ("class C { Int[] a = {1}; C() { a = {4}; }; };", "!! TypeError"),
        ("class C { String[] a = new String[2]; }; new C().a", '=> {"", ""}'),
        ("class C { Int[][2] a; C() { a = new Int[1][2]; }; }; new C().a", "=> {{0, 0}}"),
        ("class C { Int[][2] a; C() { a = new Int[1][3]; }; }; new C()", "!! ValueError"),
        ("struct S { Int[] a; };", "!! TypeError"),
        ("struct P { Int x; }; P[] a = new P[2]; a[0].x = 1; a[1].x", "=> 0"),
        ("new Int[100000][100000]", "!! LimitError"),
        ("new Int[1.5]", "!! TypeError"),
        ("new Void[1]", "!! TypeError"),
    ],
)
def test_arrays_made_with_new(bs, code, shown):
    assert play(bs, code) == [shown]


@pytest.mark.parametrize(
    ("kind", "make"),
    [("Int", lambda n: n - 20), ("Double", lambda n: n / 4), ("String", lambda n: f"s{n}")],
)
def test_lists_and_maps_do_what_pythons_do(bs, kind, make):
    rng, items, entries, printed = random.Random(kind), [], {}, []
    code = [f"{kind}List list = new {kind}List(); {kind}Map map = new {kind}Map();"]
    for step in range(400):
        value, key = make(rng.randrange(40)), rng.choice("abé€") + str(rng.randrange(12))
        literal = repr(value).replace("'", '"')
        index, choice = rng.randrange(len(items) or 1), rng.random()
        if choice < 0.5 or not items:
            code.append(f'list.add({literal}); map.put("{key}", {literal});')
            items.append(value)
            entries[key] = value
        elif choice < 0.75:
            code.append(f'print(list.remove({index}), map.has("{key}")); map.remove("{key}");')
            printed.append(f"{items.pop(index)} {str(key in entries).lower()}")
            entries.pop(key, None)
        else:
            code.append(f'list.set({index}, {literal}); print(map.get("{key}", list.get(0)));')
            items[index] = value
            printed.append(str(entries.get(key, items[0])))
        if step % 90 == 3:
            code.append("list.sort();")
            items.sort()
    assert play(bs, "\n".join(code)) == printed
    assert bs.run("list").view.to_python() == items
    assert bs.run("map.keys()").view.to_python() == list(entries)
    assert list(bs.run("map").view.to_python().values()) == list(entries.values())
    assert play(bs, "print(list.size(), map.size());") == [f"{len(items)} {len(entries)}"]


def test_they_display_as_lists_and_maps(bs):
    bs.run('IntMap m = new IntMap(); m.put("a", 1); m.put("b", 2); class Stack : IntList {};')
    cells = [
        "m",
        "m.keys()",
        "new DoubleList()",
        "Stack s = new Stack(); s.add(1); s",
        "IntList n; n",
    ]
    shown = ['=> {"a": 1, "b": 2}', '=> ["a", "b"]', "=> []", "=> [1]", "=> null"]
    assert play(bs, *cells) == shown


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("list.get(1)", "index 1 is past the end of the list, which has 1 element"),
        ("list.set(-1, 0)", "index -1 is negative"),
        ("list.remove(3)", "index 3 is past the end of the list, which has 1 element"),
    ],
)
def test_an_error_is_at_the_users_call(bs, call, message):
    bs.run("IntList list = new IntList(); list.add(1);")
    error = bs.run(f"function f() -> Void {{ {call}; }}; f();").error
    assert (error.kind, error.message, error.span.text) == ("IndexError", message, call)
    assert [frame.function for frame in error.stack] == ["f", None]


def test_a_list_grows_right_up_to_the_size_limit():
    session = Session("boboscript", limits=Limits(size=11))
    code = "IntList list = new IntList(); while (true) list.add(0);"
    assert play(session, code, "list.size()") == ["!! LimitError", "=> 11"]


def test_joining_no_list(bs):
    cells = ['join(null, "")', 'StringList none; join(none, "")']
    assert play(bs, *cells) == ["!! RuntimeError"] * 2


def test_a_module_is_read_only_when_it_is_used(bs, monkeypatch):
    read, parse = [], standard_library.parse_or_explain

    def noting(code):
        read.append(code.source.name.split()[-1])
        return parse(code)

    monkeypatch.setattr(standard_library, "parse_or_explain", noting)
    standard_library._parsed.cache_clear()
    assert play(bs, 'upper("a")', "nothing") == ['=> "A"', "!! NameError"]
    assert [entry.name for entry in bs.complete("IntL")[1]] == ["IntList"]
    assert read == []
    play(bs, "LISTS::IntList a;", 'split("", "")')
    assert read == ["lists.bs"]


def test_completion_offers_only_the_public_methods(bs):
    names = [entry.name for entry in bs.complete("IntMap m; m.")[1]]
    assert sorted(names) == ["get", "has", "keys", "put", "remove", "size"]


def test_a_trace_steps_over_the_library(bs):
    result = bs.run('%%trace\nIntMap m = new IntMap();\nm.put("a", 1);\nm.keys().sort();')
    assert result.ok
    assert "capacity" not in str(result.displays)


def test_sharing_and_plotting_a_list(bs):
    bs.run("DoubleList d = new DoubleList(); d.add(1.5); d.add(2);")
    assert "image/png" in bs.run("%plot d").displays[0]
    assert play(bs, "%%boa\n%share d --from boboscript\nd") == ["=> [1.5, 2.0]"]


def test_wrapping_arithmetic_and_the_hint_that_names_it(bs):
    code = "print(wrapadd(2147483647, 1), wrapadd(-2147483647, -2), wrapmul(65537, 65537));"
    assert play(bs, code) == ["-2147483648 2147483647 131073"]
    assert "wrapmul" in bs.run("Int n = 65536; n * n").error.hint
    assert "wrapmul" not in bs.run("Int(3e10)").error.hint


@pytest.mark.parametrize("last", ['print(join(words(), "-"));', "P p; show(p);"])
def test_object_files_can_use_the_library(tmp_path, monkeypatch, last):
    monkeypatch.chdir(tmp_path)
    Path("w.bs").write_text(
        "module W { StringList words(), P }; struct P { Int x; }; function words() -> StringList"
        '{ IntMap m = new IntMap(); m.put("a", 1); m.put("b", 1); return m.keys(); };'
    )
    Path("m.bs").write_text(f"module MAIN {{}}; function main() -> Void {{ {last} }};")
    assert Session("boboscript").build_files("w.bs", "m.bs").ok
    console = ScriptedConsole()
    Session("boboscript", console=console).run_files("m.bobj", "w.bobj")
    assert console.lines == ["a-b" if "print" in last else "W::P {x: 0}"]


def test_show_knows_each_type():
    console, types = ScriptedConsole(), "enum E {A}; struct P { E e; }; class C { Float f; };"
    shows = "P[1] p; show(p); show(E::A); show(new C()); show(null); show(1 < 2);"
    Session("boboscript", console=console).run(types + shows)
    assert console.lines == ["{P {e: E::A}}", "E::A", "C {f: 0.0}", "null", "true"]
