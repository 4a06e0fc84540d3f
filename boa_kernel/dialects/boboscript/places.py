"""Variables, members and elements: reading them, and assigning to them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.boboscript import operators
from boa_kernel.dialects.boboscript.names import Names
from boa_kernel.dialects.boboscript.problems import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.symbols import Variable
from boa_kernel.dialects.boboscript.types import (
    BROKEN,
    CHAR,
    CONSTRUCTOR,
    STRING,
    Array,
    Class,
    Field,
    Method,
    Qualified,
    Record,
    Struct,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.values import Typed, intrinsic, mismatch
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.source import Span


def variable(span: Span, symbol: Variable) -> Typed:
    declared = symbol.declared
    if declared.type == BROKEN:
        raise AlreadyReported
    code = ir.Load(span, declared.type.stored, symbol.variable)
    return Typed(
        code, declared.type, span, declared.is_const, barrier=_barrier(span.text, declared)
    )


def _barrier(name: str, declared: Qualified) -> str | None:
    if declared.is_final:
        return f"{wording.code(name)} is final"
    if declared.is_const and not isinstance(declared.type, Class):
        return f"{wording.code(name)} is const"
    return None


def _barrier_through(whole: Typed) -> str | None:
    if whole.is_const and isinstance(whole.code, ir.Load) and whole.code.variable.name == "self":
        return "a `const function` may not change its object"
    if whole.is_const:
        return f"it is reached through {wording.code(text_of(whole.span))}, which is const"
    return "it is part of a copy that nothing keeps" if whole.is_fresh else None


def text_of(span: Span) -> str:
    return wording.shorten(span.prefix(100).text)


def find_member(owner: Typed, name: Token) -> Field | Method:
    record = owner.type
    if not isinstance(record, Record):
        hints: dict[Type, str] = {
            STRING: "Write `length(s)`, `s[i]` or `substring(s, start, end)`."
        }
        hint = (
            "An array does not know its own length."
            if isinstance(record, Array)
            else hints.get(record)
        )
        raise mismatch(f"{describe(record)} has no members", owner, hint)
    if member := record.find(name.text):
        return member
    if record.is_incomplete:
        raise AlreadyReported
    known = [each for level in record.lineage() for each in level.members if each != CONSTRUCTOR]
    message = f"`{record}` has no member {wording.code(name.text)}"
    raise error(Kind.NAME, message, name.span, hint=wording.did_you_mean(name.text, known))


def check_access(names: Names, member: Field | Method, span: Span) -> None:
    if not names.may_use(member):
        name = "the constructor" if member.name == CONSTRUCTOR else wording.code(member.name)
        others = " and classes derived from it" if member.access == "protected" else ""
        hint = f"Only `{member.owner}`{others} can use it."
        also = Label(member.span, "declared here")
        raise type_error(f"{name} is {member.access} in `{member.owner}`", span, hint, also)


def field(names: Names, span: Span, owner: Typed, member: Field) -> Typed:
    check_access(names, member, span)
    declared = member.declared
    if declared.type == BROKEN:
        raise AlreadyReported
    receiver = names.receiver
    is_self = (
        receiver and isinstance(owner.code, ir.Load) and owner.code.variable is receiver.variable
    )
    is_constructing = bool(names.routine and names.routine.is_constructor)
    if is_self and is_constructing and member.owner is names.record:
        declared = declared.to_callers
    code = aggregates.Field(
        span, declared.type.stored, owner.code, member.slot, text_of(owner.span)
    )
    barrier = _barrier_through(owner) or _barrier(member.name, declared)
    is_const = owner.is_const or declared.is_const
    return Typed(code, declared.type, span, is_const, owner.is_fresh, barrier)


def element(span: Span, array: Typed, index: Typed) -> Typed:
    position, text = operators.integer(index, "an index"), text_of(array.span)
    if array.type == STRING:
        character = intrinsic(span, CHAR, intrinsics.CHARACTER_AT, array.code, position, text)
        return replace(character, barrier="a String never changes; build a new one")
    if not isinstance(array.type, Array):
        raise mismatch("only an array or a String can be indexed", array)
    type_ = array.type.element
    code = aggregates.Element(span, type_.stored, array.code, position, text)
    is_fresh = array.is_fresh and not isinstance(type_, Class)
    return Typed(code, type_, span, array.is_const, is_fresh, _barrier_through(array))


def require_assignable(target: Typed) -> None:
    if isinstance(target.type, Array):
        message = "an array can be given values as a whole only where it is declared"
        raise type_error(message, target.span, "Assign to its elements one at a time.")
    barrier = target.barrier
    if isinstance(target.type, Struct) and target.type.has_const_part:
        barrier = barrier or f"`{target.type}` has a const member"
    if barrier:
        raise type_error(f"cannot assign to this: {barrier}", target.span)


def store(span: Span, target: Typed, value: ir.Expression) -> ir.Expression:
    place = target.code
    if isinstance(target.type, Struct):
        return aggregates.Overwrite(span, place.type, place, value)
    if isinstance(place, aggregates.Element):
        return aggregates.StoreElement(span, place.type, place, value)
    if isinstance(place, aggregates.Field):
        return aggregates.StoreField(span, place.type, place, value)
    assert isinstance(place, ir.Load)
    return ir.Store(span, place.type, place.variable, value)


def after_declaration(names: Names, target: Typed, code: ir.Expression) -> ir.Expression:
    """A function can run before a global's declaration has, so it reads one that it will set."""
    if not (names.routine and isinstance(code, ir.Store) and isinstance(code.variable, ir.Global)):
        return code
    first = code.value
    while isinstance(first, ir.Arithmetic | ir.Concatenate):
        first = first.left
    if isinstance(first, ir.Load) and first.variable == code.variable:
        return code
    return ir.Sequence(code.span, code.type, (ir.RequireSet(target.span, code.variable),), code)


def locating_once(target: Typed, update: Callable[[Typed], ir.Expression]) -> ir.Expression:
    """For `a[f()] += 1`, which both reads and writes a place, but must find it only once."""
    place = target.code
    if isinstance(place, aggregates.Field):
        return building.holding(
            [place.record], lambda record: update(_at(target, place, record=record))
        )
    if isinstance(place, aggregates.Element):
        return building.holding(
            [place.array, place.index],
            lambda array, index: update(_at(target, place, array=array, index=index)),
        )
    return update(target)


def _at(target: Typed, place: aggregates.Field | aggregates.Element, **parts: Any) -> Typed:
    return replace(target, code=replace(place, **parts))
