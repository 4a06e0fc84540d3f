"""The IR's types. They say how a value is stored, not what a language calls it."""

from dataclasses import dataclass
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
    """IEEE 754, rounded after every operation. Overflow and division by zero are errors."""

    bits: int

    def __str__(self) -> str:
        return f"f{self.bits}"


class Simple(Enum):
    BOOL = "bool"
    STRING = "string"
    VOID = "void"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class ListType:
    """An array that grows, and is a value: no store is ever seen through a second variable."""

    element: "Type"

    def __str__(self) -> str:
        return f"list[{self.element}]"


@dataclass(frozen=True)
class FunctionType:
    parameters: tuple["Type", ...]
    result: "Type"

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.parameters))}) -> {self.result}"


Type = IntType | FloatType | Simple | ListType | FunctionType

I16, I32, I64 = IntType(16), IntType(32), IntType(64)
F32, F64 = FloatType(32), FloatType(64)
BOOL, STRING, VOID = Simple.BOOL, Simple.STRING, Simple.VOID
