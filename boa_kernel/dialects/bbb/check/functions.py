"""Refuses calls that are wrong whatever their arguments' types, and those that need fractions."""

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import NeedsFractions
from boa_kernel.dialects.bbb.vocabulary import ABSENT_FUNCTIONS, FRACTION_FUNCTIONS, LIBRARY
from boa_kernel.runtime.library import LibraryFunction
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

_IF_AN_ARRAY = "If you mean an array of this name, enter its `dim` first."


def function_called(node: tree.Call) -> LibraryFunction:
    name = node.function
    if advice := FRACTION_FUNCTIONS.get(name):
        message = f"BBB has no fractions, and so no `{name}`: {advice}"
        raise NeedsFractions(message, node.span, _IF_AN_ARRAY)
    if advice := ABSENT_FUNCTIONS.get(name):
        raise error(Kind.SYNTAX, f"BBB has no `{name}`: {advice}", node.span, hint=_IF_AN_ARRAY)
    function, given = LIBRARY[name], len(node.arguments)
    if given != len(function.parameters) and (name, given) != ("mid$", 2):
        arguments = wording.count(given, "argument")
        message = f"`{name}` is written `{function.usage}`, but here it has {arguments}"
        raise error(Kind.TYPE, message, node.span)
    if name == "rnd" and (limit := _number_written(node.arguments[0])) is not None and limit <= 1:
        message = (
            f"BBB has no fractions, and `rnd({limit})` is a fraction in other BASICs: "
            "for a whole number from 0 to 5, write `rnd(6)`"
        )
        raise NeedsFractions(message, node.span)
    return function


def refuse_root(power: tree.Binary) -> None:
    """`x ^ (1 / 2)` would silently be `x ^ 0`."""
    exponent = power.right
    if isinstance(exponent, tree.Binary) and exponent.operator == "/":
        top, bottom = _number_written(exponent.left), _number_written(exponent.right)
        if top and bottom and top % bottom:
            message = "BBB has no fractions, so `^` cannot take a root: compare powers instead"
            raise NeedsFractions(message, exponent.span)


def _number_written(node: tree.Expression) -> int | None:
    match node:
        case tree.Literal(value=int(number)):
            return number
        case tree.Unary(operator=sign, operand=tree.Literal(value=int(number))):
            return -number if sign == "-" else number
    return None
