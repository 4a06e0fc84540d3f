"""Directive Boa's compiled code as a session goes on: when it is made, replaced and freed."""

import gc
import weakref

import pytest

from boa_kernel import Session
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.model.values import Type
from boa_kernel.dialects.directive.optimise.optimiser import Optimiser
from boa_kernel.dialects.directive.syntax import tree
from tests.support.cells import play
from tests.support.programs import ScriptedConsole


@pytest.fixture
def compiled_whole(monkeypatch):
    """The titles of the user's directives, methods and lambdas that have been."""
    titles, original = set(), Optimiser.function_for

    def spy(self, action, *arguments):
        function = original(self, action, *arguments)
        if function and not action.body.module.is_library:
            titles.add(action.body.title)
        return function

    monkeypatch.setattr(Optimiser, "function_for", spy)
    return titles


def test_a_body_is_compiled_again_only_if_what_it_assumed_changes(monkeypatch):
    session, compiled, original = Session("directive"), [], Compiler.compile
    session.run("1")

    def spy(self, scope, body, position):
        compiled.append(body.title)
        return original(self, scope, body, position)

    monkeypatch.setattr(Compiler, "compile", spy)
    session.run("@def f [] { @for i 0 5 { @if ($i == 3) { @break } @g } } @def g [] { @seed 1 }")
    for cell in ("@f", "@def unrelated [] {}", "@def g [] { @seed 2 }", "@f"):
        assert session.run(cell).ok
    assert [title for title in compiled if title in ("@f", "@for", "@if")] == ["@f"]
    assert session.run("@def g [@any] {} @f").error.kind == "TypeError"
    assert compiled.count("@f") == 2


def test_a_closure_keeps_only_the_variables_that_it_names():
    class Measuring(ScriptedConsole):
        def write(self, _text):
            gc.collect()
            self.alive = {each.size for each in gc.get_objects() if type(each) is Type}

    console = Measuring()
    code = """@var @any kept @null
        @if 1 { @var @any a @type.build 1001 @var @any b @type.build 1002 @set kept { $b } }
        @def next_segment [] {} @print 1"""
    assert Session("directive", console=console).run(code).ok
    assert console.alive & {1001, 1002} == {1002}


@pytest.mark.parametrize(
    "cells",
    [
        ["@def f [@int] { @return @lambda { ($0) } [] } @for i 0 60 { @f 1 }"],
        [
            "%%module m\n@import oop @def f [] { @seed 1 } @export f",
            "@import m @for i 0 60 { @m.f }",
        ],
        [
            "@def a [] { 1 } @def use_b [] { @seed @b } @def b [] { 1 } @for i 0 60 { @use_b }",
            "@def b [] { 2 } @def use_a [] { @seed @a } @for i 0 60 { @use_a @use_b }",
        ],
        ["@expand oop @class A @null { @method m [] { 1 } } @for i 0 60 { @call @new @A [] m [] }"],
    ],
)
def test_a_cell_that_has_been_run_again_is_freed(cells):
    session = Session("directive")

    def run_all():
        assert all(session.run(cell).ok for cell in cells)

    def trees():
        return [each for each in gc.get_objects() if type(each) is tree.Lambda]

    session.run("@import oop")
    earlier = trees()
    run_all()
    first = [weakref.ref(each) for each in trees() if each not in earlier]
    run_all()
    run_all()
    gc.collect()
    assert first
    assert not [each().span.text for each in first if each()]


def test_one_body_follows_the_local_directives_around_each_closure():
    code = """@def maker [@any] { @def local $0 { (9) } @return { @print [@local 1] } }
        @var @any none @maker [] @var @any one @maker [@int]
        @foreach [$none $one $one $none] { @lambda $element [] }"""
    assert play(Session("directive"), code) == ["[9 1]", "[9]", "[9]", "[9 1]"]


def test_only_busy_code_is_compiled_whole(compiled_whole):
    code = """@expand oop
        @def once [] { (1) } @def closure [] { @return { $0 } } @def small [] { (1) }
        @class A @null { @method up [@int] { ($0 * 2) } }
        @class B @A { @method down [] { @return @super up [(@small + 1)] } }
        @once @var @any total 0
        @for i 0 200 { @closure @set total ($total + @call @new @B [] down []) }
        $total"""
    assert play(Session("directive"), code) == ["=> 800"]
    assert compiled_whole == {"@closure", "A.up", "B.down"}


def test_busy_code_follows_a_new_definition_and_a_new_limit(compiled_whole):
    cells = [
        "@def step [] { (1) }",
        "@def sum [@int] { ($0 ? @length [@step 0] * @step + @sum ($0 - 1) : 0) }",
        "@sum 300",
        "@def step [] { (5) } @sum 300",
        "%limit depth 300\n@sum 299",
        "@sum 300",
        "%limit depth 1000\n%limit size 1\n@sum 300",
    ]
    expected = ["=> 600", "=> 3000", "=> 2990", "!! RecursionError", "!! LimitError"]
    assert play(Session("directive"), *cells) == expected
    assert compiled_whole == {"@step", "@sum"}


def test_a_call_stack_stays_the_same_as_a_directive_gets_busy():
    session = Session("directive")
    session.run("@var @any body { (10 / $0) } @def a [@int] $body @a 1 @def b [@int] $body")
    assert session.run("@for i 0 60 { @a 1 } @a 0").error.stack[0].function == "@a"


def test_classes_that_a_loop_makes_and_drops_are_freed():
    class Counting(ScriptedConsole):
        def write(self, _text):
            gc.collect()
            self.alive = sum(type(e) is Type and e.name == "Brief" for e in gc.get_objects())

    console = Counting(())
    code = """@expand oop
        @def use [] { @class Brief @null { @method m [] { 1 } } @call @new @Brief [] m [] }
        @for i 0 150 { @use } @print 1"""
    assert Session("directive", console=console).run(code).ok
    assert console.alive < 10


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("whole", ["5", "@null", "@if 0 {}"])
def test_indexing_a_constant_draws_no_warning_from_python(whole):
    assert play(Session("directive"), f"@for i 0 1 {{ ({whole} -> $i) }}") == ["!! TypeError"]


def test_constructors_recurse_to_the_depth_limit():
    code = """@expand oop
        @class Chain @null {
            @field @any next @null
            @constructor [@int] { @if $0 { @put $self next @new @Chain [($0 - 1)] } }
        }"""
    cells = code, "@var @any chain @new @Chain [99999]", "@new @Chain [100000]"
    assert play(Session("directive"), *cells) == ["!! RecursionError"]


@pytest.mark.parametrize(
    "code",
    [
        "@var @any f { ($0 ? 1 + @lambda $f [($0 - 1)] : 0) } @lambda $f [#]",
        "@def f [{ ($value >= 0) }] { ($0 ? 1 + @f ($0 - 1) : 0) } @f #",
        "@var @any f { ($0 ? 1 + @map [($0 - 1)] $f -> 0 : 0) } @lambda $f [#]",
    ],
)
def test_lambdas_recurse_to_the_depth_limit(code):
    cells = [code.replace("#", each) for each in ("99999", "100000")]
    assert play(Session("directive"), *cells) == ["=> 99999", "!! RecursionError"]


def test_a_context_can_call_a_directive_that_only_the_callers_module_has():
    module = "%%module guest\n@export visit @def visit [] { @context { @print @host } }"
    assert play(Session("directive"), module, "@def host [] { (7) } @expand guest @visit") == ["7"]
