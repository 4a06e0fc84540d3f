"""The IR's types. They say how a value is stored, not what a language calls it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum


@dataclass(frozen=True)
class IntType:
    """A result outside the range is an error, never a wrapped value."""

    bits: int
    signed: bool = True

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self) -> int:
        return self.low + (1 << self.bits) - 1

    def __str__(self) -> str:
        return f"{'i' if self.signed else 'u'}{self.bits}"


@dataclass(frozen=True)
class FloatType:
    """IEEE 754, rounded after every operation."""

    bits: int
    is_finite: bool = True
    """Overflow and division by zero are errors, instead of giving an infinity or a NaN."""

    def __str__(self) -> str:
        return f"f{self.bits}{'' if self.is_finite else '.ieee'}"


class Simple(Enum):
    BOOL = "bool"
    STRING = "string"
    VOID = "void"
    POINTER = "pointer"
    """An address that C gave, or null."""
    NULL = "null"
    """The type of null alone, which fits any pointer or reference."""
    DYNAMIC = "dynamic"
    """Any value, which carries its type with it. Helpers do all the operations on it."""

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class ListType:
    """An array that grows, and is a value: no store is ever seen through a second variable."""

    element: "Type"

    def __str__(self) -> str:
        return f"list[{self.element}]"


@dataclass(frozen=True)
class ArrayType:
    """An array of fixed length. Reading one refers to it; only `Copy` makes another."""

    element: "Type"

    def __str__(self) -> str:
        depth, innermost = self._unwrapped()
        return f"{'array[' * depth}{innermost}{']' * depth}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ArrayType) and self._unwrapped() == other._unwrapped()

    def __hash__(self) -> int:
        return hash(self._unwrapped())

    def _unwrapped(self) -> tuple[int, "Type"]:
        """The generated methods would recurse through C, which Python 3.12 stops early."""
        depth, element = 1, self.element
        while isinstance(element, ArrayType):
            depth, element = depth + 1, element.element
        return depth, element


@dataclass(frozen=True)
class RecordType:
    name: str
    is_value: bool
    """It is part of whatever holds it, and copied with that. Otherwise it is a reference."""
    get_layout: Callable[[], "Layout"] = field(compare=False, repr=False)
    """A function, because a record's fields may refer to the record itself."""

    @property
    def layout(self) -> "Layout":
        return self.get_layout()

    def __str__(self) -> str:
        return f"{'record' if self.is_value else 'reference'}[{self.name}]"


@dataclass(frozen=True)
class FunctionType:
    parameters: tuple["Type", ...]
    result: "Type"
    optional: int = 0
    """How many of the last arguments may be `Omitted`."""
    is_variadic: bool = False
    """A call has a `VariadicArguments` after the others. Only a `ForeignFunction` can be."""

    def __str__(self) -> str:
        parameters = [*map(str, self.parameters), *["..."] * self.is_variadic]
        return f"({', '.join(parameters)}) -> {self.result}"


@dataclass(frozen=True)
class Slot:
    """One field of a record."""

    name: str
    type: "Type"
    index: int
    """Its place in the layout, which is the same in every record that inherits it."""


@dataclass(frozen=True)
class Method:
    name: str
    type: FunctionType
    """An object that the method works on is the first parameter."""
    index: int | None = None
    """Its place in the virtual table. None for a method that cannot be overridden."""


@dataclass(frozen=True, eq=False)
class Layout:
    """What a record consists of. Both tuples begin with the entries of the parent's layout."""

    fingerprint: str
    """Two records of one name are the same, in any session, if their fingerprints are."""
    slots: tuple[Slot, ...]
    virtual_table: tuple[Method, ...] = ()
    parent: RecordType | None = None


Type = IntType | FloatType | Simple | ListType | ArrayType | RecordType | FunctionType

U8, I16, I32, I64 = IntType(8, signed=False), IntType(16), IntType(32), IntType(64)
I128 = IntType(128)
F32, F64 = FloatType(32), FloatType(64)
IEEE32, IEEE64 = FloatType(32, is_finite=False), FloatType(64, is_finite=False)
BOOL, STRING, VOID, POINTER = Simple.BOOL, Simple.STRING, Simple.VOID, Simple.POINTER
NULL, DYNAMIC = Simple.NULL, Simple.DYNAMIC


def dimensions_of(type_: Type) -> int:
    """0 for anything but an array."""
    return type_._unwrapped()[0] if isinstance(type_, ArrayType) else 0


def is_aggregate(type_: Type) -> bool:
    return isinstance(type_, ArrayType) or (isinstance(type_, RecordType) and type_.is_value)


def is_nullable(type_: Type) -> bool:
    is_reference = isinstance(type_, RecordType) and not type_.is_value
    return is_reference or type_ in (POINTER, NULL) or isinstance(type_, FunctionType)
