"""C for a call of a library function. Most are `bs_` and the function's name.

print("total:", n)   =>   bs_print("total: %d\\n", n)
"""

from dataclasses import replace

from boa_kernel.dialects.boboscript.c.code import operators, places
from boa_kernel.dialects.boboscript.c.code.assertions import assertion
from boa_kernel.dialects.boboscript.c.code.context import Context
from boa_kernel.dialects.boboscript.c.code.fragments import (
    INT_BOUNDS,
    OBSERVABLE,
    READS_MEMORY,
    Code,
    Level,
    build,
    call,
    cast,
)
from boa_kernel.dialects.boboscript.c.program.c_types import MAX_SIZE
from boa_kernel.dialects.boboscript.c.text import string_literal
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    STRING,
    VOID,
    Array,
    Class,
)
from boa_kernel.text.diagnostics import Kind, error

_PURE = "atan atan2 compare exp find hashOf trim wrapadd wrapmul"
_OBSERVABLE = "clock exists hasinput random seed"
_CHECKED = """
    acos appendfile asin ceil chr cos fixed floor grownSize input join log lower ord pad pow
    randint readfile readlines refuseIndex replace round sin sleep split sqrt substring tan upper
    writefile"""
_SPECIAL = "abs assert length max min print write"
SUPPORTED = frozenset(f"{_PURE} {_OBSERVABLE} {_CHECKED} {_SPECIAL}".split())
_STRINGS = Array(STRING, None)


def library_call(context: Context, node: typed.LibraryCall) -> Code:
    name = node.function.name
    if name not in SUPPORTED:
        message = f"`{name}` needs the kernel, so a program that calls it cannot become C"
        hint = "Use `print` for a value." if name == "show" else "C has no drawing."
        raise error(
            Kind.IMPORT, message, node.span, hint=f"{hint} `boa-kernel run` runs it as it is."
        )
    if name in ("print", "write"):
        return _print(context, node)
    if name == "assert":
        return assertion(context, node.arguments[0])
    if name == "join":
        strings, separator = node.arguments
        codes = context.in_order(_strings_in(context, strings), context.value(separator))
    else:
        codes = context.values(node.arguments)
    if name in ("abs", "min", "max", "length"):
        return _built_in(context, node, codes)
    if name in ("floor", "ceil", "round") and node.arguments[0].type in (CHAR, INT):
        return operators.widened(context, codes[0], INT)
    noun = f"{name}_result"
    if name in _PURE.split():
        return call(f"bs_{name}", node.type, *codes, noun=noun)
    if name in _OBSERVABLE.split():
        return call(f"bs_{name}", node.type, *codes, effects=OBSERVABLE, noun=noun)
    code = context.checked(f"bs_{name}", node, *codes, noun=noun)
    if node.make_list is None:
        return code
    parts = context.hold(replace(code, type=_STRINGS, noun="parts"))
    make_list = context.names.of_symbol(node.make_list, context.file.module)
    return context.checked(make_list, node, parts, f"(int){parts}.length", noun="list")


def _built_in(context: Context, node: typed.LibraryCall, codes: list[Code]) -> Code:
    name, type_, first = node.function.name, node.type, codes[0]
    if name == "length":
        return build(first.dot("length"), INT, first, noun="length", known_bounds=(0, MAX_SIZE))
    if name == "abs" and type_ in (FLOAT, DOUBLE):
        return call("fabsf" if type_ is FLOAT else "fabs", type_, first, noun="size")
    if name == "abs" and type_ is CHAR:
        return first
    if name == "abs":
        checked = context.checked("bs_abs", node, first, noun="size")
        return replace(checked, known_bounds=(0, INT_BOUNDS[1]))
    if type_ is FLOAT:
        # An Int must be rounded to a Float before it is compared.
        codes = [operators.widened(context, each, FLOAT) for each in codes]
    function = f"bs_f{name}" if type_ in (FLOAT, DOUBLE) else f"bs_{name}"
    code = call(function, type_, *codes, noun="smaller" if name == "min" else "larger")
    return cast("float", FLOAT, code) if type_ is FLOAT else code


def _print(context: Context, node: typed.LibraryCall) -> Code:
    pieces, codes = [], []
    for each in node.arguments:
        if (
            isinstance(each, typed.Literal)
            and isinstance(each.value, str)
            and "\0" not in each.value
        ):
            pieces.append(each.value.replace("%", "%%"))
        else:
            letter, code = operators.formatted(context, context.value(each))
            pieces.append(f"%{letter}")
            codes.append(code)
    text = " ".join(pieces) + "\n" if node.function.name == "print" else "".join(pieces)
    return call(
        "bs_print", VOID, string_literal(text), *context.in_order(*codes), effects=OBSERVABLE
    )


def _strings_in(context: Context, node: typed.Expression) -> Code:
    """A copy of the elements of a `StringList`, from its private members."""
    assert isinstance(node.type, Class)
    owner = context.value(node)
    if not context.objects.is_object(node):
        owner = places.not_null(context, node, owner, node.type)
    owner = context.repeatable(owner)
    name = owner.at(Level.POSTFIX)
    text = f"(Array){{{name}->cells->at.cells, {name}->base.count}}"
    rest = "1", "sizeof(String)", "BS_REFERENCES"
    used = build(text, _STRINGS, owner, effects=READS_MEMORY)
    return call("bs_copy_array", _STRINGS, used, *rest, noun="parts")
