"""Finds names that other BASICs give a value, such as `rnd` alone. In BBB they are variables.

A program that uses none of the additions is left alone: it is as likely to be written for BBB.
"""

import re
from collections.abc import Container, Iterator, Sequence

from boa_kernel.dialects.bbb.check.strict import additions
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError, NeedsFractions
from boa_kernel.dialects.bbb.syntax.parser import ALSO_A_STATEMENT

_FRACTIONS = {
    "rnd": "for a whole number from 0 to 5, write `rnd(6)`",
    "pi": "multiply by 22, and then divide by 7",
}
BUILT_IN_ELSEWHERE = {
    **{name: f"BBB has no fractions: {advice}." for name, advice in _FRACTIONS.items()},
    "timer": "To get new random numbers each time, write `randomize` alone.",
    "inkey$": "To read from the keyboard, use `input`.",
    "error": "BBB has no `on error`: every error stops the program.",
}
_MENTION = re.compile("|".join(map(re.escape, BUILT_IN_ELSEWHERE)), re.IGNORECASE)


def fraction_errors(lines: Sequence[tree.Line], variables: Container[str]) -> Iterator[LineError]:
    for line, node in unassigned_built_ins(lines, variables):
        if advice := _FRACTIONS.get(node.name):
            message = f"BBB has no fractions, and nothing sets the variable `{node.name}`: {advice}"
            hint = f"If you do mean a variable, begin with `let {node.name} = 0`."
            yield LineError(NeedsFractions(message, node.span, hint), line.label)


def unassigned_built_ins(
    lines: Sequence[tree.Line], variables: Container[str]
) -> list[tuple[tree.Line, tree.Variable]]:
    """Uses of such a name, if no line assigns to it and it is not among `variables`."""
    nodes = [(n, node) for n in lines if _MENTION.search(n.text.text) for node in tree.walk(n)]
    stores: list[tree.Node] = []
    array_names = set()
    for _, node in nodes:
        match node:
            case tree.Let() | tree.For():
                stores.append(node.variable)
            case tree.Input() | tree.Read():
                stores += node.variables
            case tree.Element():
                array_names.add(node.array)
    unassigned = BUILT_IN_ELSEWHERE.keys() - {
        n.name for n in stores if isinstance(n, tree.Variable)
    }
    uses = [
        (line, node)
        for line, node in nodes
        if isinstance(node, tree.Variable) and node not in array_names
        if node.name in unassigned and node.name not in variables
    ]
    return uses if uses and any(map(_needs_an_addition, lines)) else []


def _needs_an_addition(line: tree.Line) -> bool:
    is_also_an_expression = line.label is None and ALSO_A_STATEMENT.fullmatch(line.span.text)
    return not is_also_an_expression and any(additions(line))
