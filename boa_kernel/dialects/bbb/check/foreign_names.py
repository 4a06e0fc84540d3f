"""Finds names that other BASICs give a value, such as `rnd` alone. In BBB they are variables.

A program that uses none of the additions gets only a warning: it may be written for BBB.
"""

import re
from collections.abc import Container, Iterator, Sequence

from boa_kernel.dialects.bbb.check.names import assigned_in, reads
from boa_kernel.dialects.bbb.check.strict import additions
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError, NeedsFractions
from boa_kernel.dialects.bbb.syntax.parser import ALSO_A_STATEMENT

_FRACTIONS = {
    "rnd": "for a whole number from 0 to 5, write `rnd(6)`",
    "pi": "multiply by 22, and then divide by 7",
}
_MENTION = re.compile("|".join(_FRACTIONS), re.IGNORECASE)


def fraction_errors(lines: Sequence[tree.Line], variables: Container[str]) -> Iterator[LineError]:
    """For uses of such a name, if no line assigns to it and it is not among `variables`."""
    suspects = [line for line in lines if _MENTION.search(line.text.text)]
    unassigned = _FRACTIONS.keys() - assigned_in(suspects)
    uses = [
        (line, node)
        for line in suspects
        for statement in line.statements
        for node in reads(statement)
        if node.name in unassigned and node.name not in variables
    ]
    for line, node in uses if uses and any(map(_needs_an_addition, lines)) else ():
        advice = _FRACTIONS[node.name]
        message = f"BBB has no fractions, and nothing sets the variable `{node.name}`: {advice}"
        hint = f"If you do mean a variable, begin with `let {node.name} = 0`."
        yield LineError(NeedsFractions(message, node.span, hint), line.label)


def _needs_an_addition(line: tree.Line) -> bool:
    is_also_an_expression = line.label is None and ALSO_A_STATEMENT.fullmatch(line.span.text)
    return not is_also_an_expression and any(additions(line))
