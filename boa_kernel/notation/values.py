"""Checks on Python values, which all the dialects make before writing one as a literal."""

import math
import re
import reprlib
from collections.abc import Iterable

from boa_kernel.notation.protocol import Unwritable
from boa_kernel.runtime.floats import nearest_f32

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})
_NOT_TEXT = re.compile("[\0\ud800-\udfff]")


def mismatch(value: object, wanted: str) -> Unwritable:
    return Unwritable(f"{_shown(value)} is not {wanted}")


def whole_number(value: object, bits: int) -> int:
    low, high = -(2 ** (bits - 1)), 2 ** (bits - 1) - 1
    if not isinstance(value, int) or not low <= value <= high:
        raise mismatch(value, f"a whole number from {low} to {high}")
    return int(value)


def real_number(value: object, bits: int) -> float:
    """Rounding is accepted, but not all the way to zero or to an infinity."""
    if not isinstance(value, int | float):
        raise mismatch(value, "a number")
    out_of_range = mismatch(value, f"within the range of a {bits}-bit float")
    try:
        number = float(value)
    except OverflowError:
        raise out_of_range from None
    held = nearest_f32(number) if bits == 32 else number
    if (math.isinf(held), held == 0) != (math.isinf(number), number == 0):
        raise out_of_range
    return number


def as_division(number: float) -> str:
    """An infinity or a NaN, for which no dialect has a literal."""
    return f"({0.0 if math.isnan(number) else math.copysign(1, number)} / 0.0)"


def text(value: object) -> str:
    if not isinstance(value, str):
        raise mismatch(value, "a string")
    if found := _NOT_TEXT.search(value):
        raise Unwritable(f"U+{ord(found[0]):04X} cannot stand in a program's text")
    return value


def quoted(value: object) -> str:
    """A string literal that uses only the escapes which all C-like languages share."""
    return f'"{text(value).translate(_ESCAPES)}"'


def elements(value: object) -> list[object]:
    if not isinstance(value, list | tuple):
        raise mismatch(value, "a list")
    return list(value)


def common_type(scalars: Iterable[object]) -> type:
    """The narrowest of bool, int, float and str that holds them all."""
    kinds = set()
    for value in scalars:
        kind = next((each for each in (bool, int, float, str) if isinstance(value, each)), None)
        if kind is None:
            raise mismatch(value, "a number or a string")
        kinds.add(kind)
    if not kinds:
        raise Unwritable("an empty list has no type, unless the parameters cell declares one")
    if str in kinds and len(kinds) > 1:
        raise Unwritable("one array cannot hold both strings and numbers")
    return next(each for each in (str, float, int, bool) if each in kinds)


def _shown(value: object) -> str:
    try:
        return reprlib.repr(value)
    except ValueError:
        # Python refuses to write out an integer with thousands of digits.
        return "this value"
