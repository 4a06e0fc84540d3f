"""A Boa cell once it is checked: every name is resolved, and every expression has its type.

Boa's `f(x)` has become a call, a library call or an element, and brackets have gone.
"""

from boa_kernel.dialects.boa.check.scopes import VisibleNames
from boa_kernel.ir.nodes import Local, Variable, node
from boa_kernel.ir.types import Type
from boa_kernel.text.source import Span


@node
class Expression:
    span: Span
    type: Type


@node
class Literal(Expression):
    value: int | float | str


@node
class Array(Expression):
    """An int among its elements is still an int, even if the array holds floats."""

    elements: tuple[Expression, ...]


@node
class Read(Expression):
    variable: Variable


@node
class Element(Expression):
    variable: Variable
    index: Expression


@node
class Convert(Expression):
    """From int to float, or back by rounding down."""

    operand: Expression


@node
class Unary(Expression):
    operator: str
    operand: Expression


@node
class Declare(Expression):
    variable: Variable
    value: Expression | None
    number: int | None
    """Identifies a declaration at the top level."""


@node
class Binary(Expression):
    operator: str
    left: Expression
    right: Expression
    declared_on_right: tuple[Declare, ...] = ()
    """These get their default values if `and` or `or` skips the right side."""


@node
class Assign(Expression):
    target: Read | Element
    value: Expression


@node
class Call(Expression):
    function: Variable
    arguments: tuple[Expression, ...]


@node
class LibraryCall(Expression):
    name: str
    arguments: tuple[Expression, ...]


@node
class Statement:
    span: Span


Body = tuple[Statement, ...]


@node
class Step(Statement):
    """An expression that a debugger can stop at: a statement of its own, or a condition."""

    position: VisibleNames
    expression: Expression


@node
class Return(Step):
    """At the top level, this is the expression whose value the cell shows."""


@node
class If(Statement):
    condition: Step
    then: Body
    otherwise: Body


@node
class While(Statement):
    condition: Step
    body: Body


@node
class Function(Statement):
    variable: Variable
    parameters: tuple[Local, ...]
    body: Body
    number: int | None
    """Identifies a function at the top level."""
