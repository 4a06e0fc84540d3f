"""Code for counting references, and for the memory of plain structs.

A *plain* struct holds only numbers and other plain structs. Programs make and drop these as freely
as numbers, so their memory is recycled.
"""

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen.module import Module
from boa_kernel.backend.llvm.codegen.writer import Writer, is_object
from boa_kernel.ir.types import ArrayType, RecordType, Slot, Type, dimensions_of
from boa_kernel.runtime.packing import HEADER_BYTES, SLOT_BYTES

_COUNT = "i32" if cpython.HAS_IMMORTALS else "i64"
_MOST_PARTS = 64
_MOST_DIMENSIONS = 6
"""Each is a loop inside the one before, and LLVM is slow over deeply nested loops."""


def parts_of(type_: Type) -> list[Type] | None:
    """The type and all that is copied with it, or None if the code for so many would be long."""
    parts = [type_]
    for part in parts:
        if len(parts) > _MOST_PARTS or dimensions_of(part) > _MOST_DIMENSIONS:
            return None
        if isinstance(part, ArrayType):
            parts.append(part.element)
        elif _is_struct(part):
            parts += [slot.type for slot in _slots(part)]
    return parts


def is_plain_struct(type_: Type) -> bool:
    parts = parts_of(type_) if _is_struct(type_) else None
    return bool(parts) and all(_is_struct(each) or not is_object(each) for each in parts or ())


def field_at(code: Writer, record: str, slot: Slot) -> str:
    return code.offset(record, HEADER_BYTES + SLOT_BYTES * slot.index)


def count_up(code: Writer, reference: str) -> None:
    _change_count(code, reference, 1)


def count_down(code: Writer, module: Module, reference: str, type_: Type) -> None:
    with code.when(code.let(f"icmp eq {_COUNT} {_change_count(code, reference, -1)}, 0")):
        if not is_plain_struct(type_):
            code.do(f"call void @_Py_Dealloc(ptr {reference})")
            return
        for slot in _slots(type_):
            if is_object(slot.type):
                place = field_at(code, reference, slot)
                part = code.load("ptr", place)
                code.store("ptr", "null", place)
                count_down(code, module, part, slot.type)
        code.do(f"call void @free_struct(ptr {reference}, ptr {module.spares(type_)})")


def _change_count(code: Writer, reference: str, change: int) -> str:
    old = code.load(_COUNT, reference)
    new = code.let(f"add {_COUNT} {old}, {change}")
    if cpython.HAS_IMMORTALS:
        new = code.let(f"select i1 {code.let(f'icmp slt i32 {old}, 0')}, i32 {old}, i32 {new}")
    code.store(_COUNT, new, reference)
    return new


def _is_struct(type_: Type) -> bool:
    return isinstance(type_, RecordType) and type_.is_value


def _slots(record: Type) -> tuple[Slot, ...]:
    assert isinstance(record, RecordType)
    return record.layout.slots
