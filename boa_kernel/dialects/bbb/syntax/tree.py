"""BBB's syntax tree."""

from collections.abc import Iterator

from boa_kernel.ir.nodes import node
from boa_kernel.text.source import Span

FIRST_LINE, LAST_LINE = 1, 32760
FIRST_UNNUMBERED = 40_000
"""To run unnumbered statements, we number them from here up, where no jump can name them."""
LONGEST_LINE = 80
"""Characters after the line number."""
MOST_STATEMENTS = 30
"""On one line. No line of LONGEST_LINE characters can hold so many."""
MOST_DIMENSIONS = 8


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
class Element(Expression):
    """One element of an array. In a `dim`, it is the last one."""

    array: Variable
    indexes: tuple[Expression, ...]


@node
class Call(Expression):
    function: str
    arguments: tuple[Expression, ...]


Reference = Variable | Element | Call
"""What can be written where a value is stored. The checker refuses a call there."""


@node
class Unary(Expression):
    """A sign, or `not`."""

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
class If(Statement):
    """`if condition then`. All the rest of its line depends on it."""

    condition: Expression


@node
class Let(Statement):
    variable: Reference
    value: Expression


@node
class Print(Statement):
    items: tuple[Expression | str, ...]
    """Expressions, and the `,` and `;` between them."""


@node
class Input(Statement):
    prompt: str | None
    variables: tuple[Reference, ...]


@node
class Jump(Statement):
    target: Target | Expression


@node
class Goto(Jump):
    condition: Expression | None
    """Only a jump that ends its line has one. Any other follows an `If`."""


@node
class Gosub(Jump):
    pass


@node
class On(Statement):
    selector: Expression
    targets: tuple[Target, ...]
    is_gosub: bool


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
    variable: Variable | None


@node
class Dim(Statement):
    arrays: tuple[Element, ...]


@node
class Datum(Node):
    text: str
    is_quoted: bool


@node
class Data(Statement):
    items: tuple[Datum, ...]


@node
class Read(Statement):
    variables: tuple[Reference, ...]


@node
class Restore(Statement):
    pass


@node
class Randomize(Statement):
    seed: Expression | None


@node
class Draw(Statement):
    """One of the library's drawing functions, such as `forward(50)`."""

    call: Call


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
    """Lines run in order of this. It is the label, unless some lines have none."""
    label: int | None
    """The number as written, by which jumps name the line."""
    text: Span
    """What follows the label."""
    statements: tuple[Statement, ...]
    """A remark is not among them."""


@node
class Remark(Node):
    """Tools see this in place of a numbered line that holds no statement."""


@node
class Command(Node):
    name: str
    arguments: tuple[int, ...] = ()
    file: str = ""


Entry = Line | Command
"""What one line of a cell can be."""


def targets(line: Line) -> Iterator[Target | Expression]:
    """Where its jumps go, in the order written."""
    for statement in line.statements:
        if isinstance(statement, Jump):
            yield statement.target
        elif isinstance(statement, On):
            yield from statement.targets


def walk(*roots: Node) -> list[Node]:
    """These nodes, and all that are inside them."""
    nodes = list(roots)
    for parent in nodes:
        nodes += children(parent)
    return nodes


def children(parent: Node) -> list[Node]:
    return [
        part
        for value in vars(parent).values()
        for part in (value if type(value) is tuple else (value,))
        if isinstance(part, Node)
    ]
