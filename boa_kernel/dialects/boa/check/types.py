"""How Boa's types combine, and how messages describe them."""

from boa_kernel.dialects.boa.syntax.types import FLOAT, INT, spell
from boa_kernel.ir.types import VOID, FunctionType, IntType, ListType, Type
from boa_kernel.text import wording

PENDING = IntType(0, signed=False)
"""Not known yet: the elements of `[]`, or the result of the function that is being checked.

It is no real type, and must be `settled` before it reaches the IR.
"""


def is_number(type_: Type) -> bool:
    return type_ in (INT, FLOAT, PENDING)


def common_type(first: Type, second: Type) -> Type | None:
    """The type that can hold values of both, if there is one."""
    if first in (second, PENDING):
        return second
    if second == PENDING:
        return first
    if is_number(first) and is_number(second):
        return FLOAT
    if isinstance(first, ListType) and isinstance(second, ListType):
        element = common_type(first.element, second.element)
        return ListType(element) if element else None
    return None


def settled(type_: Type) -> Type:
    """The type, with int in place of whatever is still pending."""
    if isinstance(type_, ListType):
        return ListType(settled(type_.element))
    return INT if type_ == PENDING else type_


def describe(type_: Type) -> str:
    match type_:
        case ListType(element=element):
            return "an array" if element == PENDING else f"an array of {spell(element)}s"
        case FunctionType(parameters=parameters, result=result):
            takes = ", ".join(map(spell, parameters))
            return f"a function of ({takes}) that returns {describe(result)}"
    return "nothing" if type_ is VOID else wording.with_article(spell(settled(type_)))
