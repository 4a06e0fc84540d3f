"""IR nodes for values whose types are known only at run time, as directive Boa's are.

They name Python objects, so only the Python back end runs code that has any of them.
"""

from boa_kernel.ir import building
from boa_kernel.ir.nodes import Constant, Expression, Local, Statement, node
from boa_kernel.ir.types import Type
from boa_kernel.text.source import Span


@node
class CallHelper(Expression):
    """Calls the function of this name in `Machine.helpers`, which changes no IR variable."""

    name: str
    arguments: tuple[Expression, ...]


@node
class Pack(Expression):
    """A new dynamic array of these values."""

    elements: tuple[Expression, ...]


@node
class HasKind(Expression):
    """Whether a dynamic value is of this kind, such as "int". The helper `int kind` says which."""

    operand: Expression
    kind: str


@node
class Member(Expression):
    """A named part of an object that the runtime made."""

    owner: Expression
    name: str


@node
class Entry(Expression):
    """What a table that the runtime made has for this key, or else `otherwise`, a plain call."""

    table: Expression
    key: Constant
    otherwise: Expression


@node
class StoreMember(Statement):
    owner: Local
    name: str
    value: Expression


def call_helper(span: Span, type_: Type, name: str, *arguments: building.Operand) -> Expression:
    operands = tuple([building.operand(span, each) for each in arguments])
    return CallHelper(span, type_, name, operands)
