"""Boboscript's types, and the signatures of its functions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from boa_kernel.dialects.boboscript.library.names import standard_module_of
from boa_kernel.ir import types as ir
from boa_kernel.ir.nodes import Global
from boa_kernel.text import wording
from boa_kernel.text.source import Span


@dataclass(frozen=True)
class Primitive:
    name: str
    ir_type: ir.Type

    def __str__(self) -> str:
        return self.name


CHAR, INT = Primitive("Char", ir.U8), Primitive("Int", ir.I32)
FLOAT, DOUBLE = Primitive("Float", ir.IEEE32), Primitive("Double", ir.IEEE64)
BOOL, STRING = Primitive("Bool", ir.BOOL), Primitive("String", ir.STRING)
VOID, POINTER = Primitive("Void", ir.VOID), Primitive("VOID_PTR", ir.POINTER)
NULL = Primitive("null", ir.NULL)
INVALID = Primitive("?", ir.VOID)
"""The type of something whose declaration has an error. Using it causes no further error."""

NUMBERS = (CHAR, INT, FLOAT, DOUBLE)
"""Each converts without a cast to those after it."""
PRIMITIVES = {each.name: each for each in (*NUMBERS, BOOL, STRING, VOID, POINTER)}


@dataclass(frozen=True)
class Array:
    element: "Type"
    size: int | None
    """None if it is not known before running."""

    @property
    def ir_type(self) -> ir.Type:
        return ir.ArrayType(self.element.ir_type)

    @property
    def sizes(self) -> tuple[int | None, ...]:
        return (self.size, *(self.element.sizes if isinstance(self.element, Array) else ()))

    def __str__(self) -> str:
        return str(innermost(self)) + "".join(f"[{size}]" if size else "[]" for size in self.sizes)


@dataclass(frozen=True)
class Qualified:
    """A type as a variable, a member or a result has it."""

    type: "Type"
    is_const: bool = False
    is_final: bool = False

    def __str__(self) -> str:
        return f"{'const ' * self.is_const}{'final ' * self.is_final}{self.type}"

    @property
    def for_callers(self) -> "Qualified":
        """Without the qualifiers that matter only inside a function."""
        is_shared = holds_references(self.type) or is_unsized_array(self.type)
        return Qualified(self.type, self.is_const and is_shared)


@dataclass(frozen=True)
class Parameter:
    name: str
    declared: Qualified
    is_optional: bool = False


@dataclass(frozen=True)
class Signature:
    parameters: tuple[Parameter, ...]
    result: Qualified
    is_const: bool = False
    is_variadic: bool = False
    """Its parameters end with `...`, as only a native function's can."""

    def __str__(self) -> str:
        """What callers depend on. Object files store this text, so it must not change."""
        parts = [f"{p.declared.for_callers}{' = ...' * p.is_optional}" for p in self.parameters]
        parts += ["..."] * self.is_variadic
        return f"{'const ' * self.is_const}({', '.join(parts)}) -> {self.result.for_callers}"

    @property
    def types(self) -> list["Type"]:
        return [*(each.declared.type for each in self.parameters), self.result.type]

    @property
    def ir_type(self) -> ir.FunctionType:
        *parameters, result = [each.ir_type for each in self.types]
        optional = sum(each.is_optional for each in self.parameters)
        return ir.FunctionType(tuple(parameters), result, optional, self.is_variadic)

    def usage(self, name: str) -> str:
        parts = [f"{each.declared} {each.name}" for each in self.parameters]
        return f"{name}({', '.join(parts + ['...'] * self.is_variadic)})"


@dataclass(eq=False)
class Member:
    name: str
    span: Span
    owner: "Record"
    access: str


@dataclass(eq=False)
class Field(Member):
    declared: Qualified

    @property
    def slot(self) -> ir.Slot:
        return self.owner.slots[self]


@dataclass(eq=False)
class Method(Member):
    signature: Signature

    @cached_property
    def ir_method(self) -> ir.Method:
        """A constructor gives its object back, and has no place in the virtual table."""
        receiver, written = self.owner.ir_type, self.signature.ir_type
        is_constructor = self.name == CONSTRUCTOR
        result = receiver if is_constructor else written.result
        type_ = ir.FunctionType((receiver, *written.parameters), result, written.optional)
        index = None if is_constructor else self.owner.virtual_indexes[self.name]
        return ir.Method(self.name, type_, index)


@dataclass(eq=False)
class DefinedType:
    """A type that the program defines. Two are the same if they, and all they mention, match."""

    name: str
    """With its module."""
    span: Span
    kind = "type"
    inner_location: str = ""
    """For a type inside a block: its text and position, which tell it from others of its name."""
    fingerprint: str = ""
    """Empty until every type that it can reach is complete."""

    def __str__(self) -> str:
        return self.short_name if standard_module_of(self.name) else self.name

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, DefinedType) and self.variable == other.variable)

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def short_name(self) -> str:
        """Without its module."""
        return self.name.rpartition("::")[2]

    @property
    def ir_type(self) -> ir.Type:
        return ir.I32

    @cached_property
    def interface_text(self) -> str:
        """Everything but its methods' bodies. Object files store this, so it must not change."""
        return f"{self.kind} {self.name}{self._contents_text()}"

    @cached_property
    def variable(self) -> Global:
        assert self.fingerprint
        return Global(self.name, self.ir_type, self.fingerprint)

    def mentions(self) -> list["Type"]:
        """The types of its parent and its members."""
        return []

    def _contents_text(self) -> str:
        return ""


@dataclass(eq=False)
class Enum(DefinedType):
    kind = "enum"
    values: dict[str, int] = field(default_factory=dict)

    def _contents_text(self) -> str:
        return f" {{{', '.join(f'{name} = {value}' for name, value in self.values.items())}}}"


@dataclass(eq=False)
class Record(DefinedType):
    members: dict[str, Field | Method] = field(default_factory=dict)
    """Its own. A class's constructor is the method `new`."""
    parent: "Class | None" = None
    has_invalid_parent: bool = False
    enclosing_definition: str = ""
    """For a type inside a block, the top-level definition that holds it."""

    @property
    def has_invalid_ancestor(self) -> bool:
        """If so, a member that is not found may belong to the ancestor, and is not reported."""
        return any(each.has_invalid_parent for each in self.lineage())

    @cached_property
    def ir_type(self) -> ir.RecordType:
        return ir.RecordType(self.name, isinstance(self, Struct), lambda: self.layout)

    @cached_property
    def layout(self) -> ir.Layout:
        methods = [self.find(name) for name in self.virtual_indexes]
        table = tuple(each.ir_method for each in methods if isinstance(each, Method))
        parent = self.parent.ir_type if self.parent else None
        return ir.Layout(self.fingerprint, tuple(self.slots.values()), table, parent)

    @cached_property
    def slots(self) -> dict[Field, ir.Slot]:
        slots = dict(self.parent.slots) if self.parent else {}
        for each in self.fields[len(slots) :]:
            slots[each] = ir.Slot(each.name, each.declared.type.ir_type, len(slots))
        return slots

    @cached_property
    def virtual_indexes(self) -> dict[str, int]:
        """New methods are in order of name, since reordering them does not make another class."""
        indexes = dict(self.parent.virtual_indexes) if self.parent else {}
        for name in sorted(self.members):
            if isinstance(self.members[name], Method) and name != CONSTRUCTOR:
                indexes.setdefault(name, len(indexes))
        return indexes

    @cached_property
    def ancestor_count(self) -> int:
        return self.parent.ancestor_count + 1 if self.parent else 0

    @cached_property
    def fields(self) -> list[Field]:
        own = [member for member in self.members.values() if isinstance(member, Field)]
        return [*(self.parent.fields if self.parent else ()), *own]

    @cached_property
    def scalar_count(self) -> int:
        """How many numbers and references one instance holds."""
        total = 0
        for each in self.fields:
            type_, inner = each.declared.type, innermost(each.declared.type)
            count = math.prod(size or 1 for size in type_.sizes) if isinstance(type_, Array) else 1
            total += count * (inner.scalar_count if isinstance(inner, Struct) else 1)
        return total or 1

    @cached_property
    def holds_aggregates(self) -> bool:
        return any(is_value_aggregate(each.declared.type) for each in self.fields)

    def lineage(self) -> Iterator["Record"]:
        """Itself, then its parent, and so on."""
        record: Record | None = self
        while record:
            yield record
            record = record.parent

    def find(self, name: str) -> Field | Method | None:
        return next((each.members[name] for each in self.lineage() if name in each.members), None)

    def mentions(self) -> list["Type"]:
        found: list[Type] = [self.parent] if self.parent else []
        for member in self.members.values():
            found += (
                member.signature.types if isinstance(member, Method) else [member.declared.type]
            )
        return found

    def _contents_text(self) -> str:
        fields, methods = [], []
        for each in self.members.values():
            if isinstance(each, Field):
                fields.append(f"{each.access} {each.declared} {each.name}; ")
            else:
                methods.append(f"{each.access} {each.name} {each.signature}; ")
        parent = f" : {self.parent}" if self.parent else ""
        return f"{parent} {{ {''.join([*fields, *sorted(methods)])}}}"


@dataclass(eq=False)
class Struct(Record):
    kind = "struct"

    @cached_property
    def has_const_part(self) -> bool:
        for each in self.fields:
            inner = innermost(each.declared.type)
            if each.declared.is_const or (isinstance(inner, Struct) and inner.has_const_part):
                return True
        return False


@dataclass(eq=False)
class Class(Record):
    kind = "class"

    @property
    def constructor(self) -> Method:
        method = self.members[CONSTRUCTOR]
        assert isinstance(method, Method)
        return method


CONSTRUCTOR = "new"
Type = Primitive | Array | DefinedType


def innermost(type_: Type) -> Type:
    while isinstance(type_, Array):
        type_ = type_.element
    return type_


def has_open_size(type_: Type) -> bool:
    return isinstance(type_, Array) and None in type_.sizes


def holds_references(type_: Type) -> bool:
    return isinstance(innermost(type_), Class)


def is_unsized_array(type_: Type) -> bool:
    return isinstance(type_, Array) and type_.size is None


def is_value_aggregate(type_: Type) -> bool:
    """Whether it has parts, and is copied with them when it is assigned, passed or returned."""
    return isinstance(type_, Array | Struct)


def reachable(types: list[Type]) -> list[DefinedType]:
    """The defined types among these, those that they mention, and so on."""
    found: dict[int, DefinedType] = {}
    pending = list(types)
    while pending:
        type_ = innermost(pending.pop())
        if isinstance(type_, DefinedType) and id(type_) not in found:
            found[id(type_)] = type_
            pending += type_.mentions()
    return list(found.values())


def with_fingerprints(text: str, types: list[Type]) -> str:
    """The text, made to differ whenever the definition of one of these types does."""
    defined = [each for each in map(innermost, types) if isinstance(each, DefinedType)]
    return " ".join([text, *(each.variable.signature for each in defined)])


def description_for_show(type_: Type) -> str:
    """Compiled code passes this beside a value, since a value does not know its own type."""
    return with_fingerprints(str(type_), [type_])


def describe(type_: Type | Qualified) -> str:
    return "null" if type_ == NULL else wording.with_article(str(type_))
