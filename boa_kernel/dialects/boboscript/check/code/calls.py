"""Checks all that is written like a call, and decides which kind each one is.

    f(x)  =>  Call        p.m(x)  =>  MethodCall     new C(x)  =>  New
    Int(x)  =>  Cast      sqrt(x)  =>  LibraryCall

It assumes that every signature is known, even of functions whose bodies are still to be checked.
"""

import re
from collections.abc import Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import externs, operators, places
from boa_kernel.dialects.boboscript.check.code.conversions import cast, mismatch
from boa_kernel.dialects.boboscript.check.code.library import library_call
from boa_kernel.dialects.boboscript.check.code.operands import OperandChecker
from boa_kernel.dialects.boboscript.check.declarations.written_types import named_type
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.check.symbols import Function
from boa_kernel.dialects.boboscript.check.types import (
    INVALID,
    PRIMITIVES,
    STRING,
    VOID,
    Array,
    Class,
    DefinedType,
    Method,
    Record,
    Signature,
    Type,
    describe,
    is_unsized_array,
    is_value_aggregate,
)
from boa_kernel.dialects.boboscript.library.primitives import PRIMITIVE_FUNCTIONS
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.parsing.matchers import MAX_NESTING
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error
from boa_kernel.text.source import Span


def call(checker: OperandChecker, node: tree.Call) -> typed.Expression:
    scopes, callee = checker.scopes, node.callee
    if isinstance(callee, tree.Member):
        return _member_call(checker, node, callee)
    if isinstance(callee, tree.Path):
        meaning, name = scopes.resolve(callee), callee.parts[-1].text
        if isinstance(meaning, Function):
            return _function_call(checker, node, name, meaning)
        if isinstance(meaning, Method):
            owner = places.receiver(scopes, callee.span, is_written=False)
            return _method_call(checker, node, owner, meaning)
        if isinstance(meaning, DefinedType) or (meaning is None and name in PRIMITIVES):
            return _cast(checker, node, callee)
        # When `Int max = max(a, b);` is run again, the call must not find the last run's variable.
        is_from_earlier_run = name in (scopes.not_yet_declared or ())
        functions = LIBRARY | PRIMITIVE_FUNCTIONS if scopes.module.is_standard else LIBRARY
        if (meaning is None or is_from_earlier_run) and name in functions:
            return library_call(scopes, node.span, functions[name], checker.values(node.arguments))
    hint = "It hides the library's function. Rename it." if tree.word(callee) in LIBRARY else None
    value = checker.value(callee)
    if (isinstance(value.type, Array) or value.type == STRING) and len(node.arguments) == 1:
        element = f"{callee.span.text}[{node.arguments[0].span.text}]"
        raise type_error(
            "an index goes in square brackets", node.span, "Write `a[i]`.", write=element
        )
    raise mismatch("this is not a function", value, hint or "To multiply, write `*`.")


def new(checker: OperandChecker, node: tree.New) -> typed.New:
    type_ = named_type(checker.scopes, node.path)
    if not isinstance(type_, Class):
        hint, values = _struct_values(type_, node.arguments)
        message = f"`new` is for classes, not for {describe(type_)}"
        raise type_error(
            message, node.span, hint or f"Just declare it: `{type_} name;`.", write=values
        )
    arguments = constructor_arguments(checker, node.span, type_, node.arguments)
    return typed.New(node.span, type_, arguments)


def new_array(checker: OperandChecker, node: tree.NewArray) -> typed.NewArray:
    type_ = named_type(checker.scopes, node.path)
    if type_ == VOID:
        raise type_error("only a function's result can be `Void`", node.path.span)
    if len(node.sizes) > MAX_NESTING:
        raise error(Kind.LIMIT, f"an array has more than {MAX_NESTING} dimensions", node.span)
    sizes = [operators.as_int(each, "an array's size") for each in checker.values(node.sizes)]
    for _ in sizes:
        type_ = Array(type_, None)
    return typed.NewArray(node.span, type_, tuple(sizes), is_temporary=True)


def constructor_arguments(
    checker: OperandChecker, span: Span, type_: Class, written: Sequence[tree.Expression]
) -> tuple[typed.Expression, ...]:
    places.check_access(checker.scopes, type_.constructor, span)
    return _arguments(checker, span, written, str(type_), type_.constructor)


def _cast(checker: OperandChecker, node: tree.Call, path: tree.Path) -> typed.Cast:
    target = named_type(checker.scopes, path)
    try:
        return _conversion(checker, node, target)
    except ProgramError:
        record = checker.scopes.record
        if record and record.parent is target and _opens_constructor(node.span, str(record)):
            message, hint = "the parent's constructor is called `super`", "Write `super(...)`."
            raise type_error(message, path.span, hint, write="super") from None
        raise


def _opens_constructor(statement: Span, class_name: str) -> bool:
    before = statement.source.text[max(0, statement.start - 300) : statement.start]
    return bool(re.search(rf"\b{re.escape(class_name)}\s*\([^()]*\)\s*\{{\s*$", before))


def _conversion(checker: OperandChecker, node: tree.Call, target: Type) -> typed.Cast:
    if len(node.arguments) == 1:
        return cast(node.span, target, checker.value(node.arguments[0]))
    if isinstance(target, Class):
        advice, made = f"Write `new {target}(...)`.", f"new {node.span.text}"
        raise type_error("an object is made with `new`", node.span, advice, write=made)
    hint, values = _struct_values(target, node.arguments)
    message = f"`{target}(value)` is a conversion, and takes one value"
    raise type_error(message, node.span, hint, write=values)


def _struct_values(type_: Type, given: Sequence[tree.Expression]) -> tuple[str | None, str | None]:
    """A hint and its text, where a struct is made as an object would be."""
    if not isinstance(type_, Record):
        return None, None
    values = ", ".join(each.span.text for each in given)
    return f"To make one, write `{type_} name = {{...}};`.", f"{{{values}}}"


def _function_call(
    checker: OperandChecker, node: tree.Call, name: str, function: Function
) -> typed.Call:
    arguments = _arguments(checker, node.span, node.arguments, name, function)
    result = function.signature.result
    if result.type is INVALID:
        raise AlreadyReported
    return typed.Call(
        node.span,
        result.type,
        function,
        arguments,
        is_const=result.is_const,
        is_temporary=is_value_aggregate(result.type),
    )


def _member_call(checker: OperandChecker, node: tree.Call, callee: tree.Member) -> typed.MethodCall:
    scopes = checker.scopes
    owner: typed.Expression
    if parent := scopes.parent_named_by(callee.owner):
        receiver = places.receiver(scopes, callee.owner.span, is_written=True)
        owner = typed.Super(receiver.span, parent, receiver.symbol, is_const=receiver.is_const)
    else:
        owner = checker.value(callee.owner)
    member = places.find_member(owner, callee.name)
    if not isinstance(member, Method):
        field = places.member(scopes, callee.span, owner, member)
        raise mismatch(
            "this is not a method", field, "It is a variable, so leave out the brackets."
        )
    return _method_call(checker, node, owner, member)


def _method_call(
    checker: OperandChecker, node: tree.Call, owner: typed.Expression, method: Method
) -> typed.MethodCall:
    places.check_access(checker.scopes, method, node.callee.span)
    if owner.is_const and not method.signature.is_const:
        message = f"{wording.code(method.name)} may change its object, and this one is const"
        hint = "If it changes nothing, declare it `const function`."
        raise type_error(message, node.callee.span, hint, Label(method.span, "declared here"))
    arguments = _arguments(checker, node.span, node.arguments, method.name, method)
    result = method.signature.result
    if result.type is INVALID:
        raise AlreadyReported
    return typed.MethodCall(
        node.span,
        result.type,
        owner,
        method,
        arguments,
        is_const=result.is_const,
        is_temporary=is_value_aggregate(result.type),
    )


def _arguments(
    checker: OperandChecker,
    span: Span,
    written: Sequence[tree.Expression],
    name: str,
    called: Function | Method,
) -> tuple[typed.Expression, ...]:
    signature = called.signature
    if takes := _count_wanted_instead(signature, len(written)):
        message = f"{wording.code(name)} takes {takes}, but is given {len(written)}"
        hint = f"It is declared as `{signature.usage(name)}`."
        raise type_error(message, span, hint, Label(called.span, "declared here"))

    def argument(index: int) -> typed.Expression:
        node = written[index]
        if index >= len(signature.parameters):
            return externs.variadic_argument(checker.value(node))
        parameter = signature.parameters[index]
        by_reference = is_unsized_array(parameter.declared.type)
        subject = f"{wording.code(parameter.name)} in {wording.code(name)}"
        return checker.converted(node, parameter.declared, subject, by_reference=by_reference)

    return tuple(checker.scopes.problems.each(argument, range(len(written))))


def _count_wanted_instead(signature: Signature, given: int) -> str | None:
    """Such as "1 to 3 arguments". None if the given number will do."""
    most = len(signature.parameters)
    fewest = sum(not parameter.is_optional for parameter in signature.parameters)
    if signature.is_variadic:
        return f"at least {wording.count(fewest, 'argument')}" if given < fewest else None
    if fewest <= given <= most:
        return None
    return f"{fewest} to " * (fewest < most) + wording.count(most, "argument")
