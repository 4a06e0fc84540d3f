"""Memory that both Python and native code can reach, through which values are handed over."""

import ctypes
from typing import Any

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.storage import code_of
from boa_kernel.ir.types import BOOL, VOID, Type

_C_TYPES: dict[str, Any] = {
    "B": ctypes.c_uint8,
    "h": ctypes.c_int16,
    "i": ctypes.c_int32,
    "I": ctypes.c_uint32,
    "q": ctypes.c_int64,
    "f": ctypes.c_float,
    "d": ctypes.c_double,
}


class Cell:
    """Holds one value of a type, as `holder[0]`. It owns a reference to an object."""

    __slots__ = ("address", "empty", "holder")

    def __init__(self, type_: Type) -> None:
        assert type_ is not VOID
        self.holder: Any
        if code := code_of(type_):
            self.empty: int | None = 0
            self.holder = ((ctypes.c_bool if type_ is BOOL else _C_TYPES[code]) * 1)()
            self.address = ctypes.addressof(self.holder)
        else:
            self.empty, self.holder = None, [None]
            self.address = cpython.word_at(self.holder, cpython.ITEMS)
