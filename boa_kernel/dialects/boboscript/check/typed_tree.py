"""Boboscript once it is checked: every name is resolved, and every expression has its type.

    Double d = (n + 1) / 2;   =>   Declarator(d, Conversion(Double, Binary("/", Group(...), 2)))

The tree keeps what was written, so that it can be turned into C or searched for likely mistakes.
The checker adds only `Conversion`, `Constant`, and the nodes whose `is_written` is false. Copies,
size checks and temporary variables are added later, by `lower/`.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

from boa_kernel.dialects.boboscript.check.scopes import VisibleNames
from boa_kernel.dialects.boboscript.check.symbols import Function, Module, Symbol, Variable
from boa_kernel.dialects.boboscript.check.types import Class, Enum, Field, Method, Record, Type
from boa_kernel.ir.nodes import node
from boa_kernel.runtime.library import LibraryFunction
from boa_kernel.text.source import Span


@node
class Node:
    span: Span


@node
class Expression(Node):
    """Operands are evaluated from left to right."""

    type: Type
    _: KW_ONLY
    is_const: bool = False
    """Nothing that is reached through this value may be changed."""
    is_temporary: bool = False
    """It is an array or struct that no variable holds, such as a call's result, or part of one."""


@node
class Literal(Expression):
    """A Char's value is its code, and null's is None. The span has the digits as written."""

    value: bool | int | float | str | None


@node
class EnumValue(Expression):
    type: Enum
    name: str


@node
class Constant(Expression):
    """An array's size or an enum's value, which the checker has worked out."""

    value: int
    written: Expression


Sizes = tuple[Expression | None, ...]
"""What stands in each pair of brackets of an array's type, outermost first.

None is for `[]`. Any expression but a `Constant` is computed when the declaration runs.
"""


@node
class Read(Expression):
    symbol: Variable


@node
class Self(Expression):
    """A method's object. Where a bare `x` means `self.x`, it has the span of `x`."""

    symbol: Variable
    is_written: bool


@node
class Super(Expression):
    """A method's object with its parent's type. It stands only as the owner of a `MethodCall`."""

    type: Class
    symbol: Variable


@node
class Group(Expression):
    """Round brackets."""

    inner: Expression


@node
class Member(Expression):
    """`owner.field`. In `(c ? p : q).x` and `(p = q).x` it is a copy, and cannot be assigned to."""

    owner: Expression
    field: Field


@node
class Index(Expression):
    """An array's element, or a String's character."""

    array: Expression
    index: Expression


@node
class Braces(Expression):
    """A `{ }` list, for an array or a struct. Whatever it has no item for is zero."""

    items: tuple[Expression, ...]


@node
class Conversion(Expression):
    """A conversion that was not written. It has the span of its operand.

    - A number or an enum's value becomes a wider number.
    - A decimal literal becomes a Float. No other Double does.
    - An object or null becomes a reference to an ancestor, or null a VOID_PTR.
    - An array is taken as one with other sizes, which must agree when the program runs.
    """

    operand: Expression


@node
class Cast(Expression):
    """A conversion that was written, such as `Int(x)`. The operand keeps its own type."""

    operand: Expression


@node
class Unary(Expression):
    """The operand has been converted to the type of the result."""

    operator: str
    operand: Expression


@node
class Binary(Expression):
    """The operands have been converted to one type."""

    operator: str
    left: Expression
    right: Expression


@node
class Conditional(Expression):
    condition: Expression
    if_true: Expression
    if_false: Expression


@node
class Assignment(Expression):
    """The target is a `Read`, a `Member` or an `Index`, perhaps in brackets.

    It is an array only where a constructor gives a member `T[] a;` its size.
    """

    target: Expression
    value: Expression


@node
class CompoundAssignment(Expression):
    """For `+=` the operator is `+`. The operation is done in the target's type."""

    operator: str
    target: Expression
    value: Expression


@node
class Increment(Expression):
    """The operator is `++` or `--`."""

    operator: str
    target: Expression
    is_prefix: bool


@node
class Call(Expression):
    """In every kind of call, parameters that are left to their defaults have no argument.

    The arguments for a native function's `...` come last, after C's default promotions.
    """

    function: Function
    arguments: tuple[Expression, ...]


@node
class MethodCall(Expression):
    """The call is virtual, unless the owner is `Super`."""

    owner: Expression
    method: Method
    arguments: tuple[Expression, ...]


@node
class New(Expression):
    type: Class
    arguments: tuple[Expression, ...]


@node
class NewArray(Expression):
    """Its elements are zeros. Its type has none of the sizes, which are all computed."""

    sizes: tuple[Expression, ...]


@node
class LibraryCall(Expression):
    """Each argument has been converted as the function's row in the library's table says."""

    function: LibraryFunction
    arguments: tuple[Expression, ...]
    make_list: Function | None = None
    """If the result is a `StringList`: the standard library's function that makes it."""


@node
class Statement(Node):
    pass


Body = tuple[Statement, ...]


@node
class Stoppable(Statement):
    """A debugger can stop here, and finds the visible variables from `position`."""

    position: VisibleNames


@node
class ExpressionStatement(Stoppable):
    expression: Expression


@node
class CellValue(Stoppable):
    """The expression that ends a cell, whose value is shown."""

    expression: Expression


@node
class Declarator(Node):
    """One variable of a declaration. Its type, `const` and `final` are in `symbol.declared`."""

    symbol: Variable
    sizes: Sizes
    value: Expression | None
    number: int | None = None
    """Identifies a variable of the notebook's own top level. See `Draft.declare`."""


@node
class Variables(Stoppable):
    declarators: tuple[Declarator, ...]


@node
class Break(Stoppable):
    pass


@node
class Continue(Stoppable):
    pass


@node
class Return(Stoppable):
    value: Expression | None


@node
class Block(Statement):
    body: Body

    @property
    def has_braces(self) -> bool:
        """The body of an `if` or a loop may be one statement without them, or just a `;`."""
        return self.span.prefix(1).text == "{"


@node
class Condition(Node):
    """A debugger can stop each time it is tested. `for (;;)` has one without an expression."""

    position: VisibleNames
    expression: Expression | None


@node
class Arm(Node):
    condition: Condition
    body: Block


@node
class If(Statement):
    """There is an arm for the `if`, and one for each `elseif` or `else if`."""

    arms: tuple[Arm, ...]
    otherwise: Block | None


@node
class While(Statement):
    condition: Condition
    body: Block


@node
class DoWhile(Statement):
    body: Block
    condition: Condition


@node
class For(Statement):
    start: Body
    condition: Condition
    steps: tuple[Expression, ...]
    body: Block


@node
class Definition(Statement):
    """At the top level, what it defines exists before any statement runs."""


@node
class Parameter(Node):
    symbol: Variable
    sizes: Sizes
    default: Expression | None
    """It may use the parameters before it."""


@node
class FunctionDefinition(Definition):
    """A function inside another shares the outer one's variables."""

    symbol: Function
    parameters: tuple[Parameter, ...]
    result_sizes: Sizes
    body: Body


@node
class ExternDefinition(Definition):
    symbol: Function
    library: str


@node
class MethodDefinition(Node):
    method: Method
    receiver: Variable
    """The variable `self`."""
    parameters: tuple[Parameter, ...]
    result_sizes: Sizes
    body: Body


@node
class ParentConstructorCall(Node):
    """`super(...)`. If it is not written, it has no arguments and the span of the class's name."""

    position: VisibleNames
    parent: Class
    arguments: tuple[Expression, ...]
    is_written: bool


@node
class Initialiser(Node):
    """The `= 1` of a member `Int n = 1;`. It may use `self`, but no parameter."""

    field: Field
    value: Expression


@node
class ConstructorDefinition(MethodDefinition):
    """Runs the parent's constructor, then the initialisers, then the body."""

    parent_call: ParentConstructorCall | None
    initialisers: tuple[Initialiser, ...]
    is_written: bool


@node
class FieldDefinition(Node):
    field: Field
    sizes: Sizes


@node
class RecordDefinition(Definition):
    """A struct or a class, with its own members. Every class has a constructor among them."""

    record: Record
    fields: tuple[FieldDefinition, ...]
    methods: tuple[MethodDefinition, ...]


@node
class EnumDefinition(Definition):
    enum: Enum
    written_values: Mapping[str, Constant]
    """For the names that are followed by `=`. All the numbers are in `enum.values`."""


@dataclass
class CheckedModule:
    module: Module
    body: Body
    """Its definitions and statements, in the order written."""
    uses: dict[str, list[Symbol]]
    """What each definition refers to. The key "" is for the statements outside any definition."""

    @property
    def cell_value(self) -> Expression | None:
        last = self.body[-1] if self.body else None
        return last.expression if isinstance(last, CellValue) else None


def ungrouped(expression: Expression) -> Expression:
    while isinstance(expression, Group):
        expression = expression.inner
    return expression


def computed_sizes(sizes: Sizes) -> Sizes:
    """The same, with None in place of each constant."""
    return tuple([None if isinstance(each, Constant) else each for each in sizes])
