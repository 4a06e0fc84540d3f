"""Checks variables, members and elements, and decides which of them can be assigned to.

    p.x   =>   Member(Read(p), the field x)          const if `p` or `x` is

It assumes that the owner, the array and the index have been checked.
"""

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import operators
from boa_kernel.dialects.boboscript.check.code.collection_errors import no_members, not_indexable
from boa_kernel.dialects.boboscript.check.code.conversions import converts_upward
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, quoted_text, type_error
from boa_kernel.dialects.boboscript.check.scopes import Scopes
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import (
    CHAR,
    CONSTRUCTOR,
    INVALID,
    STRING,
    Array,
    Class,
    Field,
    Method,
    Qualified,
    Record,
    Struct,
    has_open_size,
    holds_references,
)
from boa_kernel.dialects.boboscript.library.names import standard_module_of
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span
from boa_kernel.text.spelling import closest

_REMEDIES = {
    "never changes": 'Write `s = substring(s, 0, i) + "x" + substring(s, i + 1, length(s));`.',
    "not a variable": "The variable goes on the left of `=`. To compare, write `==`.",
    "`const function`": "Leave out the `const` before `function`.",
    "is const": "If it is meant to change, declare it without `const`.",
}


def variable(span: Span, symbol: Variable) -> typed.Read:
    declared = symbol.declared
    if declared.type is INVALID:
        raise AlreadyReported
    return typed.Read(span, declared.type, symbol, is_const=declared.is_const)


def receiver(scopes: Scopes, span: Span, *, is_written: bool) -> typed.Self:
    symbol = scopes.receiver
    assert symbol
    declared = symbol.declared
    return typed.Self(span, declared.type, symbol, is_written, is_const=declared.is_const)


def find_member(owner: typed.Expression, name: Token) -> Field | Method:
    record = owner.type
    if not isinstance(record, Record):
        raise no_members(owner, name)
    if member := record.find(name.text):
        return member
    if record.has_invalid_ancestor:
        raise AlreadyReported
    known = [each for level in record.lineage() for each in level.members if each != CONSTRUCTOR]
    message = f"`{record}` has no member {wording.code(name.text)}"
    hint = wording.did_you_mean(name.text, known)
    hint = hint or f"Declare it in `{record}`, as in `Int {wording.shorten(name.text)};`."
    if standard_module_of(record.name):
        public = {n for n in known if (found := record.find(n)) and found.access == "public"}
        hint = f"Its methods are {wording.listing([f'`{each}`' for each in sorted(public)])}."
        known = sorted(public)
    meant = closest(name.text, known)
    if meant and standard_module_of(record.name):
        hint = f"Did you mean `{meant}`? {hint}"
    raise error(
        Kind.NAME, message, name.span, hint=hint, fix=Edit(name.span, meant) if meant else None
    )


def check_access(scopes: Scopes, member: Field | Method, span: Span) -> None:
    if not scopes.may_use(member):
        name = "the constructor" if member.name == CONSTRUCTOR else wording.code(member.name)
        others = " and classes derived from it" if member.access == "protected" else ""
        hint = f"Only `{member.owner}`{others} can use it."
        also = Label(member.span, "declared here")
        raise type_error(f"{name} is {member.access} in `{member.owner}`", span, hint, also)


def member(scopes: Scopes, span: Span, owner: typed.Expression, field: Field) -> typed.Member:
    check_access(scopes, field, span)
    if field.declared.type is INVALID:
        raise AlreadyReported
    declared = _as_seen_here(scopes, owner, field)
    # `?:` and `=` give a struct's value, and not the variable that holds it.
    is_of_value = isinstance(owner.type, Struct) and isinstance(
        typed.ungrouped(owner), typed.Conditional | typed.Assignment
    )
    return typed.Member(
        span,
        declared.type,
        owner,
        field,
        is_const=owner.is_const or declared.is_const,
        is_temporary=owner.is_temporary or is_of_value,
    )


def element(span: Span, array: typed.Expression, index: typed.Expression) -> typed.Index:
    if array.type == STRING:
        return typed.Index(span, CHAR, array, operators.as_int(index, "an index"))
    if not isinstance(array.type, Array):
        raise not_indexable(span, array, index)
    index = operators.as_int(index, "an index")
    type_ = array.type.element
    is_temporary = array.is_temporary and not isinstance(type_, Class)
    return typed.Index(
        span, type_, array, index, is_const=array.is_const, is_temporary=is_temporary
    )


def require_assignable(scopes: Scopes, target: typed.Expression) -> None:
    if isinstance(member := typed.ungrouped(target), typed.Member) and has_open_size(target.type):
        if _is_being_constructed(scopes, member.owner, member.field):
            return
        owner, name = member.field.owner, wording.code(member.field.name)
        message = f"only the constructor of `{owner}` can give its own {name} a size"
        hint = "Assign to its elements one at a time. A list, such as an `IntList`, can grow."
        raise type_error(message, target.span, hint)
    if isinstance(target.type, Array):
        message = "an array can be given values as a whole only where it is declared"
        raise type_error(message, target.span, "Assign to its elements one at a time.")
    reason = _why_not_assignable(scopes, typed.ungrouped(target))
    if not reason and isinstance(target.type, Struct) and target.type.has_const_part:
        reason = f"`{target.type}` has a const member"
    if reason:
        raise type_error(f"cannot assign to this: {reason}", target.span, _remedy(reason))


def _remedy(reason: str) -> str | None:
    return next((hint for words, hint in _REMEDIES.items() if words in reason), None)


def _why_not_assignable(scopes: Scopes, target: typed.Expression) -> str | None:
    match target:
        case typed.Read():
            return _why_read_only(target.span.text, target.symbol.declared)
        case typed.Member(owner=owner, field=field):
            declared = _as_seen_here(scopes, owner, field)
            return _why_part_is_read_only(target, owner) or _why_read_only(field.name, declared)
        case typed.Index() if target.array.type == STRING:
            return "a String never changes; build a new one"
        case typed.Index():
            return _why_part_is_read_only(target, target.array)
        case typed.Self():
            return "`self` is final"
    return "this is not a variable"


def _why_read_only(name: str, declared: Qualified) -> str | None:
    if declared.is_final:
        return f"{wording.code(name)} is final"
    if declared.is_const and not isinstance(declared.type, Class):
        return f"{wording.code(name)} is const"
    return None


def _why_part_is_read_only(part: typed.Expression, whole: typed.Expression) -> str | None:
    if whole.is_const and (symbol := _variable_of(whole)) and symbol.name == "self":
        return "a `const function` may not change its object"
    if whole.is_const:
        return f"it is reached through {wording.code(quoted_text(whole.span))}, which is const"
    if whole.is_temporary or part.is_temporary:
        return "it is part of a copy that nothing keeps"
    return None


def _as_seen_here(scopes: Scopes, owner: typed.Expression, field: Field) -> Qualified:
    """A constructor may set the `const` and `final` members of its own class, through `self`."""
    if not _is_being_constructed(scopes, owner, field):
        return field.declared
    if has_open_size(type_ := field.declared.type) and not holds_references(type_):
        return Qualified(type_)
    return field.declared.for_callers


def _is_being_constructed(scopes: Scopes, owner: typed.Expression, field: Field) -> bool:
    is_constructing = scopes.function is not None and scopes.function.is_constructor
    return (
        is_constructing and field.owner is scopes.record and _variable_of(owner) is scopes.receiver
    )


def _variable_of(value: typed.Expression) -> Variable | None:
    """The variable that it reads, ignoring brackets and casts to an ancestor."""
    value = typed.ungrouped(value)
    while isinstance(value, typed.Cast) and converts_upward(value.operand.type, value.type):
        value = typed.ungrouped(value.operand)
    return value.symbol if isinstance(value, typed.Read | typed.Self | typed.Super) else None
