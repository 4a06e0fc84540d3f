"""IR nodes for fixed arrays, records and objects.

Where a node has a `text`, that is how the user wrote the operand, for error messages.
"""

from dataclasses import dataclass

from boa_kernel.ir.nodes import Expression, Function, Global, Invocation, Statement, node
from boa_kernel.ir.types import Type


@dataclass(frozen=True)
class Slot:
    name: str
    type: Type
    level: int = 0
    """How many ancestors the declaring record has. It keeps a hidden field apart."""

    def __str__(self) -> str:
        return self.name


def record_key(record: Global) -> str:
    """Identifies a record type in every session. It changes whenever the layout does."""
    return f"{record.name} {record.signature}"


@node
class MakeArray(Expression):
    """Starts with `elements`, and is made up to `size` with copies of `filler`.

    If `elements` is known to fill it, `filler` is any constant.
    """

    size: Expression
    elements: tuple[Expression, ...]
    filler: Expression


@node
class Element(Expression):
    array: Expression
    index: Expression
    text: str


@node
class StoreElement(Expression):
    target: Element
    value: Expression


@node
class Field(Expression):
    record: Expression
    slot: Slot
    text: str


@node
class StoreField(Expression):
    target: Field
    value: Expression


@node
class Copy(Expression):
    """An array or a value record, with everything that is part of it."""

    operand: Expression


@node
class Overwrite(Expression):
    """Copies into an existing array or value record, so that references into it stay good."""

    target: Expression
    value: Expression


@node
class MakeRecord(Expression):
    """Has a value for every slot, the ancestors' first."""

    record: Global
    values: tuple[Expression, ...]


@node
class CallMethod(Invocation):
    """The first argument is the receiver. With `record`, that record's method is called."""

    name: str
    arguments: tuple[Expression, ...]
    text: str
    record: Global | None = None


@node
class IsInstance(Expression):
    operand: Expression
    record: Global


@node
class DefineRecord(Statement):
    """If this very `record` has been defined before, its instances take the new methods."""

    record: Global
    parent: Global | None
    slots: tuple[Slot, ...]
    """Inherited ones too."""
    method_names: tuple[str, ...]
    methods: tuple[Function, ...]
