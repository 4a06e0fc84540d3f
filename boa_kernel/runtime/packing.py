"""Numbers stored as machine values, inside arrays and records, where native code can reach them.

Generated Python reads `a[i]` and `p.x` alike whether or not they are packed, so only the making of
an array or a record type differs. A *code* is one of `array.array`'s type codes, or "" for a value
that stays a Python object.
"""

from array import array
from collections.abc import Sequence
from struct import Struct
from typing import Any

Items = list | array  # type: ignore[type-arg]
"""The two classes of a program's arrays."""

HEADER_BYTES, SLOT_BYTES = 16, 8
"""Slot number n of a packed record is at HEADER_BYTES + n * SLOT_BYTES."""

_MEMBER_KINDS = {"h": 0, "i": 1, "f": 3, "d": 4, "B": 9, "I": 11, "": 16, "q": 17}
"""The T_ constants of CPython's structmember.h."""
_MEMBER, _TYPE_SLOTS, _SPEC = Struct("PiniP"), Struct("iPiP"), Struct("PiiIP")
"""PyMemberDef, two of PyType_Slot, and PyType_Spec, which are part of CPython's stable ABI."""
_MEMBERS_SLOT = 72
_CAN_BE_A_BASE = 1 << 10


def packed(code: str, items: list[Any]) -> Any:
    return array(code, items) if code else items


def unpacked(_code: str, items: list[Any]) -> Any:
    return items


def packed_class(base: type, first_index: int, slots: Sequence[tuple[str, str]]) -> Any:
    """A subclass with these further slots, each given as a name and a code."""
    # Imported here so that a kernel starts without loading ctypes.
    import ctypes

    class_name, *names = [b"boa_kernel.Record", *[name.encode() for name, _ in slots]]
    kept = [ctypes.c_char_p(each) for each in (class_name, *names)]
    name_address, *addresses = [ctypes.c_void_p.from_buffer(each).value for each in kept]
    offsets = [HEADER_BYTES + SLOT_BYTES * (first_index + n) for n in range(len(slots) + 1)]
    kinds = [_MEMBER_KINDS[code] for _, code in slots]
    rows = [*zip(addresses, kinds, offsets, strict=False), (0, 0, 0)]
    members = array("B", b"".join([_MEMBER.pack(*row, 0, 0) for row in rows]))
    type_slots = array("B", _TYPE_SLOTS.pack(_MEMBERS_SLOT, members.buffer_info()[0], 0, 0))
    spec = _SPEC.pack(name_address, offsets[-1], 0, _CAN_BE_A_BASE, type_slots.buffer_info()[0])
    signature = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_char_p, ctypes.py_object)
    made = signature(("PyType_FromSpecWithBases", ctypes.pythonapi))(spec, (base,))
    # CPython keeps pointers to the names, and no copy.
    made.names_in_use = kept
    return made
