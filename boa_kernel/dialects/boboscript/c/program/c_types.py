"""How C holds each Boboscript type.

    Int[2][3] a   =>   int a[2][3]             *fixed*: every size is a constant
    Int[][3] a    =>   ArrayOf(int[3]) a       *open*: an Array, which knows its length

A fixed array is passed around as a pointer to its first element, as C always does.
"""

import math

from boa_kernel.dialects.boboscript.c.program.names import Names
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    POINTER,
    STRING,
    VOID,
    Array,
    Class,
    DefinedType,
    Record,
    Struct,
    Type,
    has_open_size,
    innermost,
)
from boa_kernel.runtime.limits import Limits

MAX_SIZE = Limits.size
_PRIMITIVES: dict[Type, str] = {
    CHAR: "unsigned char",
    INT: "int",
    FLOAT: "float",
    DOUBLE: "double",
    BOOL: "bool",
    STRING: "String",
    VOID: "void",
}
_ZEROS: dict[Type, str] = {
    CHAR: "'\\0'",
    FLOAT: "0.0f",
    DOUBLE: "0.0",
    BOOL: "false",
    STRING: 'BS_TEXT("")',
}


class CTypes:
    def __init__(self, names: Names) -> None:
        self._names = names

    def declare(self, type_: Type, name: str = "") -> str:
        """With room for the whole value. Without a name, it is the type alone."""
        while isinstance(type_, Array) and is_fixed(type_):
            # A value over the limit is never made, and a compiler might refuse its type.
            size = 1 if scalar_count(type_) > MAX_SIZE else type_.size
            name = f"({name})[{size}]" if name.startswith("*") else f"{name}[{size}]"
            type_ = type_.element
        if isinstance(type_, Array):
            start = f"ArrayOf({self.declare(type_.element)})"
        elif isinstance(type_, DefinedType):
            start = self._names.of_type(type_)
        else:
            start = _PRIMITIVES.get(type_, "void")
        name = f"*{name}" if is_pointer(type_) else name
        return start + name if name[:1] in ("", "[") else f"{start} {name}"

    def declare_value(self, type_: Type, name: str = "") -> str:
        """As an expression of this type is held, passed or returned."""
        if isinstance(type_, Array) and is_fixed(type_):
            return self.declare(type_.element, f"*{name}")
        return self.declare(type_, name)

    def size_of(self, type_: Type) -> str:
        return f"sizeof({self.declare(type_)})"

    def zero(self, type_: Type) -> str:
        """As an expression."""
        if is_pointer(type_) or is_fixed(type_):
            return "NULL"
        if isinstance(type_, Array | Struct):
            return f"({'Array' if isinstance(type_, Array) else self.declare(type_)}){{0}}"
        return _ZEROS.get(type_, "0")


def is_pointer(type_: Type) -> bool:
    return isinstance(type_, Class) or type_ in (POINTER, NULL)


def is_fixed(type_: Type) -> bool:
    return isinstance(type_, Array) and None not in type_.sizes


def depth_of(type_: Type) -> int:
    """How many of its dimensions are Arrays."""
    sizes = type_.sizes if isinstance(type_, Array) else ()
    return max((level + 1 for level, size in enumerate(sizes) if size is None), default=0)


def part_at(type_: Type, level: int) -> Type:
    for _ in range(level):
        assert isinstance(type_, Array)
        type_ = type_.element
    return type_


def cell_of(type_: Type) -> Type:
    """What lies below all of its Arrays."""
    return part_at(type_, depth_of(type_))


def contents_of(type_: Type) -> str:
    """What the collector is told of memory that holds this."""
    inner = innermost(type_)
    has_references = has_open_size(type_) or inner == STRING or isinstance(inner, Class)
    return "BS_REFERENCES" if has_references else "BS_PLAIN"


def scalar_count(type_: Type) -> int:
    """As the size limit counts them. A size that is not known counts as 1."""
    count = math.prod(size or 1 for size in type_.sizes) if isinstance(type_, Array) else 1
    inner = innermost(type_)
    return count * inner.scalar_count if isinstance(inner, Struct) else count


def lineage_path(start: Record, ancestor: Record) -> str:
    """The members that lead to an ancestor's part of an object, or of a table of methods."""
    return "base." * (start.ancestor_count - ancestor.ancestor_count)
