"""Generated Boboscript programs of structs and classes do what the reference evaluator says."""

from hypothesis import given, reject

from boa_kernel import Session
from tests.properties import object_trees
from tests.properties.harness import examples, outcome, randoms
from tests.properties.object_reference import Unspecified, evaluate
from tests.properties.object_spelling import spell
from tests.properties.reference import TooLong


@examples(18)
@given(rng=randoms)
def test_program_agrees_with_the_reference(rng):
    program = object_trees.program(rng)
    try:
        expected = evaluate(program)
    except (TooLong, Unspecified):
        reject()
    magic, breaks = rng.choice(
        [("", "\n"), ("", "\n"), ("", "\n\0"), ("%%trace --steps 30\n", "\n")]
    )
    cells = (magic + "".join(each + rng.choice(breaks) for each in spell(program))).split("\0")
    assert outcome(Session("boboscript"), cells) == expected, "\n// Next cell\n".join(cells)
