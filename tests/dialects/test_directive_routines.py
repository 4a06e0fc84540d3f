"""A directive or method does the same whether its calls get scopes, or it is compiled whole."""

import gc
import random

import pytest

from boa_kernel import Limits, Session, render
from boa_kernel.dialects.directive.lower import compiler
from boa_kernel.dialects.directive.model.values import Type
from boa_kernel.dialects.directive.optimise import links
from tests.support.cells import play
from tests.support.programs import ScriptedConsole, programs

PRELUDE = """@expand oop
@var @any shared 1 @var @int count 0 @var @any kept { (1) }
@def small [] { @return { ($value == 13 ? @goto out : $value != 7) } }
@var @small picky 0
@def make [@primitive token] { @context { @var @any $0 5 } }
@def peek [] { @return @caller.variable a }
@def leave [@any] { @if ($0 == 3) { @goto out } @return $0 }
"""
NUMBERS = ["0", "1", "2", "3", "1", "2", "-3", "7", "13", "2.5", "9223372036854775807"]


def outcome(run, answers=(), limits=None):
    console = ScriptedConsole(answers)
    results = run(Session("directive", console=console, limits=limits))
    return console.text, [(each.text, [*map(render, each.errors)]) for each in results]


def both_ways(monkeypatch, *arguments):
    def at_once(link, *arguments):
        link.calls += 1
        if link.calls == 1:
            return link.warm()(*arguments)
        return counting(link, *arguments)

    counting = links.Link.call
    with monkeypatch.context() as patch:
        patch.setattr(links, "BUSY", -1)
        with_scopes = outcome(*arguments)
        patch.setattr(links.Link, "call", at_once)
        return outcome(*arguments), with_scopes


@pytest.mark.parametrize("program", programs("directive"), ids=str)
def test_programs_agree(program, monkeypatch):
    whole, with_scopes = both_ways(monkeypatch, lambda s: [program.run(s)], program.answers)
    assert whole == with_scopes


class Writer:
    def __init__(self, rng):
        self.rng = rng

    def pick(self, usual, rare=()):
        return self.rng.choice(rare if rare and self.rng.random() < 0.12 else usual)

    def value(self, depth, in_method):
        def inner():
            return self.value(depth - 1, in_method)

        if depth <= 0 or self.rng.random() < 0.25:
            usual = ["$0", "$a", "$count", "1", "2", *["($self -> n)"] * in_method]
            return self.pick(usual, [*NUMBERS, "$shared", "$1", "$conut", '"s"', "@null"])
        usual = [
            lambda: f"({inner()} {self.rng.choice('++-*/%<')} {inner()})",
            lambda: f"({inner()} == {inner()} ? {inner()} : {inner()})",
            lambda: f"($0 > 0 ? @{self.rng.choice('fg')} ($0 - 1) : {inner()})",
            lambda: f"($0 > 0 ? @call $object {self.rng.choice('mn')}x [($0 - 1)] : {inner()})",
            lambda: f"(@new @{self.rng.choice('AB')} [{inner()}] -> n)",
            lambda: f"@leave {inner()}",
            lambda: f"([{inner()} {inner()}] -> {self.pick('01', ['2', '$0', 'n'])})",
            *[lambda: f"($0 > 0 ? @super mx [($0 - 1)] : {inner()})"] * in_method,
        ]
        rare = [
            lambda: f"@f {inner()}",
            lambda: f"@call {self.pick(['$object', inner()])} {self.pick('mnz')}x [{inner()}]",
            lambda: f"@call $object mx [{inner()} 1]",
            lambda: f"@lambda.value {self.pick(['$kept', '{ ($a + $0) }'])} []",
            lambda: "@peek",
            lambda: f"@type.check @small {inner()}",
        ]
        return self.pick(usual, rare)()

    def statement(self, depth, in_method):
        def value():
            return self.value(2, in_method)

        def block():
            return f"{{ {self.statement(depth - 1, in_method)} @write {value()} }}"

        usual = [
            lambda: f"@write [{value()}]",
            lambda: f"@set {self.pick(['a', 'count', 'shared', 'picky'], ['self'])} {value()}",
            lambda: f"@put {'$self' if in_method else '$object'} {self.pick('no', 'pz')} {value()}",
            *[lambda: f"@if ({value()} > 1) {{ @return {value()} }}"] * depth,
            *[lambda: f"@ifelse {value()} {block()} {block()}"] * depth,
            *[lambda: f"@for i 0 2 {block()}"] * depth,
        ]
        rare = [
            lambda: f"@var {self.pick(['@small', '@A', '@any', '1'])} b {value()}",
            lambda: "@make count",
            lambda: "@set kept { ($a) }",
            lambda: f"@pointer.write &{self.rng.choice('0a')} {value()}",
            lambda: "@lambda $redefine []",
            lambda: "@array.set ($object -> mx -> 0) 0 @float",
        ]
        return self.pick(usual, rare)()

    def routine(self, in_method):
        kind = self.pick(["@int", "@int", "@any"], ["@small", "@float", "@A"])
        statements = " ".join(self.statement(1, in_method) for _ in range(self.rng.randint(0, 2)))
        declaration = f"@var {self.pick(['@int', '@any', '@small'])} a $0"
        return f"[{kind}] {{ {declaration} {statements} @return {self.value(2, in_method)} }}"

    def cells(self):
        fields = "@field @int n 1 @field @any o 0 @field @small p 0"
        constructor = "@constructor [@int] { @put $self n $0 }"
        calls = ["@f #", "@g #", "@call $object mx [#]", "@call $object nx [#]"]
        return [
            PRELUDE + "@var @any redefine { @context { @def g [@any] { (40) } } }",
            f"@class A @null {{ {fields} {constructor}\n@method mx {self.routine(True)} }}",
            f"@class B @A {{ @method mx {self.routine(True)}\n@method nx {self.routine(True)} }}",
            f"@def f {self.routine(False)}\n@def g {self.routine(False)}",
            "@var @A object @new @B [2]",
            *[
                f"@print {call.replace('#', self.pick('0123', NUMBERS))} @label out $count"
                for call in calls * 2
            ],
        ]


@pytest.mark.parametrize("seed", range(30))
def test_random_programs_agree(seed, monkeypatch):
    cells = Writer(random.Random(seed)).cells()

    def run(session):
        results = [session.run(cell) for cell in cells]
        assert all(result.ok for result in results[:5])
        return results

    whole, with_scopes = both_ways(monkeypatch, run, (), Limits(depth=6))
    assert whole == with_scopes
    assert "InternalError" not in str(whole)


CLASS = "@class A @null { @method m [@int] { ($0) } @method n [] { @return @call $self m [1] } }"
EXTREMES = "[0 -1 2 -0.0 0.0 -2.5 (0.0 / 0) (-1.0 / 0) -9223372036854775808 @true]"


@pytest.mark.parametrize(
    "cells",
    [
        [f"{CLASS} @var @A a @new @A [] @call $a n [] @array.set ($a -> m -> 0) 0 @bool {call}"]
        for call in ("@call $a n []", "@call $a m [1]")
    ]
    + [
        ["@def set_picky [] { @set picky 13 } @set_picky @print 1 @label out"],
        ["@def f [@any] { 1 } @f 0 @f [@def f [@any] { 2 }]"],
        ["@def local [] { @var @small n 13 } @local @print 1 @label out"],
        [
            "@def f [@any] { (1) } @var @any change { @context { @def f [@any] { (2) } } } "
            "@def g [@any] { @return @f @lambda $0 [] } @print @g {} @print @g $change"
        ],
        [
            f"@var @any all {EXTREMES} @def each [@any] {{ @foreach $all {{ "
            "@print [@min $0 $element @max $0 $element] } }",
            *[f"@print @abs ($all -> {at})" for at in range(10)],
            *[f"@each ($all -> {at})" for at in range(10)],
        ],
    ],
)
def test_rare_cases_agree(cells, monkeypatch):
    whole, with_scopes = both_ways(monkeypatch, lambda s: [*map(s.run, [PRELUDE, *cells])])
    assert whole == with_scopes


def test_one_body_follows_the_local_directives_around_each_closure():
    code = """@def maker [@any] { @def local $0 { (9) } @return { @print [@local 1] } }
        @var @any none @maker [] @var @any one @maker [@int]
        @foreach [$none $one $one $none] { @lambda $element [] }"""
    assert play(Session("directive"), code) == ["[9 1]", "[9]", "[9]", "[9 1]"]


@pytest.fixture
def compiled_whole(monkeypatch):
    """The names of the user's directives and methods that have been."""
    names, original = set(), compiler.Compiler.routine

    def spy(self, directive, *arguments):
        function = original(self, directive, *arguments)
        if function and not directive.action.body.module.is_library:
            names.add(directive.name.decode())
        return function

    monkeypatch.setattr(compiler.Compiler, "routine", spy)
    return names


def test_only_busy_code_that_needs_no_scope_is_compiled_whole(compiled_whole):
    code = """@expand oop
        @def once [] { (1) } @def busy [@int] { ($0 + 1) } @def closure [] { @return { $0 } }
        @class A @null { @method up [@int] { ($0 * 2) } }
        @class B @A { @method down [] { @return @super up [@busy 1] } }
        @once @var @any total 0
        @for i 0 200 { @closure @set total ($total + @call @new @B [] down []) }
        $total"""
    assert play(Session("directive"), code) == ["=> 800"]
    assert compiled_whole == {"busy", "up", "down"}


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
    assert compiled_whole == {"step", "sum"}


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


def test_a_context_can_call_a_directive_that_only_the_callers_module_has():
    module = "%%module guest\n@export visit @def visit [] { @context { @print @host } }"
    assert play(Session("directive"), module, "@def host [] { (7) } @expand guest @visit") == ["7"]
