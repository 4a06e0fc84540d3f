"""Method calls, fields and arrays of arguments behave the same in busy code as in any other."""

import pytest

from boa_kernel import Session
from boa_kernel.dialects.directive.optimise import optimiser
from tests.support.directive_tiers import assert_levels_agree, cells

CLASSES = """@expand oop
@class A @null {
    @field @int n 1  @field @any o 0  @field @primitive array items [0]  @field { ($value > 0) } p 1
    @method whole [@int] { ($0) }
    @method same [@A] { ($0 -> n) }
    @method positive [{ ($value > 0) }] { ($0) }
    @method five [@any @int @float @string @A] { [$0 $1 $2 $3] }
}
@class B @A {}
@class C @null {}
@var @A a @new @A []
"""


def last_outcome(*texts):
    """The last cell's value, or its error's message."""
    last = assert_levels_agree(cells(CLASSES, *texts))[1][-1]
    return last.text if last.ok else last.error.message


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[@call $a same [@new @B []] @call $a same [@new @B []]]", "[1 1]"),
        ('@call $a five [@null 1 2.5 "s" $a]', '[null 1 2.5 "s"]'),
        ('@var @any all [@null 1 2.5 "s" $a] @call $a five $all', '[null 1 2.5 "s"]'),
        ("@call $a whole [@true]", "argument 1 of `whole` must be an int, but is a bool, `true`"),
        ("@call $a same [@new @C []]", "argument 1 of `same` must be an A, but is a C, `<C>`"),
        ("@call $a positive [0]", "argument 1 of `positive` must satisfy"),
        ("@call $a whole [1 2]", "`whole` takes 1 argument, but is given 2"),
        ("@call $a n []", "`n` is a field of `A`, not a method"),
        ("@array.set ($a -> whole -> 0) 0 @null @call $a whole [1]", "each of a method's"),
        ('@array.set ($a -> whole) 0 "s" @call $a whole [1]', "the argument types of `whole`"),
        ("@put $a n 1.5", "the field `n` must be an int"),
        ("@put $a p 0", "the field `p` must satisfy"),
        ("@put $a whole 0", "`A` has no field `whole`"),
        ("($a -> whole -> 0)", "[<type int>]"),
        ("(@A -> n)", "`->` needs an array or a string and an int, or an instance and a token"),
        ("@array.set (@new @B [] -> items) 0 5 (@new @B [] -> items)", "[0]"),
    ],
)
def test_calls_and_fields(code, expected):
    assert last_outcome(code).startswith(expected)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("@put $a o [1 2] @array.set ($a -> o) 0 5 ($a -> o)", "[5 2]"),
        (
            "@def two [@any] { [$0 $0] } @var @any t @two [1] @array.set ($t -> 0) 0 5 $t",
            "[[5] [5]]",
        ),
        ('@var @int n 1 @call $a five [$n (@set n 2 ? $n : 0) 0.5 "" $a]', '[1 2 0.5 ""]'),
    ],
)
def test_an_array_written_as_an_argument_is_one_array_evaluated_in_order(code, expected):
    assert last_outcome(code) == expected


@pytest.mark.parametrize(
    "code",
    [
        f"@var @any f {{ @lambda $f [{'1 ' * 32}] 1 }} @lambda $f []",
        f"@def f [{'@int ' * 32}] {{ @seed 1 @f {'1 ' * 32} }} @f {'1 ' * 32}",
    ],
    ids=["lambda", "directive"],
)
def test_a_call_with_very_many_arguments_recurses_to_the_depth_limit(code):
    assert Session("directive").run(code).error.kind == "RecursionError"


@pytest.mark.parametrize("count", range(8))
def test_a_lambda_gets_the_elements_of_a_computed_array_in_order(count):
    numbers, uses = [" ".join(f"{sign}{n}" for n in range(count)) for sign in ("", "$")]
    code = f"@var @any all [{numbers}] @lambda {{ [{uses}] }} $all"
    assert assert_levels_agree(cells(code))[1][0].text == f"[{numbers}]"


def test_a_variable_keeps_the_type_that_it_was_declared_with():
    code = "@var @any x 1 @if 1 { @var @type.get $x y 1 @set x 2.5 @set y 2 @set x $y } $x"
    assert last_outcome(code) == "2"


def test_a_field_is_read_inside_the_deepest_nest_that_is_inlined():
    """Python refuses more than 20 nested loops and `try` statements in one function."""
    chain = "@def d0 [@any] { @if $0 { @return ($0 -> n) } }" + "".join(
        f"@def d{n + 1} [@any] {{ @if $0 {{ @return @d{n} $0 }} }}" for n in range(3)
    )
    nest = "@for i 0 1 { " * 8 + "@put $a o @d3 $a" + " }" * 8
    assert last_outcome(chain, f"@def f [] {{ @lambda {{ 1 }} [] {nest} }} @f @f ($a -> o)") == "1"


def test_a_busy_method_call_and_a_put_need_no_builtin_once_the_class_is_known(monkeypatch):
    calls = []
    original = optimiser.Optimiser.__init__

    def counting(self, engine):
        original(self, engine)
        for name in ("@arguments.check", "@type.find", "@instance.set", "run_lambda"):
            helper = engine.machine.helpers[name]
            engine.machine.helpers[name] = lambda *given, f=helper: calls.append(f) or f(*given)

    monkeypatch.setattr(optimiser.Optimiser, "__init__", counting)
    session = Session("directive")
    assert session.run(CLASSES).ok
    assert session.run("@for i 0 1000 { @put $a n @call $a same [$a] }").ok
    assert 0 < len(calls) < 10
