"""IR nodes for fixed arrays, records and objects.

Where a node has a `text`, that is how the user wrote the operand, for error messages.
"""

from boa_kernel.ir.faults import Check
from boa_kernel.ir.nodes import Expression, Function, Global, Invocation, Statement, node
from boa_kernel.ir.types import Method, RecordType, Slot


def descriptor(record: RecordType) -> Global:
    """The global that `DefineRecord` sets, in which a back end keeps what it made for a record."""
    return Global(record.name, record, record.layout.fingerprint)


def record_key(descriptor: Global) -> str:
    """Identifies a record type in every session. It changes whenever the layout does."""
    return f"{descriptor.name} {descriptor.signature}"


@node
class MakeArray(Expression):
    """Starts with `elements`, and is made up to `size` with copies of `filler`.

    There is no filler if `elements` is known to fill it. The size must be at least 1, and at
    least the number of elements.
    """

    size: Expression
    elements: tuple[Expression, ...]
    filler: Expression | None
    faults = (Check.BAD_VALUE, Check.TOO_LARGE)


@node
class Element(Expression):
    array: Expression
    index: Expression
    text: str
    faults = (Check.INDEX,)


@node
class StoreElement(Expression):
    """Gives the value stored. The target's check is made after the value is known."""

    target: Element
    value: Expression


@node
class Field(Expression):
    record: Expression
    slot: Slot
    text: str
    faults = (Check.NULL,)


@node
class StoreField(Expression):
    """Gives the value stored. The target's check is made after the value is known."""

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
    """Has a value for every slot in the layout of its type."""

    values: tuple[Expression, ...]


@node
class CallVirtual(Invocation):
    """Calls what the receiver's own record has at the method's place in the virtual table.

    The receiver is checked for null before the arguments are evaluated. INDEX and TOO_LARGE come
    from a hidden method, such as a standard library's.
    """

    receiver: Expression
    method: Method
    arguments: tuple[Expression, ...]
    text: str
    faults = (Check.NULL, Check.WRONG_CLASS, Check.TOO_DEEP, Check.INDEX, Check.TOO_LARGE)


@node
class CallMethodOf(Invocation):
    """Calls the method as this record has it. A receiver, if any, is the first argument.

    INDEX and TOO_LARGE come from a hidden method, such as the one that makes a record.
    """

    record: RecordType
    method: Method
    arguments: tuple[Expression, ...]
    faults = (Check.WRONG_CLASS, Check.TOO_DEEP, Check.INDEX, Check.TOO_LARGE)


@node
class Downcast(Expression):
    """The operand, which must be null or an object of this node's type or of a descendant."""

    operand: Expression
    faults = (Check.WRONG_CLASS,)


@node
class DefineRecord(Statement):
    """Gives the record its own methods, each from the function at the same place in `functions`.

    If this very record has been defined before, its objects take the new methods.
    """

    record: RecordType
    methods: tuple[Method, ...] = ()
    functions: tuple[Function, ...] = ()
