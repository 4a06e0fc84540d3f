"""Directive Boa's classes in a notebook, and the slips that students make around directives."""

import pytest

from boa_kernel import Session, render
from tests.support.cells import play

POINT = "@class P @null { @field @int x 1 @method fail [] { (1 / 0) } }"


@pytest.fixture
def session():
    made = Session("directive")
    assert made.run(f"@expand oop {POINT} @var @P p @new @P []").ok
    return made


def test_a_class_can_name_itself(session):
    same = "@class P @null { @method same [@P] { ($0 == $self) } }"
    assert play(session, same, "@var @P q @new @P [] @call $q same [$q]") == ["=> true"]


@pytest.mark.parametrize(("name", "after"), [("P", "=> <P x=1>"), ("Q", "!! NameError")])
def test_a_class_whose_body_fails_changes_nothing(session, name, after):
    broken = f"@class {name} @null {{ @field @int y (1 / 0) }}"
    assert play(session, broken, f"@new @{name} []") == ["!! ZeroDivisionError", after]


def test_an_error_names_the_method(session):
    assert session.run("@call $p fail []").error.stack[0].function == "P.fail"


@pytest.mark.parametrize(
    ("code", "advice"),
    [
        (f"{POINT} @set p @new @P []", "Run the cells that use `@P` again"),
        ("@for i 0 @instance.new @type.finish @type.extend @int 0 {}", "which is primitive"),
        ("@call $p x []", "`($object -> x)`"),
        ("@class Q @null { @method m [int] {} } @call @new @Q [] m [1]", "`@int`"),
        ("$p.x", "| ($p -> x)"),
        ("@while (1 > 0) {}", "goes in braces"),
        ("@var @int n 1 @set $n 4", "leave out its `$`"),
        ("@var int k 4", "`@int`"),
        ("@var @bool b true", "`@true`"),
        ("@def g [@int] { @abs $0 } (@g 3 + 1)", "`@return`"),
    ],
)
def test_an_error_says_what_was_meant(session, code, advice):
    assert advice in render(session.run(code).error)


@pytest.mark.parametrize(
    ("code", "warned_of"),
    [
        ("@if @false {} else {}", ["else"]),
        ("@def f [] { @if { @false } {} }", ["{ @false }"]),
        ("@ifelse false {} {}", ["false"]),
        ("@if @false {} [{} else]", []),
    ],
)
def test_habits_that_are_legal_get_a_warning(session, code, warned_of):
    result = session.run(code)
    assert (result.ok, [each.span.text for each in result.notices]) == (True, warned_of)
