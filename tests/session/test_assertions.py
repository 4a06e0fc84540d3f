"""A failed assertion shows the values that it compared."""

import pytest

from boa_kernel import Session

SETUP = {
    "boa": 'int n = 3; float x = 0.1; string s = "a\\n";'
    'function next() = { n = n + 1; print("called"); return(n); };',
    "boboscript": "Int n = 3; Double x = 0.1; String s = \"a\\n\"; Char c = 'q'; Bool ok;"
    "enum Suit {CLUBS, HEARTS}; Suit t = Suit::HEARTS; class Box {}; Box none, box = new Box();"
    'function next() -> Int { print("called"); return ++n; };',
    "directive": '@var @int n 3 @var @any s "a\\n" @var @any row [1 2]'
    ' @def next [] { @print "called" @set n ($n + 1) @return $n }',
    "bbb": 'n = 3 : s$ = "a"',
}
STATEMENT = {"boa": "assert({});", "boboscript": "assert({});", "directive": "@assert {}"}
CASES = [
    ("boa", "n == 4", "`n` is 3"),
    ("boa", "n * 2 < x", "`n * 2` is 6 and `x` is 0.1"),
    ("boa", 's == "a"', '`s` is "a\\n"'),
    ("boa", "n == next()", "`n` is 3 and `next()` is 4"),
    ("boa", "(n > 0) and (x > 1) and (next() > 0)", "`x` is 0.1"),
    ("boa", "(n < 0) or (next() > 9)", "`n` is 3 and `next()` is 4"),
    ("boa", "!(n == 3)", "`n` is 3"),
    ("boa", "((n < 0) and (next() > 0)) or (x > 1)", "`x` is 0.1"),
    ("boa", "n - 3", ""),
    ("boboscript", "next() == x", "`next()` is 4 and `x` is 0.1"),
    ("boboscript", "c == 'a'", "`c` is 'q'"),
    ("boboscript", "(t) == Suit::CLUBS", "`t` is Suit::HEARTS"),
    ("boboscript", "box == none", "`box` is an object and `none` is null"),
    ("boboscript", "ok == true || n > 3", "`ok` is false and `n` is 3"),
    ("boboscript", "!(n > 0 && x > 0)", "`n` is 3 and `x` is 0.1"),
    ("boboscript", "!(n > 0 || next() > 0)", ""),
    ("directive", "($n == @next)", "`$n` is 3 and `@next` is 4"),
    ("directive", "($row == [1 3])", "`$row` is [1 2]"),
    ("directive", '(($n > 0) && $s == "a" && @next)', '`$s` is "a\\n"'),
    ("directive", "(!($n == 3 || @next == 1))", ""),
    ("directive", "(($n > 5 && @next == 1) || $n == 0)", "`$n` is 3"),
    ("directive", "($n - 3)", ""),
    ("bbb", "n + 1 = 5", "`n + 1` is 4"),
    ("bbb", 'n = 3 and not s$ = "a"', '`s$` is "a"'),
]


def started(dialect):
    session = Session(dialect)
    assert not session.run(SETUP[dialect]).errors
    return session


@pytest.mark.parametrize(("dialect", "condition", "values"), CASES)
def test_the_values_are_shown_and_evaluated_once(dialect, condition, values):
    for form in filter(None, ("%assert {}", STATEMENT.get(dialect))):
        result = started(dialect).run(form.format(condition))
        [problem] = result.errors
        assert problem.kind == "AssertionError"
        assert problem.message == f"this condition is false: {values}".removesuffix(": ")
        assert result.output == ("called\n" if "next" in values else "")


@pytest.mark.parametrize(
    ("dialect", "condition"),
    [
        ("boa", "(next() == 4) or (next() == 0)"),
        ("boboscript", "!(next() != 4 && next() > 0) && c != 'a'"),
        ("directive", "(@next == 4 && $row == [1 2])"),
    ],
)
def test_a_true_condition_passes(dialect, condition):
    for form in ("%assert {}", STATEMENT[dialect]):
        result = started(dialect).run(form.format(condition))
        assert (result.errors, result.output) == ((), "called\n")


def test_the_false_side_of_and_is_underlined():
    [problem] = started("boboscript").run("assert(n > 0 && ok && n < 9);").errors
    assert problem.span.text == "ok"


@pytest.mark.parametrize("connective", ["&&", "||"])
def test_a_long_chain_compiles(connective):
    chain = f" {connective} ".join(f"n == {-k}" for k in range(600))
    assert started("boboscript").run(f"assert({chain});").errors[0].kind == "AssertionError"


def test_a_busy_directive_shows_its_values():
    code = "@def small [@int] { @assert ($0 < 200) } @for i 0 300 { @small $i }"
    [problem] = Session("directive").run(code).errors
    assert problem.message.endswith("`$0` is 200")


def test_a_program_may_define_its_own_assert():
    session = Session("directive")
    session.run("@def check [@int] { @assert ($0 == 1) } @check 1")
    result = session.run("@def assert [@any] { @print $0 } @check 2")
    assert (result.errors, result.output) == ((), "false\n")
