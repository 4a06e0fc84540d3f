"""BBB's syntax tree."""

from boa_kernel.ir.nodes import node
from boa_kernel.text.source import Span

FIRST_LINE, LAST_LINE = 1, 32760
FIRST_UNNUMBERED = 40_000
"""To run unnumbered statements, we number them from here up, where no jump can name them."""
LONGEST_LINE = 80
"""Characters after the line number."""


@node
class Node:
    span: Span


@node
class Expression(Node):
    pass


@node
class Literal(Expression):
    value: int | str


@node
class Variable(Expression):
    name: str
    """In lower case, with its `$` if it has one."""


@node
class Unary(Expression):
    """A sign, `not`, or a function."""

    operator: str
    operand: Expression


@node
class Binary(Expression):
    left: Expression
    operator: str
    right: Expression


@node
class Target(Node):
    number: int


@node
class Statement(Node):
    pass


@node
class Remark(Statement):
    pass


@node
class Let(Statement):
    variable: Variable
    value: Expression


@node
class Print(Statement):
    items: tuple[Expression | str, ...]
    """Expressions, and the `,` and `;` between them."""


@node
class Input(Statement):
    prompt: str | None
    variables: tuple[Variable, ...]


@node
class Jump(Statement):
    target: Target


@node
class Goto(Jump):
    condition: Expression | None


@node
class Gosub(Jump):
    pass


@node
class Return(Statement):
    pass


@node
class For(Statement):
    variable: Variable
    start: Expression
    limit: Expression
    step: Expression | None


@node
class Next(Statement):
    variable: Variable


@node
class End(Statement):
    pass


@node
class Value(Statement):
    """A bare expression, which only an unnumbered line can hold."""

    expression: Expression


@node
class Line(Node):
    number: int
    text: Span
    """What follows the number."""
    statement: Statement


@node
class Command(Node):
    name: str
    arguments: tuple[int, ...] = ()
    file: str = ""


Entry = Line | Statement | Command
"""What one line of a cell can be."""
