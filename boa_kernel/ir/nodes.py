"""The IR's nodes. Operands are evaluated in the order of their fields, each exactly once."""

from dataclasses import dataclass
from enum import StrEnum
from types import EllipsisType
from typing import Any, TypeVar, dataclass_transform

from boa_kernel.ir.types import Type
from boa_kernel.text.source import Span

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, eq_default=False)
def node(cls: type[_Class]) -> type[_Class]:
    """Trees can be too deep for a generated `==` or `repr`, which recurse on the C stack.

    Only mypy holds a node frozen: the run-time guard slows the making of each one.
    """
    # Otherwise `dataclass` works out a signature for it, which slows the kernel's start.
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(eq=False, repr=False)(cls)


@dataclass(frozen=True)
class Global:
    """Outlives its cell. Equal globals always mean the same storage."""

    name: str
    type: Type
    signature: str = ""
    """Tells apart types that are stored alike, but differ in the language."""

    def __hash__(self) -> int:
        """Names seldom repeat, and a type is slow to hash."""
        return hash(self.name)


@dataclass(frozen=True, eq=False)
class Local:
    """Belongs to the function that defines it. Inner functions may use it too."""

    name: str
    type: Type


Variable = Global | Local


@node
class Node:
    span: Span


@node
class Statement(Node):
    pass


Body = tuple[Statement, ...]


@node
class Expression(Node):
    type: Type


@node
class Constant(Expression):
    value: int | float | str | bytes | tuple[int | str, ...] | EllipsisType | None
    """None is the null reference, and `...` is ABSENT."""


ABSENT = ...
"""Stands for an argument that was left out, or a result that was never returned."""


@node
class Load(Expression):
    variable: Variable


@node
class Store(Expression):
    """Gives the value stored. `defines` marks the store that introduces the variable."""

    variable: Variable
    value: Expression
    defines: bool = False


class Operation(StrEnum):
    ADD = "add"
    SUBTRACT = "subtract"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    """Of integers, rounds toward zero."""
    FLOOR_DIVIDE = "floor_divide"
    REMAINDER = "remainder"
    """Has the sign of the dividend."""
    STRICT_REMAINDER = "strict_remainder"
    """The same, but an error where the quotient would overflow."""
    AND = "and"
    OR = "or"
    XOR = "xor"
    SHIFT_LEFT = "shift_left"
    """A multiplication by a power of two, of a number that is not negative."""
    SHIFT_RIGHT = "shift_right"


@node
class Arithmetic(Expression):
    """Both operands have the type of the result."""

    operation: Operation
    left: Expression
    right: Expression


@node
class Negate(Expression):
    operand: Expression


@node
class Concatenate(Expression):
    left: Expression
    right: Expression


@node
class Compare(Expression):
    """`relation` is one of == != < <= > >=, or for references "is" or "is not".

    Numbers of any two types compare exactly.
    """

    relation: str
    left: Expression
    right: Expression


@node
class Not(Expression):
    operand: Expression


@node
class Logical(Expression):
    """`connective` is "and" or "or". The right side is evaluated only if it is needed."""

    connective: str
    left: Expression
    right: Expression


@node
class Choose(Expression):
    """Evaluates the condition, then one of the two values."""

    condition: Expression
    if_true: Expression
    if_false: Expression


@node
class Convert(Expression):
    """Between numbers and Booleans. A float becomes an integer by rounding down."""

    operand: Expression
    toward_zero: bool = False


@node
class MakeList(Expression):
    elements: tuple[Expression, ...]


@node
class ListElement(Expression):
    """The variable is read after the index is known."""

    variable: Variable
    index: Expression


@node
class StoreListElement(Expression):
    """Gives the value stored. A list that is too short grows, with zeros in any gap."""

    variable: Variable
    index: Expression
    value: Expression


@node
class Length(Expression):
    operand: Expression


@node
class Invocation(Expression):
    """Runs the user's code, which may use any global."""


@node
class Call(Invocation):
    function: Variable
    arguments: tuple[Expression, ...]


@node
class Intrinsic(Expression):
    """Calls the runtime's helper of this name, which changes no variable of the IR's."""

    name: str
    arguments: tuple[Expression, ...]


@node
class Sequence(Expression):
    """Runs the statements, then gives the value."""

    body: Body
    value: Expression


@node
class Let(Expression):
    """Evaluates `value` once, for `result` to load as often as it likes."""

    name: Local
    value: Expression
    result: Expression


@node
class Present(Expression):
    """The value, unless it is ABSENT: then a RuntimeError with this message."""

    value: Expression
    message: str


@node
class Mark(Statement):
    """Does nothing. One of the user's statements begins here, and a debugger may stop."""

    scope: Any = None
    """Whatever the dialect needs to find the variables that are visible here."""


@node
class Evaluate(Statement):
    expression: Expression


@node
class Arm(Node):
    condition: Expression
    body: Body


@node
class If(Statement):
    """Runs the first arm whose condition holds."""

    arms: tuple[Arm, ...]
    otherwise: Body = ()


@node
class While(Statement):
    condition: Expression
    body: Body
    step: Body = ()
    """Runs after the body, and after `Continue`."""


@node
class Break(Statement):
    pass


@node
class Continue(Statement):
    pass


@node
class Return(Statement):
    """At the top level, gives the cell its value."""

    value: Expression | None


@node
class Function(Statement):
    variable: Variable
    parameters: tuple[Local, ...]
    body: Body
    optional: int = 0
    """How many of the last parameters may be left out. They are then ABSENT."""
    is_hidden: bool = False
    """The user did not write it, so call stacks leave it out."""


@node
class Declared(Statement):
    """Records that the cell's top-level declaration with this number has taken effect."""

    number: int


@node
class Block(Node):
    label: int
    body: Body


@node
class Blocks(Statement):
    """Basic blocks, in rising order of label. Each runs on into the next unless it jumps.

    Control starts at the block whose label `entry` gives, and leaves after the last block.
    """

    entry: Expression
    blocks: tuple[Block, ...]


@node
class Jump(Statement):
    """Goes to a block of the nearest `Blocks`. No `While` may stand in between."""

    label: Expression
