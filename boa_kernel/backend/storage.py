"""How each of the IR's types is stored in an array or a record. See `runtime.packing`."""

from boa_kernel.ir.types import BOOL, ArrayType, FloatType, IntType, ListType, Type

_INTEGER_CODES = {"u8": "B", "i16": "h", "i32": "i", "u32": "I", "i64": "q"}


def code_of(type_: Type) -> str:
    """A packed Boolean reads back as 0 or 1."""
    if isinstance(type_, IntType):
        return _INTEGER_CODES[str(type_)]
    if isinstance(type_, FloatType):
        return "f" if type_.bits == 32 else "d"
    return "B" if type_ is BOOL else ""


def element_code_of(type_: Type) -> str:
    """Empty for anything but an array or a list of numbers."""
    return code_of(type_.element) if isinstance(type_, ArrayType | ListType) else ""
