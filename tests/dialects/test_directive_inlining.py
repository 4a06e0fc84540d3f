"""Control directives do the same whether the compiler inlines them or the library runs them."""

import random

import pytest

from boa_kernel import Session
from boa_kernel.dialects.directive.lower import compiler
from tests.support.programs import ScriptedConsole, programs


def outcome(run, answers=()):
    console = ScriptedConsole(answers)
    result = run(Session("directive", console=console))
    return console.text, [
        (each.kind, each.message, each.span.position.line) for each in result.errors
    ]


def both_ways(monkeypatch, run, answers=()):
    inlined = outcome(run, answers)
    with monkeypatch.context() as patch:
        patch.setattr(compiler, "inline", lambda *_: None)
        return inlined, outcome(run, answers)


@pytest.mark.parametrize("program", programs("directive"), ids=str)
def test_programs_agree(program, monkeypatch):
    inlined, called = both_ways(monkeypatch, program.run, program.answers)
    assert inlined == called


def block(rng, depth, in_loop):
    def inner(is_loop=False):
        return block(rng, depth - 1, in_loop or is_loop)

    test = "(@tick % 3 == 0)"
    simple = [
        lambda: "@write [$x $element]",
        lambda: "@set x ($x + 1)",
        lambda: "@set kept ($kept + [{ $x }])",
        lambda: f"@if {test} {{ @return $x }}",
        lambda: f"({test} ? @goto out : @null)",
        *[lambda: f"@if {test} {{ @{rng.choice(['break', 'continue'])} }}"] * 3 * in_loop,
    ]
    nested = [
        lambda: f"@if {test} {inner()}",
        lambda: f"@ifelse {test} {inner()} {inner()}",
        lambda: f"@while {{ (@tick % 4) }} {inner(True)}",
        lambda: f"@for x 0 2 {{ @if 1 {inner(True)} }}",
        lambda: f"@foreach [a b] {inner(True)}",
        lambda: f"@mine {inner()}",
    ]
    statements = [rng.choice(simple + nested * depth)() for _ in range(rng.randint(1, 3))]
    return f"{{ {'@var @int x @tick ' * (rng.random() < 0.3)}{' '.join(statements)} }}"


def test_random_nests_agree(monkeypatch):
    prelude = """
        @var @int x 0 @var @any element none @var @any kept [] @var @int seed 1
        @def tick [] { @set seed (($seed * 75 + 74) % 65537) @return $seed }
        @def mine [@any] { @for unused 0 1 { @block $0 [] } }
    """
    rng = random.Random(5)
    cells = [
        f"@def f [] {block(rng, 3, False)} @print @f @label out "
        "@print @map $kept { @return @lambda $0 [] } @set kept []"
        for _ in range(150)
    ]

    def run(session):
        results = [session.run(cell) for cell in (prelude, *cells)]
        assert all(result.ok for result in results)
        return results[-1]

    inlined, called = both_ways(monkeypatch, run)
    assert inlined == called
    assert len(inlined[0]) > 2000


def test_inlined_loop_never_enters_the_library(monkeypatch):
    session, compiled = Session("directive"), []
    session.run("1")
    original = compiler.Compiler.compile

    def spy(self, scope, body, position):
        compiled.append(body.title)
        return original(self, scope, body, position)

    monkeypatch.setattr(compiler.Compiler, "compile", spy)
    session.run("@def f [] { @for i 0 5 { @if ($i == 3) { @break } @g } }\n@def g [] {}")
    for cell in ("@f", "@def unrelated [] {}", "@def g [] { 1 }", "@f"):
        assert session.run(cell).ok
    assert [title for title in compiled if title] == ["@f", "@g", "@g"]
    assert session.run("@def g [@any] {} @f").error.kind == "TypeError"
    assert compiled.count("@f") == 2
