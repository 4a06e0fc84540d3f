"""The shape of checked code, in terms that the dialects share.

    n += 1   and   n++   =>   Store(Name(n), Literal(1), "+")

Unlike the IR, it has one node for each thing that was written. Brackets and unwritten conversions
are left out, and an expression's span does not include the brackets around it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from boa_kernel.runtime import library
from boa_kernel.text.source import Span

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
ARITHMETIC = ("+", "-", "*", "/", "//", "mod")
FROM_C = {"&&": "and", "||": "or", "%": "mod", "!": "not"}
"""The operators that C spells differently, with their names here."""
CONNECTIVES = ("and", "or")
_VARYING = ("random", "randint", "clock", "input")


class Sort(Enum):
    """As much of a type as the rules need."""

    INTEGER = auto()
    REAL = auto()
    TRUTH = auto()
    CHARACTER = auto()
    ENUM = auto()
    STRING = auto()
    ARRAY = auto()
    STRUCT = auto()
    REFERENCE = auto()
    NOTHING = auto()


class Effect(IntEnum):
    """The most that a call can do besides giving its result."""

    NONE = auto()
    OUTSIDE = auto()
    """It may print, read or draw random numbers, but changes nothing of the program's."""
    ANY = auto()


def effect_of(function: library.LibraryFunction) -> Effect:
    is_outside = function.effect is library.Effect.OUTSIDE or function.name in _VARYING
    return Effect.OUTSIDE if is_outside or function.result is library.Shape.NOTHING else Effect.NONE


@dataclass(eq=False, repr=False, slots=True)
class Variable:
    """A variable or a function. There is one for each declaration."""

    name: str
    sort: Sort
    span: Span
    """Its name, where it is declared."""
    is_global: bool = False
    is_reference: bool = False
    """It is a parameter whose elements are the caller's."""
    constant: int | None = None


@dataclass(eq=False, repr=False, slots=True)
class Node:
    span: Span

    @property
    def parts(self) -> Sequence["Node"]:
        return ()


@dataclass(eq=False, repr=False, slots=True)
class Expression(Node):
    sort: Sort
    becomes: str = field(default="", kw_only=True)
    """The name of the type that it is converted to unasked, if it is."""


@dataclass(eq=False, repr=False, slots=True)
class Literal(Expression):
    value: bool | int | float | str | None


@dataclass(eq=False, repr=False, slots=True)
class Name(Expression):
    variable: Variable


@dataclass(eq=False, repr=False, slots=True)
class Member(Expression):
    whole: Expression
    name: str

    @property
    def parts(self) -> Sequence[Node]:
        return (self.whole,)


@dataclass(eq=False, repr=False, slots=True)
class Element(Expression):
    whole: Expression
    index: Expression
    size: int | Expression | None = None
    """How many elements `whole` has, if its declaration says."""

    @property
    def parts(self) -> Sequence[Node]:
        return self.whole, self.index


@dataclass(eq=False, repr=False, slots=True)
class Unary(Expression):
    operator: str
    """A sign, `not` or `~`."""
    operand: Expression

    @property
    def parts(self) -> Sequence[Node]:
        return (self.operand,)


@dataclass(eq=False, repr=False, slots=True)
class Binary(Expression):
    operator: str
    """As in C, but with `and`, `or` and `mod`. `//` rounds down, and `+` also joins strings."""
    left: Expression
    right: Expression

    @property
    def parts(self) -> Sequence[Node]:
        return self.left, self.right


@dataclass(eq=False, repr=False, slots=True)
class Choice(Expression):
    condition: Expression
    if_true: Expression
    if_false: Expression

    @property
    def parts(self) -> Sequence[Node]:
        return self.condition, self.if_true, self.if_false


@dataclass(eq=False, repr=False, slots=True)
class Call(Expression):
    """A cast or an array literal counts as a call. A method's object is its first argument."""

    name: str
    """Empty, unless the function is the language's own, as `sqrt`, `Int` and `new` are."""
    arguments: Sequence[Expression]
    effect: Effect = Effect.NONE
    """For a function of the program's it starts as ANY, and the survey may lower it."""
    callee: Variable | None = None

    @property
    def parts(self) -> Sequence[Node]:
        return self.arguments


@dataclass(eq=False, repr=False, slots=True)
class Store(Expression):
    target: Expression
    value: Expression | None
    """None in a declaration that leaves its variable at zero."""
    operator: str = ""
    """`+` for `+=` and `++`, and so on."""
    is_declaration: bool = False
    sizes: Sequence[Expression] = ()
    """Those of a declared array that are computed."""

    @property
    def parts(self) -> Sequence[Node]:
        return (*self.sizes, self.target, self.value) if self.value else (*self.sizes, self.target)


@dataclass(eq=False, repr=False, slots=True)
class Block(Node):
    """An expression among its statements is evaluated, and its value is dropped."""

    statements: Sequence[Node]
    has_braces: bool = True

    @property
    def parts(self) -> Sequence[Node]:
        return self.statements


@dataclass(eq=False, repr=False, slots=True)
class Arm(Node):
    condition: Expression
    body: Block

    @property
    def parts(self) -> Sequence[Node]:
        return self.condition, self.body


@dataclass(eq=False, repr=False, slots=True)
class If(Node):
    arms: Sequence[Arm]
    otherwise: Block | None

    @property
    def parts(self) -> Sequence[Node]:
        return (*self.arms, self.otherwise) if self.otherwise else self.arms


@dataclass(eq=False, repr=False, slots=True)
class Loop(Node):
    condition: Expression | None
    body: Block
    start: Sequence[Node] = ()
    steps: Sequence[Expression] = ()
    tests_last: bool = False

    @property
    def parts(self) -> Sequence[Node]:
        return *self.start, *filter(None, [self.condition]), *self.steps, self.body

    @property
    def repeated(self) -> Span:
        """All of it but its start."""
        span = self.span
        return Span(span.source, self.start[-1].span.end, span.end) if self.start else span


@dataclass(eq=False, repr=False, slots=True)
class Break(Node):
    pass


@dataclass(eq=False, repr=False, slots=True)
class Continue(Node):
    pass


@dataclass(eq=False, repr=False, slots=True)
class Return(Node):
    """Outside any function, it gives the value that the cell shows."""

    value: Expression | None

    @property
    def parts(self) -> Sequence[Node]:
        return (self.value,) if self.value else ()


@dataclass(eq=False, repr=False, slots=True)
class Function(Node):
    variable: Variable
    """Its sort is that of the result."""
    parameters: Sequence[Variable]
    body: Block
    preamble: Sequence[Expression] = ()
    """What is evaluated before the body, such as default arguments."""

    @property
    def parts(self) -> Sequence[Node]:
        return *self.preamble, self.body


@dataclass(eq=False, repr=False, slots=True)
class Method(Function):
    members: Mapping[str, Sort] = field(default_factory=dict)
    """The variables of its object."""
    is_constructor: bool = False
    overrides: bool = False


@dataclass(eq=False, repr=False, slots=True)
class Definitions(Node):
    """A type, with its methods."""

    methods: Sequence[Method] = ()

    @property
    def parts(self) -> Sequence[Node]:
        return self.methods
