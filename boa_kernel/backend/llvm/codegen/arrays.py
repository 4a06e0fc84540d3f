"""What fixed arrays and growing lists share: finding an element, and making a new array."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen.generator import Generator, Value
from boa_kernel.backend.llvm.codegen.writer import stored_type
from boa_kernel.backend.storage import code_of
from boa_kernel.ir.types import I64, ArrayType, ListType, Type
from boa_kernel.runtime import faults
from boa_kernel.runtime.packing import packed
from boa_kernel.text import wording
from boa_kernel.text.source import Span


def element_type(array: Value) -> Type:
    assert isinstance(array.type, ArrayType | ListType)
    return array.type.element


def element_at(gen: Generator, array: Value, index: str) -> str:
    items = gen.load("ptr", gen.offset(array.code, cpython.ITEMS))
    stored = stored_type(element_type(array))
    return gen.let(f"getelementptr inbounds {stored}, ptr {items}, i64 {index}")


def checked_element_at(gen: Generator, span: Span, array: Value, index: Value, name: str) -> str:
    position, size = Value(gen.wide(index), I64), Value(gen.size_of(array.code), I64)
    words = partial(faults.index_out_of_range, subject=wording.code(name), unit="element")
    gen.fail_if(gen.let(f"icmp uge {position}, {size.code}"), span, words, position, size)
    return element_at(gen, array, position.code)


def repeated(gen: Generator, span: Span, type_: Type, filler: object, size: str) -> Value:
    """A new array in which every element is this Python value. None stands for zero too."""
    assert isinstance(type_, ArrayType | ListType)
    code = code_of(type_.element)
    pattern = gen.module.object(packed(code, [filler or 0 if code else filler]), "pattern")
    gen.charge(size)
    return gen.new_object(span, f"@PySequence_Repeat(ptr {pattern}, i64 {size})", type_)


def shallow_copy(gen: Generator, span: Span, array: Value) -> Value:
    gen.charge(gen.size_of(array.code))
    return gen.new_object(span, f"@PySequence_Repeat({array}, i64 1)", array.type)


@contextmanager
def each_index(gen: Generator, span: Span, start: int, end: str) -> Iterator[str]:
    slot, top = gen.slot("i64", "index"), gen.name("each")
    gen.store("i64", str(start), slot)
    gen.start(top)
    index = gen.load("i64", slot)
    with gen.when(gen.let(f"icmp slt i64 {index}, {end}"), then=top):
        yield index
        gen.store("i64", gen.let(f"add i64 {index}, 1"), slot)
        gen.tick(span)
