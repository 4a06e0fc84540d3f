"""Generated programs do what the reference evaluator says, however they are run."""

import pytest
from hypothesis import given

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.properties import trees
from tests.properties.harness import examples, generated, outcome, randoms
from tests.properties.spelling import spell

pytestmark = pytest.mark.parametrize("dialect", DIALECTS)

# Each dialect finds these before running, even after statements that would have had effects.
MISTAKES = {
    "boa": ["print(1", "unknown;", 'int wrong = "a";', "string v0; int v0;"],
    "boboscript": ["print(1", "unknown;", 'Int wrong = "a";', "String v0; Int v0;"],
    "directive": ["(1 +", "]", '"', "@print 09"],
    "bbb": ["30000 print (1", '30000 let v0 = "a"', "30000 goto", "40000 end"],
}


def state(session):
    values = {name: view.text for name, view in session.variables().items()}
    listing = session.run("list").output if session.dialect == "bbb" else None
    names = [each.name for each in session.complete("@" * (session.dialect == "directive"))[1]]
    return session.dialect, vars(session.limits).copy(), values, listing, names


@examples(35)
@given(rng=randoms)
def test_program_agrees_with_the_reference(dialect, rng):
    statements, expected = generated(rng, dialect)
    code = "\n".join(statements)
    assert outcome(Session(dialect), [code]) == expected, code


@examples(12)
@given(rng=randoms)
def test_splitting_into_cells_changes_nothing(dialect, rng):
    statements, expected = generated(rng, dialect)
    cells = "".join(each + rng.choice("\n\0") for each in statements).split("\0")
    assert outcome(Session(dialect), cells) == expected, cells


@examples(5)
@given(rng=randoms)
def test_tracing_changes_nothing(dialect, rng):
    statements, expected = generated(rng, dialect)
    code = "\n".join(["%%trace --steps 30", *statements])
    assert outcome(Session(dialect), [code]) == expected, code


@examples(10)
@given(rng=randoms)
def test_cell_that_fails_before_running_changes_nothing(dialect, rng):
    """It holds another program, which gives the same names other types and values."""
    statements, expected = generated(rng, dialect)
    split, session = rng.randrange(len(statements)), Session(dialect)
    first_lines, error = outcome(session, ["\n".join(statements[:split])])
    before = state(session)

    magic = rng.choice(["", "", "%reset", "%limit depth 1"])
    other = spell(dialect, trees.program(rng, dialect))
    result = session.run("\n".join([magic, *other, rng.choice(MISTAKES[dialect])]))
    assert result.error.kind in ("SyntaxError", "NameError", "TypeError")
    assert (result.output, state(session)) == ("", before)

    last_lines, error = ([], error) if error else outcome(session, statements[split:])
    assert (first_lines + last_lines, error) == expected
