"""Checks calls: of functions, methods, constructors, casts and the library."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from boa_kernel.dialects.boboscript import annotations, builtins, places
from boa_kernel.dialects.boboscript.problems import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.symbols import Function
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.types import (
    BROKEN,
    CONSTRUCTOR,
    PRIMITIVES,
    VOID,
    Class,
    Defined,
    Method,
    Record,
    Signature,
    describe,
    is_reference_parameter,
    is_value_aggregate,
)
from boa_kernel.dialects.boboscript.values import Typed, blank, mismatch, owned
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Label
from boa_kernel.text.source import Span

if TYPE_CHECKING:
    from boa_kernel.dialects.boboscript.expressions import ExpressionChecker


def call(checker: "ExpressionChecker", node: tree.Call) -> Typed:
    names, callee = checker.names, node.callee
    if isinstance(callee, tree.Member):
        return _member_call(checker, node, callee)
    if isinstance(callee, tree.Path):
        meaning, name = names.resolve(callee), callee.parts[-1]
        if isinstance(meaning, Function):
            signature = meaning.signature
            values = arguments(
                checker, node.span, node.arguments, name.text, signature, meaning.span
            )
            code = ir.Call(node.span, signature.result.type.stored, meaning.variable, values)
            return _result(code, name.text, signature)
        if isinstance(meaning, Method):
            return _method_call(checker, node, checker.receiver(callee.span), meaning)
        if isinstance(meaning, Defined) or (meaning is None and name.text in PRIMITIVES):
            return _cast(checker, node, callee)
        # A cell such as `Int max = max(a, b);` must mean the same when it is run again.
        is_left_over = name.text in (names.not_yet_declared or ())
        if (meaning is None or is_left_over) and name.text in LIBRARY:
            return builtins.library_call(node.span, name.text, checker.values(node.arguments))
    hint = "It hides the library's function. Rename it." if tree.word(callee) in LIBRARY else None
    raise mismatch("this is not a function", checker.value(callee), hint)


def _cast(checker: "ExpressionChecker", node: tree.Call, path: tree.Path) -> Typed:
    target = annotations.named_type(checker.names, path)
    if len(node.arguments) == 1:
        return builtins.cast(node.span, target, checker.value(node.arguments[0]))
    hint = None
    if isinstance(target, Record):
        form = f"new {target}(...)" if isinstance(target, Class) else f"{target} name = {{...}};"
        hint = f"To make one, write `{form}`."
    raise type_error(f"`{target}(value)` is a conversion, and takes one value", node.span, hint)


def _member_call(checker: "ExpressionChecker", node: tree.Call, callee: tree.Member) -> Typed:
    names = checker.names
    parent = names.record.parent if names.record else None
    is_super = parent is not None and names.is_special(callee.owner, "super")
    if parent and is_super:
        receiver = checker.receiver(callee.owner.span)
        owner = Typed(receiver.code, parent, receiver.span, receiver.is_const)
    else:
        owner = checker.value(callee.owner)
    member = places.find_member(owner, callee.name)
    if not isinstance(member, Method):
        raise mismatch("this is not a method", places.field(names, callee.span, owner, member))
    return _method_call(checker, node, owner, member, parent if is_super else None)


def _method_call(
    checker: "ExpressionChecker",
    node: tree.Call,
    owner: Typed,
    method: Method,
    exactly: Class | None = None,
) -> Typed:
    signature = method.signature
    places.check_access(checker.names, method, node.callee.span)
    if owner.is_const and not signature.is_const:
        message = f"{wording.code(method.name)} may change its object, and this one is const"
        hint = "If it changes nothing, declare it `const function`."
        raise type_error(message, node.callee.span, hint, Label(method.span, "declared here"))
    values = arguments(checker, node.span, node.arguments, method.name, signature, method.span)
    result = signature.result.type.stored
    code: ir.Invocation
    if exactly:
        values = (owner.code, *values)
        code = aggregates.CallMethodOf(node.span, result, exactly.stored, method.stored, values)
    else:
        text = places.text_of(owner.span)
        code = aggregates.CallVirtual(node.span, result, owner.code, method.stored, values, text)
    return _result(code, method.name, signature)


def new(checker: "ExpressionChecker", node: tree.New) -> Typed:
    type_ = annotations.named_type(checker.names, node.path)
    if not isinstance(type_, Class):
        hint = f"Just declare it: `{type_} name;`."
        raise type_error(f"`new` is for classes, not for {describe(type_)}", node.span, hint)
    instance = blank(node.span, type_)
    return Typed(construct(checker, node.span, type_, instance, node.arguments), type_, node.span)


def construct(
    checker: "ExpressionChecker",
    span: Span,
    type_: Class,
    instance: ir.Expression,
    written: Sequence[tree.Expression],
) -> ir.Expression:
    """Runs the class's constructor on the instance, and gives the instance."""
    method = type_.members[CONSTRUCTOR]
    assert isinstance(method, Method)
    places.check_access(checker.names, method, span)
    values = arguments(checker, span, written, type_.name, method.signature, method.span)
    return aggregates.CallMethodOf(
        span, type_.stored, type_.stored, method.stored, (instance, *values)
    )


def arguments(
    checker: "ExpressionChecker",
    span: Span,
    written: Sequence[tree.Expression],
    name: str,
    signature: Signature,
    declared: Span,
) -> tuple[ir.Expression, ...]:
    most = len(signature.parameters)
    fewest = sum(not parameter.is_optional for parameter in signature.parameters)
    if not fewest <= len(written) <= most:
        takes = f"{fewest} to " * (fewest < most) + wording.count(most, "argument")
        message = f"{wording.code(name)} takes {takes}, but is given {len(written)}"
        hint = f"It is declared as `{signature.usage(name)}`."
        raise type_error(message, span, hint, Label(declared, "declared here"))

    def argument(index: int) -> ir.Expression:
        node, parameter = written[index], signature.parameters[index]
        by_reference = is_reference_parameter(parameter.declared.type)
        subject = f"{wording.code(parameter.name)} in {wording.code(name)}"
        value = checker.converted(node, parameter.declared, subject, by_reference=by_reference)
        return value.code if by_reference else owned(value)

    given = checker.names.problems.each(argument, range(len(written)))
    return (*given, *[ir.Omitted(span, each) for each in signature.stored.parameters[len(given) :]])


def _result(call: ir.Invocation, name: str, signature: Signature) -> Typed:
    type_ = signature.result.type
    if type_ == BROKEN:
        raise AlreadyReported
    code = call if type_ == VOID else ir.RequireResult(call.span, call.type, call, name)
    return Typed(code, type_, code.span, signature.result.is_const, is_value_aggregate(type_))
