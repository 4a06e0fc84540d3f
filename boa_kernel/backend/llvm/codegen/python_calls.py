"""Calls a Python function from native code, for whatever has no native form."""

from collections.abc import Sequence

from boa_kernel.backend.llvm.codegen.generator import NO_VALUE, Generator, Value
from boa_kernel.backend.llvm.codegen.writer import is_object, llvm_type
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, VOID, FloatType, IntType, Type
from boa_kernel.text.source import Span

Argument = Value | list["Argument"]
"""A list is passed as a tuple."""

_ELEMENTS_PER_CALL = 512
"""A call of Python takes about as long as work on so many elements."""


def arguments(gen: Generator, nodes: Sequence[ir.Expression]) -> list[Argument]:
    found: list[Argument] = []
    for index, node in enumerate(nodes):
        match node:
            case ir.ArgumentArray():
                found.append([gen.own(gen.expression(each)) for each in node.elements])
            case ir.VariadicArguments():
                types = tuple([str(each.type) for each in node.elements])
                values = [gen.own(gen.expression(each)) for each in node.elements]
                found.append([constant(gen, types), constant(gen, node.read_only), *values])
            case ir.Constant(type=IntType(bits=128)):
                found.append(constant(gen, node.value))
            case _:
                found.append(gen.kept_through(node, nodes[index + 1 :]))
    return found


def constant(gen: Generator, value: object) -> Value:
    return Value(gen.module.object(value, "constant"), DYNAMIC)


def flattened(given: Sequence[Argument]) -> list[Value]:
    return [v for each in given for v in (flattened(each) if isinstance(each, list) else [each])]


def call(
    gen: Generator,
    span: Span,
    function: str,
    given: Sequence[Argument],
    result: Type,
    *,
    ignores_depth: bool = False,
) -> Value:
    """The arguments are only lent. Unless it `ignores_depth`, the call counts towards the limit."""
    passed: list[str] = []
    pattern = _pattern(gen, given, passed)
    if len(given) == 1 and (isinstance(given[0], list) or given[0].type is DYNAMIC):
        # CPython would take a lone tuple for the list of arguments.
        pattern = f"({pattern})"
    gen.do(
        "call void @allow_calls()" if ignores_depth else f"call void @limit_calls(i32 {gen.depth})"
    )
    gen.charge(str(_ELEMENTS_PER_CALL))
    listed = ", ".join([f"ptr {function}", f"ptr {gen.module.c_string(pattern)}", *passed])
    answer = gen.new_object(span, f"(ptr, ptr, ...) @PyObject_CallFunction({listed})", DYNAMIC)
    return unboxed(gen, answer, result)


def _pattern(gen: Generator, given: Sequence[Argument], passed: list[str]) -> str:
    """In the notation of Py_BuildValue."""
    pattern = ""
    for each in given:
        if isinstance(each, list):
            pattern += f"({_pattern(gen, each, passed)})"
        elif isinstance(each.type, IntType):
            pattern += "L"
            passed.append(f"i64 {gen.wide(each)}")
        elif isinstance(each.type, FloatType):
            pattern += "d"
            passed.append(f"double {gen.real(each)}")
        else:
            pattern += "O"
            is_bool = each.type is BOOL
            passed.append(
                f"ptr {gen.let(f'select {each}, ptr @True, ptr @False') if is_bool else each.code}"
            )
    return pattern


def unboxed(gen: Generator, answer: Value, type_: Type) -> Value:
    """Takes over the reference to the answer."""
    if is_object(type_):
        return Value(answer.code, type_, is_owned=True)
    code = gen.give(answer)
    if type_ is VOID:
        gen.do(f"call void @Py_DecRef(ptr {code})")
        return NO_VALUE
    if isinstance(type_, FloatType):
        real = gen.let(f"call double @as_double(ptr {code})")
        return Value(
            real if type_.bits == 64 else gen.let(f"fptrunc double {real} to float"), type_
        )
    whole, bits = gen.let(f"call i64 @as_integer(ptr {code})"), llvm_type(type_)
    return Value(whole if bits == "i64" else gen.let(f"trunc i64 {whole} to {bits}"), type_)
