"""A variable is the same one whether the compiler finds it or the scopes are searched."""

import pytest

from boa_kernel import Session
from boa_kernel.dialects.directive.lower import compiler
from boa_kernel.dialects.directive.lower.lowering import Lowering


def outcomes(dialect, cells):
    session = Session(dialect)
    return [
        (result.output, [(e.kind, e.message, e.hint, e.span.text) for e in result.errors])
        for result in map(session.run, cells)
    ]


@pytest.mark.parametrize(
    "code",
    [
        "@for i 0 3 { @var @int n $i @set n 1.5 }",
        '@for i 0 3 { @set i "x" @print ($i + 1) }',
        "@for i 0 3 { @var @int count 1 @print $cuont }",
        "@for i 0 3 { @var @int n 1 @var @int n 2 }",
        "@var @int x 1 @for i 0 2 { @print $x @var @float x 2.5 @print ($x / 0) } @print $x",
        "@for i 0 3 { @print ([1 2] -> $i) }",
        '@for i -1 3 { @print ("ab" -> ($i + 1)) @print ([1 2] -> $i) }',
        "@for i 0 2 { @print (9223372036854775807 + $i) @print (-7 % 2 / (0 - $i - 1)) }",
        "@def peek [] { @return @caller.variable n } @for i 0 2 { @var @int n $i @print @peek }",
        "@def f [@int] { @print $0 @set &0 5 @print ($0 + 1) } @f 1",
        '@var @any g { @print ($0 + $0) } @def f [@int] $g @def h [@string] $g @f 1 @h "a" @f 2',
        "@var @int x 1 @var @any g { @var @int x 2 @print $x } "
        "@def f [] { @context $g } @lambda $g [] @lambda { @f @print $x } []",
        "@var @int x 1 @def lend [@any] { @lambda $0 [{ @context { @var @int x 2 } }] } "
        "@lambda { @lend { @for i 0 2 { @print $x @if ($i == 0) { @lambda $0 [] } } } } []",
        "@for i 0 2 { @print (1 ? @var @int n 4 : 0) @print $n }",
    ],
)
def test_directive_variables_agree_with_searching_the_scopes(code, monkeypatch):
    def plain(*arguments):
        lowering = Lowering(*arguments)
        lowering.is_optimising = False
        return lowering

    tuned = outcomes("directive", [code])
    monkeypatch.setattr(compiler, "Lowering", plain)
    assert tuned == outcomes("directive", [code])
