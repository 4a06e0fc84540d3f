"""Refuses calls that are wrong whatever their arguments' types, and those that need fractions."""

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import NeedsFractions
from boa_kernel.dialects.bbb.vocabulary import (
    ABSENT_FUNCTIONS,
    FOREIGN_FUNCTIONS,
    FRACTION_FUNCTIONS,
    LIBRARY,
    RENAMED_FUNCTIONS,
)
from boa_kernel.runtime.library import LibraryFunction
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_IF_AN_ARRAY = "If you mean an array of this name, enter its `dim` first."
_WHOLE_ROOT = """These two lines leave the root of `n`, rounded down, in `root`:
    for k = 0 to 181 : if k * k <= n then root = k
    next k"""


def function_called(node: tree.Call) -> LibraryFunction:
    name = node.function
    if advice := FRACTION_FUNCTIONS.get(name):
        message = f"BBB has no fractions, and so no `{name}`: {advice}"
        raise NeedsFractions(message, node.span, _WHOLE_ROOT if name == "sqr" else _IF_AN_ARRAY)
    if advice := ABSENT_FUNCTIONS.get(name):
        raise error(Kind.SYNTAX, f"BBB has no `{name}`: {advice}", node.span, hint=_IF_AN_ARRAY)
    function, given = LIBRARY[name], len(node.arguments)
    if given != len(function.parameters) and (name, given) != ("mid$", 2):
        arguments = wording.count(given, "argument")
        message = f"`{name}` is written `{function.usage}`, but here it has {arguments}"
        raise error(Kind.TYPE, message, node.span)
    if name == "rnd" and (limit := number_written(node.arguments[0])) is not None and limit <= 1:
        message = (
            f"BBB has no fractions, and `rnd({limit})` is a fraction in other BASICs: "
            "for a whole number from 0 to 5, write `rnd(6)`"
        )
        raise NeedsFractions(message, node.span)
    return function


def foreign_function(kind: Kind, name: str, span: Span) -> ProgramError | None:
    """For a name before a bracket that is no array's, and is a function's in other languages."""
    if ours := RENAMED_FUNCTIONS.get(name):
        message = f"BBB has no `{name}`: write `{ours}`"
        return error(kind, message, span, hint=_IF_AN_ARRAY, fix=Edit(span, ours))
    if advice := FOREIGN_FUNCTIONS.get(name):
        return error(kind, f"BBB has no `{name}`: {advice}", span, hint=_IF_AN_ARRAY)
    return None


def refuse_root(power: tree.Binary) -> None:
    """`x ^ (1 / 2)` would silently be `x ^ 0`."""
    exponent = power.right
    if isinstance(exponent, tree.Binary) and exponent.operator == "/":
        top, bottom = number_written(exponent.left), number_written(exponent.right)
        if top and bottom and top % bottom:
            message = "BBB has no fractions, so `^` cannot take a root: compare powers instead"
            raise NeedsFractions(message, exponent.span)


def number_written(node: tree.Expression) -> int | None:
    match node:
        case tree.Literal(value=int(number)):
            return number
        case tree.Unary(operator=sign, operand=tree.Literal(value=int(number))):
            return -number if sign == "-" else number
    return None
