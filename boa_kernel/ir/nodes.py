"""The IR's nodes, apart from those in `aggregates` and `dynamic`.

A node evaluates its operands in the order of its fields, each exactly once, and then makes the
checks that its `faults` list. A node that does otherwise says so. `verify` has the typing rules.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, TypeVar, dataclass_transform

from boa_kernel.ir.faults import Check
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import FloatType, IntType, Type
from boa_kernel.text.source import Span

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, eq_default=False)
def node(cls: type[_Class]) -> type[_Class]:
    """Makes a dataclass that has no `==` or `repr`, and is frozen for mypy only.

    Those methods would recurse on the C stack, and a real guard would slow the making of each node.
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
    """Belongs to the function that defines it. An inner function lists it in its `captures`."""

    name: str
    type: Type


Variable = Global | Local


def faults_of_reading(variable: Variable) -> tuple[Check, ...]:
    return (Check.UNSET,) if isinstance(variable, Global) else ()


def _faults_of_rounding(type_: Type) -> tuple[Check, ...]:
    can_overflow = isinstance(type_, IntType) or (isinstance(type_, FloatType) and type_.is_finite)
    return (Check.OVERFLOW,) if can_overflow else ()


@node
class Node:
    span: Span

    @property
    def faults(self) -> tuple[Check, ...]:
        """How this node can fail, apart from the ways in which its operands can."""
        return ()


@node
class Statement(Node):
    pass


Body = tuple[Statement, ...]


@node
class Expression(Node):
    type: Type


@node
class Constant(Expression):
    value: int | float | str


@node
class Label(Constant):
    """The number of a `Block`, with a name for people who read the IR."""

    value: int
    name: str


@node
class Null(Expression):
    pass


@node
class Load(Expression):
    variable: Variable

    @property
    def faults(self) -> tuple[Check, ...]:
        return faults_of_reading(self.variable)


@node
class RequireSet(Statement):
    """Fails as a `Load` of the variable would."""

    variable: Global
    faults = (Check.UNSET,)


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
    MINIMUM = "minimum"
    """The right operand if it is less than the left, and otherwise the left."""
    MAXIMUM = "maximum"
    """The right operand if it is greater than the left, and otherwise the left."""


@node
class Arithmetic(Expression):
    """Both operands have the type of the result."""

    operation: Operation
    left: Expression
    right: Expression

    @property
    def faults(self) -> tuple[Check, ...]:
        overflow = _faults_of_rounding(self.type)
        match self.operation:
            case Operation.ADD | Operation.SUBTRACT | Operation.MULTIPLY:
                return overflow
            case Operation.DIVIDE | Operation.FLOOR_DIVIDE | Operation.STRICT_REMAINDER if overflow:
                return (Check.ZERO_DIVISOR, *overflow)
            case Operation.REMAINDER:
                return (Check.ZERO_DIVISOR,)
            case Operation.SHIFT_LEFT:
                return (Check.BAD_VALUE, *overflow)
            case Operation.SHIFT_RIGHT:
                return (Check.BAD_VALUE,)
        return ()


@node
class Negate(Expression):
    operand: Expression

    @property
    def faults(self) -> tuple[Check, ...]:
        """The lowest integer of a type has no positive counterpart."""
        return (Check.OVERFLOW,) if isinstance(self.type, IntType) else ()


@node
class Absolute(Expression):
    """The operand without its sign."""

    operand: Expression
    faults = Negate.faults


@node
class Concatenate(Expression):
    left: Expression
    right: Expression
    faults = (Check.TOO_LARGE,)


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
    """Of numbers and Booleans. A float becomes an integer by rounding down, or `toward_zero`.

    A Boolean converts only to an integer.
    """

    operand: Expression
    toward_zero: bool = False

    @property
    def faults(self) -> tuple[Check, ...]:
        """A NaN is the bad value that cannot become an integer."""
        source = self.operand.type
        may_be_nan = isinstance(source, FloatType) and not source.is_finite
        not_a_number = (Check.BAD_VALUE,) if may_be_nan and isinstance(self.type, IntType) else ()
        return (*not_a_number, *_faults_of_rounding(self.type))


@node
class MakeList(Expression):
    elements: tuple[Expression, ...]
    faults = (Check.TOO_LARGE,)


@node
class ListElement(Expression):
    """The variable is read after the index is known."""

    variable: Variable
    index: Expression

    @property
    def faults(self) -> tuple[Check, ...]:
        return (*faults_of_reading(self.variable), Check.INDEX)


@node
class StoreListElement(Expression):
    """Gives the value stored. A list that is too short grows, with zeros in any gap."""

    variable: Variable
    index: Expression
    value: Expression

    @property
    def faults(self) -> tuple[Check, ...]:
        return (*faults_of_reading(self.variable), Check.INDEX, Check.TOO_LARGE)


@node
class Length(Expression):
    """Of a string, a list or an array."""

    operand: Expression


@node
class Invocation(Expression):
    """Runs the user's code, which may use any global."""


@node
class Call(Invocation):
    """There is an argument for every parameter."""

    function: Variable
    arguments: tuple[Expression, ...]

    @property
    def faults(self) -> tuple[Check, ...]:
        """The last two come from passing strings to and from a `ForeignFunction`."""
        unset = faults_of_reading(self.function)
        return (*unset, Check.TOO_DEEP, Check.BAD_VALUE, Check.UNAVAILABLE)


@node
class Omitted(Expression):
    """Stands for an optional argument that the caller left out. It can stand nowhere else."""


@node
class VariadicArguments(Expression):
    """What a call passes for a C function's `...`. It can stand only as the last argument.

    Its type is void. Each element has had C's default promotions, so a number is an i32 or an
    IEEE f64. C may change an array among them, unless it is `read_only`.
    """

    elements: tuple[Expression, ...]
    read_only: tuple[bool, ...]


@node
class IsOmitted(Expression):
    """Whether an optional parameter has no value yet. If so, store one before reading it."""

    parameter: Local


@node
class RequireResult(Expression):
    """The result of a call that might end in `ReturnNothing`. `function` is for the message."""

    call: Invocation
    function: str
    faults = (Check.NO_RESULT,)


@node
class CallIntrinsic(Expression):
    intrinsic: Intrinsic
    arguments: tuple[Expression, ...]

    @property
    def faults(self) -> tuple[Check, ...]:
        return self.intrinsic.faults


@node
class ArgumentArray(Expression):
    """Passes any number of values to an intrinsic, as one array. The size limit does not apply."""

    elements: tuple[Expression, ...]


@node
class ForeignFunction(Expression):
    """Finds a C function, whose parameters and result are those of this node's type.

    The library is looked for in `folder` first. C may change an array, unless it is `read_only`.
    If it is one of the C library's variadic functions, such as `printf`, it is called as one, even
    if the type lists every parameter.
    """

    folder: Expression
    library: str
    name: str
    read_only: tuple[bool, ...]
    faults = (Check.MISSING_LIBRARY,)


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
class Fail(Statement):
    """Stops the program for breaking a rule of its own language, in that language's words."""

    check: Check
    message: str
    hint: str | None = None

    @property
    def faults(self) -> tuple[Check, ...]:
        return (self.check,)


@node
class Mark(Statement):
    """Does nothing. One of the user's statements begins here, and a debugger may stop."""

    scope: Any = None
    """Whatever the dialect needs to find the variables that are visible here."""


@node
class Condition(Expression):
    """Gives its operand, which the user wrote as the condition of an `Arm` or a `While`.

    An observer is told how it came out. Only `Not` and `Sequence` may stand around it.
    """

    operand: Expression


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
class ReturnNothing(Statement):
    """Leaves a function that has a result type, without a result. See `RequireResult`."""


@node
class Function(Statement):
    """Stores a new function in the variable. No way through the body reaches its end, unless
    the result type is void."""

    variable: Variable
    parameters: tuple[Local, ...]
    body: Body
    captures: tuple[Local, ...] = ()
    """The locals of outer functions that it, or a function inside it, uses. They are shared."""
    is_hidden: bool = False
    """The user did not write it, so call stacks leave it out and blame its caller."""


@node
class Declared(Statement):
    """Records that the cell's top-level declaration with this number has taken effect."""

    number: int


@node
class Block(Node):
    label: Label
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
