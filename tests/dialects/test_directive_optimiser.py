"""Directive Boa does the same with the optimiser as without, and the optimiser does its work."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import boa_kernel
from boa_kernel import Limits
from tests.support.directive_programs import PRELUDE, Writer, nested_control
from tests.support.directive_tiers import assert_levels_agree, cells, outcome
from tests.support.programs import programs


@pytest.mark.parametrize("program", programs("directive"), ids=str)
@pytest.mark.parametrize("level", ["off", "busy"])
def test_programs_do_what_their_comments_say_at_each_level(program, level):
    printed, [result], _ = outcome(lambda session: [program.run(session)], level, program.answers)
    assert printed.splitlines() == program.output
    errors = [(each.span.position.line, each.kind) for each in result.errors]
    assert errors == program.marks("error")


def test_random_nests_of_control_directives_agree():
    printed, results, happened = assert_levels_agree(cells(*nested_control(random.Random(5), 60)))
    assert all(result.ok for result in results)
    assert len(printed) > 1000
    forms = ["if", "ifelse", "while", "for", "foreach", "break", "continue"]
    assert {"function @f", *[f"control @{each}" for each in forms]} <= happened


@pytest.mark.parametrize("seed", range(20))
def test_random_programs_agree(seed):
    run = cells(*Writer(random.Random(seed)).cells())
    _, results, happened = assert_levels_agree(run, limits=Limits(depth=6))
    assert all(result.ok for result in results[:5])
    assert "inlined @call" in happened
    assert happened & {"function @f", "function @g", "function B.mx", "function B.nx"}


@pytest.mark.parametrize(
    "code",
    [
        "@for i 0 3 { @var @int n $i @set n 1.5 }",
        '@for i 0 3 { @set i "x" @print ($i + 1) }',
        "@for i 0 3 { @var @int count 1 @print $cuont }",
        "@for i 0.5 3 { @print $i }",
        '@for i 0 "3" { @print $i }',
        "@for i 0 1 { @foreach 5 { @print $element } }",
        "@for i 0 3 { @var @int n 1 @var @int n 2 }",
        "@var @int x 1 @for i 0 2 { @print $x @var @float x 2.5 @print ($x / 0) } @print $x",
        "@for i 0 3 { @print ([1 2] -> $i) }",
        '@for i -1 3 { @print ("ab" -> ($i + 1)) @print ([1 2] -> $i) }',
        "@for i 0 2 { @print (9223372036854775807 + $i) @print (-7 % 2 / (0 - $i - 1)) }",
        "@def peek [] { @return @caller.variable n } @for i 0 2 { @var @int n $i @print @peek }",
        "@def f [@int] { @if 1 { @print $0 @set &0 5 @print ($0 + 1) } } @f 1 @f 2",
        "@for i 0 2 { @var @int count 1 @lambda { @print $cuont } [] }",
        "@for i 0 2 { @var @any f { ($later) } @var @int later $i @print @lambda $f [] }",
        "@for i 0 2 { @var @any n 1 @lambda { @set n 2.5 } [] @print ($n / 2) }",
        "@for i 0 2 { @var @int n 1 @print ($n + (@if 1 { @set n 5 } ? 0 : $n)) }",
        "@for i 0 2 { @var @int n 1 @pointer.write @set n 2 3 @print $n }",
        "@for @token.combine [a b] 0 2 { @print $a.b }",
        "@var @any all [] @for i 0 3 { @set all ($all + [{ $i }]) } "
        "@map $all { @return @lambda $0 [] }",
        "@var @any g { @if 1 { @print ($0 + $0) } } @def f [@int] $g @def h [@string] $g "
        '@f 1 @h "a" @f 2 @h "b"',
        "@var @int x 1 @var @any g { @var @int x 2 @for i 0 1 { @print $x } } "
        "@def f [] { @context $g } @lambda $g [] @lambda { @f @print $x } []",
        "@var @int x 1 @def lend [@any] { @lambda $0 [{ @context { @var @int x 2 } }] } "
        "@lambda { @lend { @for i 0 2 { @print $x @if ($i == 0) { @lambda $0 [] } } } } []",
        "@for i 0 2 { @print (1 ? @var @int n 4 : 0) @print $n }",
    ],
)
def test_variables_agree_with_searching_the_scopes(code):
    _, _, happened = assert_levels_agree(cells(code))
    assert happened & {"control @for", "control @if"}


CLASS = "@class A @null { @method m [@int] { ($0) } @method n [] { @return @call $self m [1] } }"
EXTREMES = "[0 -1 2 -0.0 0.0 -2.5 (0.0 / 0) (-1.0 / 0) -9223372036854775808 @true]"


@pytest.mark.parametrize(
    ("optimisation", "texts"),
    [
        *[
            (
                "function A.m",
                [f"{CLASS} @var @A a @new @A [] @call $a n [] @call $a n []", change, call],
            )
            for change in ("@array.set ($a -> m -> 0) 0 @bool", "@array.set ($a -> m) 1 { 2 }")
            for call in ("@call $a n []", "@call $a m [1]")
        ],
        ("function @f", ["@def f [@any] { @set picky $0 } @f 1 @f 13 @print 1 @label out"]),
        ("function @f", ["@def f [@any] { @var @small n $0 } @f 1 @f 13 @print 1 @label out"]),
        ("inlined @f", ["@def f [@any] { 1 } @f 0 @f [@def f [@any] { 2 }]"]),
        (
            "function @g",
            [
                "@def f [@any] { (1) } @var @any change { @context { @def f [@any] { (2) } } } "
                "@def g [@any] { @return @f @lambda $0 [] } @print @g {} @print @g $change"
            ],
        ),
        (
            "inlined @abs",
            [
                "@var @any change { @context { @def abs [@any] { mine } } }",
                "@for i 0 2 { @print @abs -1 @lambda $change [] }",
            ],
        ),
        (
            "inlined @min",
            [
                f"@var @any all {EXTREMES} @def each [@any] {{ @foreach $all {{ "
                "@print [@min $0 $element @max $0 $element] } }",
                *[f"@print @abs ($all -> {at})" for at in range(10)],
                *[f"@each ($all -> {at})" for at in range(10)],
            ],
        ),
        ("inlined @ratio", ["@ratio 4 0", "@ratio 4.0 1", '@ratio 4 "s"', "@ratio 4 2"]),
        ("inlined @ratio", ["%limit depth 1\n@ratio 4 2", "%limit depth 2\n@ratio 4 2"]),
        (
            "inlined @half",
            [
                "@def f [] { @write @ratio 8 2 } @f @f",
                "@def half [@int] { (100) } @f @f",
                "@def half [] { (6) } @f",
            ],
        ),
        (
            "function @tested",
            ["@tested 1 @tested 2", "@tested 1 @tested 7", "@tested 1 @tested 13"],
        ),
        (
            "function @f",
            [
                "@def f [@int] { @block { @if $0 { @return early } } [] @return { @return $0 } }",
                "[@f 1 @f 1 @lambda @f 0 []]",
                "@f 0 @block @f 0 []",
            ],
        ),
        (
            "function a lambda",
            ["@var @any f { @if $0 { @return $1 } }"]
            + [f"@lambda $f [1 2] @lambda.value $f [{each}]" for each in ("1 2", "0 2", "1", "")],
        ),
        (
            "function a lambda",
            [
                f"@lambda {{ 1 }} [] @lambda @lambda.bind {each} []"
                for each in ("{ $n } [n 1 n 2]", "{ $n } [n]", "5 [n 1]", "{ $n } [1 2]")
            ],
        ),
    ],
)
def test_rare_cases_agree(optimisation, texts):
    assert optimisation in assert_levels_agree(cells(PRELUDE, *texts))[2]


@pytest.mark.parametrize(
    ("code", "left_out"),
    [
        ("@def f [] { @write 1 } @f", "inlined @f"),
        ("@def f [] { @set count 1 } @f", "inlined @f"),
        ("@def f [] { @def g [] {} } @f", "function @f"),
        ("@for i 0 2 { @lambda { @break } [] }", "control @for"),
    ],
)
def test_what_would_change_behaviour_is_left_alone(code, left_out):
    _, results, happened = assert_levels_agree(cells(PRELUDE, code))
    assert results[-1].ok
    assert left_out not in happened


def test_the_dialect_works_with_the_optimiser_deleted(tmp_path):
    without = shutil.ignore_patterns("optimise", "__pycache__")
    shutil.copytree(Path(boa_kernel.__file__).parent, tmp_path / "boa_kernel", ignore=without)
    code = (
        "import boa_kernel; print(boa_kernel.__file__); "
        "print(boa_kernel.Session('directive').run('@fold [1 2 3] 4 { @return @max $0 $1 }').text)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    where, value = done.stdout.splitlines()
    assert (Path(where).is_relative_to(tmp_path), value) == (True, "4")
