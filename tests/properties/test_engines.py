"""Generated programs do what the reference evaluators say in native code too."""

import pytest
from hypothesis import given, reject

from boa_kernel import Session
from tests.properties import object_reference, object_spelling, object_trees
from tests.properties.harness import examples, generated, outcome, randoms
from tests.properties.reference import TooLong
from tests.support.engines import COMPILED_DIALECTS, engine, needs_native, transcript

pytestmark = [needs_native, pytest.mark.parametrize("dialect", [*COMPILED_DIALECTS, "objects"])]


def program(rng, dialect):
    if dialect != "objects":
        return dialect, *generated(rng, dialect)
    tree = object_trees.program(rng)
    try:
        return "boboscript", object_spelling.spell(tree), object_reference.evaluate(tree)
    except (TooLong, object_reference.Unspecified):
        reject()


@examples(4)
@given(rng=randoms)
def test_native_code_leaves_what_python_leaves(dialect, rng):
    dialect, statements, (lines, _) = program(rng, dialect)
    code = "\n".join(statements)
    [native] = transcript("native", dialect, [code])
    assert native[0][0].splitlines() == lines, code
    assert [native] == transcript("plain", dialect, [code]), code


@examples(4)
@given(rng=randoms)
def test_switching_in_the_middle_of_a_loop_changes_nothing(dialect, rng):
    dialect, statements, expected = program(rng, dialect)
    code = "\n".join(statements)
    with engine("midway", passes=rng.randint(1, 5)) as chosen:
        assert outcome(Session(dialect, engine=chosen), [code]) == expected, code


@examples(4)
@given(rng=randoms)
def test_switching_between_cells_changes_nothing(dialect, rng):
    dialect, statements, expected = program(rng, dialect)
    parts = "".join(each + rng.choice("\n\0") for each in statements).split("\0")
    cells = [f"%engine {rng.choice(['python', 'native', 'auto'])}\n{part}" for part in parts]
    with engine("midway"):
        assert outcome(Session(dialect), cells) == expected, cells
