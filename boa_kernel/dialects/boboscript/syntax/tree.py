"""Boboscript's syntax tree."""

from boa_kernel.ir.nodes import node
from boa_kernel.parsing.matchers import Token
from boa_kernel.text.source import Span


@node
class Node:
    span: Span


@node
class Expression(Node):
    pass


@node
class Literal(Expression):
    value: bool | int | float | str | None


@node
class Character(Expression):
    code: int


@node
class Path(Expression):
    """A name, or several joined by `::`."""

    parts: tuple[Token, ...]


@node
class Group(Expression):
    inner: Expression
    heading = "( )"


@node
class Braces(Expression):
    items: tuple[Expression, ...]


@node
class Unary(Expression):
    operator: Token
    operand: Expression


@node
class Step(Expression):
    """`++` or `--`."""

    operator: Token
    operand: Expression
    is_prefix: bool


@node
class Binary(Expression):
    left: Expression
    operator: Token
    right: Expression


@node
class Assignment(Expression):
    target: Expression
    operator: Token
    value: Expression


@node
class Conditional(Expression):
    condition: Expression
    if_true: Expression
    if_false: Expression


@node
class Call(Expression):
    callee: Expression
    arguments: tuple[Expression, ...]


@node
class New(Expression):
    path: Path
    arguments: tuple[Expression, ...]


@node
class NewArray(Expression):
    path: Path
    sizes: tuple[Expression, ...]


@node
class Index(Expression):
    array: Expression
    index: Expression


@node
class Member(Expression):
    owner: Expression
    name: Token


@node
class Type(Node):
    qualifiers: tuple[Token, ...]
    path: Path
    sizes: tuple[Expression | None, ...]


@node
class Block(Node):
    statements: tuple[Node, ...]


@node
class Arm(Node):
    condition: Expression
    body: Block


@node
class If(Node):
    arms: tuple[Arm, ...]
    otherwise: Block | None


@node
class DoWhile(Node):
    body: Block
    condition: Expression


@node
class For(Node):
    """Also a `while`, which has only the condition."""

    start: tuple[Node, ...]
    condition: Expression | None
    steps: tuple[Expression, ...]
    body: Block

    @property
    def heading(self) -> str:
        return "for" if self.span.prefix(3).text == "for" else "while"


@node
class Return(Node):
    value: Expression | None


@node
class Declarator(Node):
    name: Token
    value: Expression | None


@node
class Variables(Node):
    type: Type
    declarators: tuple[Declarator, ...]


@node
class Parameter(Node):
    type: Type
    name: Token
    default: Expression | None


@node
class Definition(Node):
    name: Token


@node
class Function(Definition):
    """A constructor has no result, and a native function has a library instead of a body."""

    qualifiers: tuple[Token, ...]
    parameters: tuple[Parameter, ...]
    result: Type | None
    body: Block | None
    library: str | None = None
    is_variadic: bool = False
    """Its parameters end with `...`."""


@node
class Struct(Definition):
    members: tuple[Variables, ...]


@node
class Class(Definition):
    parent: Path | None
    members: tuple[Variables | Function, ...]


@node
class Enum(Definition):
    values: tuple[Declarator, ...]


@node
class Export(Node):
    """A type has neither parameters nor a result."""

    name: Token
    parameters: tuple[Type, ...]
    result: Type | None
    is_variadic: bool = False


@node
class Header(Node):
    name: Token
    exports: tuple[Export, ...]


TypeDefinition = Struct | Class | Enum


def word(node: Node) -> str | None:
    """The name, if the node is nothing but a name."""
    return node.parts[0].text if isinstance(node, Path) and len(node.parts) == 1 else None


def ungrouped(node: Expression) -> Expression:
    while isinstance(node, Group):
        node = node.inner
    return node
