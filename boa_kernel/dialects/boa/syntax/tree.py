"""Boa's syntax tree."""

from boa_kernel.dialects.boa.syntax.types import spell
from boa_kernel.ir.nodes import node
from boa_kernel.ir.types import Type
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
    value: int | float | str


@node
class Array(Expression):
    elements: tuple[Expression, ...]


@node
class Name(Expression):
    text: str


@node
class Apply(Expression):
    """`f(x)` and `a(i)` look the same. The checker tells them apart."""

    name: Name
    arguments: tuple[Expression, ...]


@node
class Group(Expression):
    inner: Expression
    heading = "( )"


@node
class Unary(Expression):
    operator: Token
    operand: Expression


@node
class Binary(Expression):
    left: Expression
    operator: Token
    right: Expression


@node
class Declaration(Expression):
    type: Type
    name: Name
    value: Expression | None = None

    @property
    def heading(self) -> str:
        return f"declare {spell(self.type)}"


@node
class Assignment(Expression):
    target: Name | Apply
    value: Expression
    heading = "="


@node
class Block(Node):
    statements: tuple[Node, ...]


@node
class If(Node):
    condition: Expression
    then: Block
    otherwise: Block


@node
class While(Node):
    condition: Expression
    body: Block


@node
class Function(Node):
    name: Name
    parameters: tuple[Declaration, ...]
    body: Block


@node
class Return(Node):
    value: Expression
