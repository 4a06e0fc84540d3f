"""Directive Boa between cells, and its modules."""

import os
from pathlib import Path

import pytest

from boa_kernel import Session
from boa_kernel.dialects.directive.runtime.modules import LIBRARY_MODULES
from boa_kernel.dialects.registry import DIALECTS
from tests.support.cells import play


@pytest.fixture
def directive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Session("directive")


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ('1 "a\\n"', '"a\\n"'),
        ("@false", "false"),
        ("@var @int n 1 &n", "&n"),
        ("[@def f [] {}]", "[f]"),
        ("@null", None),
        ("@def f [] {}", None),
        ("@var @int n 1", None),
        ("@var @int n 1 @set n 2", None),
        ("@import oop", None),
        ("@expand oop", None),
        ("@export []", None),
        ("@symbol.new s 1", None),
        ("5 @label end", None),
        ("", None),
    ],
)
def test_value_of_a_cell(directive, cell, shown):
    result = directive.run(cell)
    assert (result.errors, result.text) == ((), shown)


def test_long_value_is_cut_short_but_prints_whole(directive):
    result = directive.run("@var @any a @array.new 5000 1 @print $a $a")
    assert (len(result.output), "4,000 more" in result.text) == (10_002, True)
    assert result.value == [1] * 5000


def test_later_cell_redeclares_and_earlier_code_follows(directive):
    first = "@var @int x 1 @var @any p &x @symbol.new s 1 @def f [] { [$x @symbol.use s] }"
    second = '@var @string x "new" @symbol.new s 2 [@f @pointer.read $p]'
    assert play(directive, first, second) == ['=> [["new" 2] "new"]']


def test_failure_keeps_the_effects_so_far_and_the_old_bindings(directive):
    play(directive, "@var @int x 1 @symbol.new s 1")
    cells = ["@var @int y 2 @var @int x a @symbol.new s 2", "@set x 9 (", "[$x $y @symbol.use s]"]
    assert play(directive, *cells) == ["!! TypeError", "!! SyntaxError", "=> [1 2 1]"]


def test_depth_is_counted_in_the_users_calls(directive):
    directive.run("%limit depth 50\n@def f [@int] { @var @any b { @f ($0 - 1) } @if $0 $b }")
    assert play(directive, "@f 49", "@f 50") == ["!! RecursionError"]


def test_deepest_recursion_through_the_library(directive):
    directive.run("@def f [@int] { @var @any b { @return (1 + @f ($0 - 1)) } @if $0 $b @return 0 }")
    assert play(directive, "@f 99999") == ["=> 99999"]


@pytest.mark.parametrize(
    "nest",
    [
        lambda n: "(1 + " * n + "0" + ")" * n,
        lambda n: "@var @int v 0 " + "@if 1 { @set v ($v + 1) " * n + "}" * n + " $v",
        lambda n: "@var @int v 0 " + "@for i 0 1 { @set v ($v + 1) " * n + "}" * n + " $v",
    ],
    ids=["brackets", "ifs", "loops"],
)
def test_nesting(directive, nest):
    assert play(directive, nest(500), nest(501)) == ["=> 500", "!! LimitError"]


def test_replacing_a_module_reaches_those_who_imported_it(directive):
    old = "%%module m\n@def a [] { 1 } @def b [] { 1 } @def c [] { 1 } @export [a b c]"
    user = "%%module user\n@import m @def get [] { @return @m.a } @export get"
    play(directive, old, user, "@expand m @import user @def c [] { mine }")
    new = "%%module m\n@def a [] { 2 } @def c [] { 2 } @export [a c]"
    assert play(directive, new, "[@a @m.a @user.get @defined b @c]") == ["=> [2 2 2 false mine]"]
    assert play(directive, "%%module m\n@export a", "@a") == ["!! NameError", "=> 2"]


def test_a_module_cell_does_not_replace_what_the_library_itself_uses(directive):
    cells = ["%%module control\n@def for [] {} @export for", "@map [1 2] { ($0 * 2) }"]
    assert play(directive, *cells) == ["=> [2 4]"]


def test_module_cell_works_from_another_dialect():
    cells = ["%%module m\n@def a [] { 1 } @export a", "%%directive\n@import m @m.a", "7 % 2"]
    assert play(Session("boa"), *cells) == ["=> 1", "=> 3"]


@pytest.mark.parametrize("line", ["%%module", "%%module a b", "%%module ../up"])
def test_module_needs_one_name(directive, line):
    assert play(directive, line) == ["!! UsageError"]


def test_search_order(directive, monkeypatch):
    for folder, names in (("app", "a"), ("one", "a b"), ("two", "a b c math")):
        for name in names.split():
            write(f"{folder}/{name}.boa", f"@print [{name} {folder}]")
    write("app/main.boa", "@import a @import b @import c @import math @import a")
    monkeypatch.setenv("BOA_PATH", os.pathsep.join(["one", "two"]))
    lines = directive.run_files("app/main.boa").output.splitlines()
    assert lines == ["[a app]", "[b one]", "[c two]", "[math two]"]


def test_expanding_a_module_shortens_its_submodules(directive):
    write("geo.boa", "")
    write("geo/flat.boa", "@import helper @def area [] { @return @helper.n } @export area")
    write("geo/helper.boa", "@def n [] { 4 } @export n")
    assert play(directive, "@import geo.flat @expand geo @flat.area") == ["=> 4"]


def test_module_sees_symbols_but_not_the_importers_names_or_labels(directive):
    write("early.boa", "@print @symbol.use later")
    write("nosy.boa", "$mine")
    write("jumper.boa", "@goto end")
    cells = [
        "@import early @symbol.new later 5",
        "@var @int mine 1 @import nosy",
        "@import jumper @label end",
    ]
    assert play(directive, *cells) == ["5", "!! NameError", "!! NameError"]


def test_import_cycle_and_recovery(directive):
    write("a.boa", "@import b")
    write("b.boa", "@import a")
    assert "a imports b imports a" in directive.run("@import a").error.message
    write("b.boa", "(")
    assert directive.run("@import a").error.span.source.name == "b.boa"
    write("b.boa", "@print fixed")
    assert play(directive, "@import a") == ["fixed"]


def test_a_changed_file_is_read_again_and_an_unchanged_one_is_not(directive):
    write("m.boa", "@print one @def a [] { 1 } @def b [] { 1 } @export [a b]")
    assert play(directive, "@expand m @a", "@import m") == ["one", "=> 1"]
    before = Path("m.boa").stat()
    write("m.boa", "@print two @def a [] { 2 } @def c [] { 1 } @export [a c]")
    os.utime("m.boa", ns=(before.st_atime_ns, before.st_mtime_ns))
    cells = ["@a", "@import m [@a @m.a @defined b @defined m.b @c]", "@import m"]
    assert play(directive, *cells) == ["=> 1", "two", "=> [2 2 false false 1]"]


@pytest.mark.parametrize("first", ["", "@import inner"])
def test_a_file_is_read_again_when_what_it_imports_has_changed(directive, first):
    write("inner.boa", "@def n [] { 1 } @export n")
    write("middle.boa", "@import inner @var @int n @inner.n @def n [] { $n } @export n")
    write("outer.boa", "@import middle @var @int n @middle.n @def n [] { $n } @export n")
    assert play(directive, "@import outer @outer.n") == ["=> 1"]
    write("inner.boa", "@def n [] { 2 } @export n")
    assert play(directive, f"{first} @import outer @outer.n") == ["=> 2"]
    cell = "%%module inner\n@def n [] { 3 } @export n"
    assert play(directive, cell, "@import outer @outer.n") == ["=> 3"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [("(", "SyntaxError"), ("(1 / 0)", "ZeroDivisionError"), ("@import m", "ImportError")],
)
def test_an_edit_that_fails_leaves_the_old_module_in_use(directive, text, kind):
    write("m.boa", "@def a [] { 1 } @export a")
    play(directive, "@import m")
    write("m.boa", text)
    assert play(directive, "@import m", "@m.a", "@import m") == [f"!! {kind}", "=> 1", f"!! {kind}"]
    write("m.boa", "@def a [] { 2 } @export a")
    assert play(directive, "@import m @m.a") == ["=> 2"]


def test_every_export_of_the_library_is_documented(directive):
    directive.run("@expand oop")
    world = directive._workspace.interpreter(DIALECTS["directive"]).world
    exported = {name.decode() for m in LIBRARY_MODULES for name in world.modules.library(m).exports}
    for name in exported:
        documented = DIALECTS["directive"].library[name]
        assert directive.run(f"@length @arg_types {name}").value == len(documented.parameters)
    assert {"print", "class"} < exported
