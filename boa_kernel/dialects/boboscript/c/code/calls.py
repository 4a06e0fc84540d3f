"""C for calls of functions, methods, constructors and native functions.

    pet.speak()   =>   Animal_speak(pet)          if no subclass overrides it
                       Animal_call_speak(pet)     which goes through the table, if one does

`program/facts.py` lists the arguments that C's functions take besides the written ones.
"""

from collections.abc import Sequence
from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code import arrays, operators, places
from boa_kernel.dialects.boboscript.c.code.context import Context
from boa_kernel.dialects.boboscript.c.code.fragments import (
    CALL,
    GLOBALS,
    OBSERVABLE,
    READS_MEMORY,
    Code,
    Effects,
    Level,
    build,
    call,
    cast,
)
from boa_kernel.dialects.boboscript.c.program.c_types import is_fixed
from boa_kernel.dialects.boboscript.c.program.facts import takes_line
from boa_kernel.dialects.boboscript.c.program.trees import Callee, root_of
from boa_kernel.dialects.boboscript.c.text import string_literal
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    INT,
    POINTER,
    STRING,
    VOID,
    Array,
    Method,
    Record,
    Type,
    has_open_size,
    is_unsized_array,
)
from boa_kernel.text import wording
from boa_kernel.text.source import Span


def function_call(context: Context, node: typed.Call, *, is_used: bool) -> Code:
    function = node.function
    name = context.names.of_symbol(function, context.file.module)
    if function in context.survey.externs:
        return _native_call(context, node, name)
    arguments = _arguments(context, function, node.arguments)
    code = _call(context, node.span, name, [function], node.type if is_used else VOID, arguments)
    return _with_result_check(context, node, code, [function], is_used=is_used)


def method_call(context: Context, node: typed.MethodCall, *, is_used: bool) -> Code:
    method, root, targets = node.method, root_of(node.method), context.survey.targets(node)
    owner = context.value(node.owner)
    if context.objects.is_object(node.owner):
        owner = operators.widened(context, owner, root.owner)
    else:
        owner = places.not_null(context, node.owner, owner, root.owner)
    # Of a class from an earlier cell, the subclasses are not known.
    is_known = method in context.survey.routines or isinstance(node.owner, typed.Super)
    name = context.names.of_method(method)
    if len(targets) > 1 or not is_known:
        name = context.names.part_of(root.owner, f"call_{method.name}")
    arguments = [owner, *_arguments(context, method, node.arguments)]
    code = _call(context, node.span, name, targets, node.type if is_used else VOID, arguments)
    return _with_result_check(context, node, code, targets, is_used=is_used)


def new(context: Context, node: typed.New, *, is_used: bool) -> Code:
    class_, name = node.type, context.names.part_of(node.type, "new")
    check = arrays.limit_check(context, node.span, class_.scalar_count)
    arguments = _arguments(context, class_.constructor, node.arguments)
    result = class_ if is_used else VOID
    return _call(context, node.span, name, [class_.constructor], result, arguments).after(check)


def parent_call(context: Context, node: typed.ParentConstructorCall, this: str) -> Code:
    constructor, name = node.parent.constructor, context.names.part_of(node.parent, "construct")
    arguments = [Code(f"&{this}->base", node.parent)]
    arguments += _arguments(context, constructor, node.arguments)
    return _call(context, node.span, name, [constructor], VOID, arguments)


def _arguments(context: Context, callee: Callee, given: Sequence[typed.Expression]) -> list[Code]:
    types = [each.declared.type for each in callee.signature.parameters]
    codes = [context.converted(*each) for each in zip(given, types, strict=False)]
    # The function copies an array that it takes by value.
    by_value = [not is_unsized_array(each) for each in types[: len(given)]]
    codes = arrays.with_snapshots(context, codes, by_value)
    if context.program.takes_count(callee):
        codes += [Code(context.types.zero(each), each) for each in types[len(given) :]]
        codes.append(operators.literal(INT, len(given)))
    elif len(given) < len(types):
        omitted = context.survey.routines[callee].parameters[len(given) :]
        codes += [
            context.converted(p.default, p.symbol.declared.type) for p in omitted if p.default
        ]
    for variable in context.survey.captures.get(callee, ()):
        place = context.locals[variable]
        by_address = context.program.is_captured_by_address(variable)
        codes.append(Code(place.address, POINTER) if by_address else place)
    return codes


def _call(
    context: Context,
    span: Span,
    name: str,
    targets: Sequence[Callee],
    result: Type,
    arguments: Sequence[Code],
) -> Code:
    is_counted = context.survey.may_recurse(context.caller, targets)
    # A call among the arguments of a counted one would seem to be one level deeper than it is.
    codes = [
        context.hold(each) if is_counted and GLOBALS in each.effects.reads else each
        for each in arguments
    ]
    line = [context.line(span)] if takes_line(targets[0]) else []
    noun = "object" if isinstance(result, Record) and _name_of(targets[0]) == "new" else "result"
    effects = CALL | Effects(writes=context.survey.changed_by(targets))
    code = call(name, result, *context.in_order(*codes), *line, effects=effects)
    if is_counted and result is VOID:
        code = call("BS_CALL_VOID", VOID, code, context.line(span))
    elif is_counted and is_fixed(result):
        counted = call("BS_CALL", result, "void *", code, context.line(span))
        code = cast(context.types.declare_value(result), result, counted)
    elif is_counted:
        c_type = "Array" if has_open_size(result) else context.types.declare(result)
        code = call("BS_CALL", result, c_type, code, context.line(span))
    return replace(code, noun=noun, is_fresh=True)


def _name_of(callee: Callee) -> str:
    return callee.name if isinstance(callee, Method) else callee.short_name


def _with_result_check(
    context: Context,
    node: typed.Expression,
    code: Code,
    targets: Sequence[Callee],
    *,
    is_used: bool,
) -> Code:
    if not context.survey.may_lack_result(targets):
        return code
    if not is_used:
        return code.done().preceded_by("bs_result_is_missing = false;")
    name = string_literal(wording.shorten(_name_of(targets[0])))
    check = context.checked("bs_check_result", node, name)
    return context.hold(code).preceded_by(f"{check};", effects=OBSERVABLE)


def _native_call(context: Context, node: typed.Call, name: str) -> Code:
    parameters = [each.declared for each in node.function.signature.parameters]
    codes, are_copies = [], []
    for number, each in enumerate(node.arguments):
        # No prototype widens an argument that stands for `...`, so the casts must stay.
        codes.append(context.value(each))
        declared = parameters[number] if number < len(parameters) else None
        is_shared = declared is None or is_unsized_array(declared.type)
        are_copies.append(not is_shared or (declared.is_const if declared else each.is_const))
    pairs = zip(codes, are_copies, strict=True)
    codes = context.in_order(
        *[arrays.copy_of(context, c) if is_copy else c for c, is_copy in pairs]
    )
    line = context.line(node.span) if STRING in [each.type for each in codes] else ""
    effects = CALL | Effects(writes=context.survey.changed_by([node.function]))
    code = call(name, node.type, *[_for_c(each, line) for each in codes], effects=effects)
    if node.type is STRING:
        function = string_literal(node.function.short_name)
        code = context.checked("bs_from_c", node, code, function)
    return replace(code, noun="result")


def _for_c(code: Code, line: str) -> Code:
    if code.type is STRING:
        return call("bs_to_c", POINTER, code, line, effects=OBSERVABLE)
    if isinstance(code.type, Array) and has_open_size(code.type):
        return build(f"{code.at(Level.POSTFIX)}.cells", POINTER, code, effects=READS_MEMORY)
    return code
