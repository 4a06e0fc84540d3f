"""One row and one implementation are all that a new library function needs."""

import inspect

import pytest

from boa_kernel import Session
from boa_kernel.dialects.boa import vocabulary
from boa_kernel.runtime import library
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library import Effect
from boa_kernel.runtime.library.rows import Topic
from boa_kernel.text.diagnostics import Kind
from tests.support.cells import play

ROWS = [function for topic in library.TOPICS for function in topic.functions]


@pytest.fixture
def tally(monkeypatch):
    topic = Topic("Counting")

    @topic.add(
        "tally(label: number or string, step: integer, aloud: condition) -> integer",
        "Counts.",
        example='tally("a", 1, 0)',
        effect=Effect.OUTSIDE,
        faults=(Kind.VALUE,),
    )
    def count(context, label, step, aloud):
        if step < 0:
            raise Fault(Kind.VALUE, "cannot count down")
        context.state(list).append(step)
        if aloud:
            context.console.write(f"{label}\n")
        return sum(context.state(list))

    monkeypatch.setattr(library, "TOPICS", [*library.TOPICS, topic])
    monkeypatch.setitem(vocabulary.LIBRARY, "tally", library.library_of("boa")["tally"])
    monkeypatch.setenv("BOA_VERIFY_IR", "1")


@pytest.mark.usefixtures("tally")
def test_a_new_row_is_checked_compiled_and_keeps_state_for_its_session():
    session = Session("boa")
    assert play(session, "tally(2.5, 2, 1 < 2)", 'tally("a", 3.9, 0)') == ["2.5", "=> 2", "=> 5"]
    assert play(session, 'tally("a", "b", 0)', "tally(1)") == ["!! TypeError"] * 2
    assert play(session, "tally(1, -1, 0)") == ["!! ValueError"]
    assert play(session, "tally(1, 2147483647, 0)") == ["!! OverflowError"]
    assert play(session, "%reset\ntally(1, 1, 0)") == ["=> 1"]
    assert play(Session("boa"), "tally(1, 7, 0)") == ["=> 7"]


@pytest.mark.parametrize("function", ROWS, ids=lambda each: each.name)
def test_an_implementation_takes_the_parameters_of_its_row(function):
    context = [] if function.effect is Effect.NONE else ["context"]
    inspect.signature(function.implementation).bind(*context, *function.parameters)
    assert f"{function.name}(" in function.example


def test_no_two_rows_share_a_name():
    names = [*library.BASICS, *(function.name for function in ROWS)]
    assert len(names) == len(set(names))


def test_help_and_completion_come_from_the_row(boa):
    assert [entry.name for entry in boa.complete("randi")[1]] == ["randint"]
    page = boa.inspect("pad")
    assert "pad(s: string, width: integer) -> string" in page
    assert 'pad("7", 3)' in page


def test_a_dialect_has_only_the_rows_that_name_it(boa):
    assert boa.complete("wrapm")[1] == []
    assert play(boa, "wrapmul(1, 2)") == ["!! NameError"]
