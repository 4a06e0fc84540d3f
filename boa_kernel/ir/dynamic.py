"""IR nodes for values whose types are known only at run time, as directive Boa's are.

They name Python objects, so only the Python back end runs code that has any of them. An operand of
one of these nodes may have any type. A typed node takes a dynamic value only through `Cast` or
`Truth`. Fields after `KW_ONLY` are the dialect's own notes, which no back end reads.
"""

from dataclasses import KW_ONLY

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Body, Expression, Invocation, Local, Statement, node
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, IEEE64, Type
from boa_kernel.text.source import Span

Plain = str | bytes | tuple[str | bytes, ...] | None
Operand = Expression | Local | int | float | Plain


@node
class Literal(Expression):
    """A dynamic value that can be written in Python code."""

    value: Plain


@node
class Object(Expression):
    """A constant that cannot be written in Python code. `operand` loads it from a variable."""

    operand: ir.Load
    _: KW_ONLY
    value: object


@node
class Helper(Expression):
    """The object of this name in `Machine.helpers`."""

    name: str


@node
class Cast(Expression):
    """The same value, seen as dynamic or as the type it is known to have. Nothing is checked."""

    operand: Expression
    _: KW_ONLY
    kind: type | None = None
    """The value's Python class, if that is known."""
    elements: tuple[Expression, ...] | None = None
    """An array's elements, if they are known and cannot change."""


@node
class Truth(Expression):
    """Whether Python counts the value as true."""

    operand: Expression


@node
class CallHelper(Expression):
    """Calls the function of this name in `Machine.helpers`, which changes no IR variable."""

    name: str
    arguments: tuple[Expression, ...]


@node
class CallValue(Invocation):
    """Calls the Python function that `function` gives."""

    function: Expression
    arguments: tuple[Expression, ...]


@node
class Pack(Expression):
    """A new dynamic array of these values."""

    elements: tuple[Expression, ...]


@node
class HasKind(Expression):
    """Whether a value's Python class is exactly the helper called `KIND kind`, as in `int kind`."""

    operand: Expression
    kind: str


@node
class Test(Expression):
    """`relation` is "is", for the very same object, or "in", for a key of a table or a set."""

    left: Expression
    relation: str
    right: Expression


@node
class Member(Expression):
    """An attribute of an object that the runtime made."""

    owner: Expression
    name: str


@node
class Item(Expression):
    """An element of an array, or an entry of a table. Outside an `Attempt`, it must exist."""

    container: Expression
    key: Expression


@node
class StoreMember(Statement):
    """`value` is evaluated before `owner`."""

    owner: Expression
    name: str
    value: Expression


@node
class StoreItem(Statement):
    """Sets an entry of a table. `value` is evaluated first."""

    container: Expression
    key: Expression
    value: Expression


@node
class Attempt(Expression):
    """The value of `quick`, which has no effects. If that fails in any way, that of `otherwise`."""

    quick: Expression
    otherwise: Expression


@node
class Try(Statement):
    """If `body` raises the helper class `failure`, runs `handler`.

    `afterwards` runs last, however the rest ends.
    """

    body: Body
    failure: str
    handler: Body
    afterwards: Body = ()


@node
class Caught(Expression):
    """In the handler of a `Try`, the exception."""


def operand(span: Span, value: Operand) -> Expression:
    if isinstance(value, Expression):
        return value
    if isinstance(value, Local):
        return ir.Load(span, value.type, value)
    if isinstance(value, int | float):
        type_ = BOOL if isinstance(value, bool) else I64 if isinstance(value, int) else IEEE64
        return ir.Constant(span, type_, value)
    return Literal(span, DYNAMIC, value)


def operands(span: Span, *values: Operand) -> tuple[Expression, ...]:
    return tuple([operand(span, each) for each in values])


def cast(value: Expression, type_: Type = DYNAMIC) -> Expression:
    return value if value.type == type_ else Cast(value.span, type_, value)


def truth(value: Expression) -> Expression:
    return value if value.type is BOOL else Truth(value.span, BOOL, value)


def call_helper(span: Span, type_: Type, name: str, *arguments: Operand) -> Expression:
    return CallHelper(span, type_, name, operands(span, *arguments))


def pack(span: Span, *elements: Operand) -> Expression:
    return Pack(span, DYNAMIC, operands(span, *elements))


def member(span: Span, owner: Operand, name: str, type_: Type = DYNAMIC) -> Expression:
    return Member(span, type_, operand(span, owner), name)


def item(span: Span, container: Operand, key: Operand) -> Expression:
    return Item(span, DYNAMIC, operand(span, container), operand(span, key))


def class_of(span: Span, value: Operand) -> Expression:
    return member(span, value, "__class__")


def attempt(quick: Expression, otherwise: Expression) -> Expression:
    return Attempt(quick.span, DYNAMIC, cast(quick), cast(otherwise))


def store(span: Span, variable: Local, value: Operand, *, defines: bool = True) -> Statement:
    stored = cast(operand(span, value), variable.type)
    return ir.Evaluate(span, ir.Store(span, variable.type, variable, stored, defines))


def give_back(span: Span, value: Operand) -> Statement:
    return ir.Return(span, cast(operand(span, value)))
