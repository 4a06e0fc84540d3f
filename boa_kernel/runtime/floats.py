"""32-bit floats, held in Python's 64-bit ones: rounding, reading and printing."""

import math
import struct
from decimal import Decimal

from boa_kernel.runtime.faults import float_overflow

_BINARY32 = struct.Struct("<f")
_OVERFLOW_THRESHOLD = (2 - 2**-24) * 2.0**127
_DIGITS_THAT_ALWAYS_SUFFICE = 9


def nearest_f32(value: float) -> float:
    try:
        rounded: float = _BINARY32.unpack(_BINARY32.pack(value))[0]
    except OverflowError:
        return math.copysign(math.inf, value)
    return rounded


def checked_f32(value: float) -> float:
    rounded = nearest_f32(value)
    if math.isinf(rounded):
        raise float_overflow()
    return rounded


def divide_by_zero(dividend: float, zero: float) -> float:
    return dividend * math.copysign(math.inf, zero)


def parse_f32(text: str) -> float:
    """The 32-bit float nearest to a decimal number, or an infinity."""
    value = float(text)
    below, above = (nearest_f32(math.nextafter(value, end)) for end in (-math.inf, math.inf))
    # Rounding to 64 bits first may land exactly halfway between two 32-bit floats, and forget
    # which side the decimal was on.
    if below != above and (value == (below + above) / 2 or abs(value) == _OVERFLOW_THRESHOLD):
        exact, halfway = Decimal(text), Decimal(value)
        if exact != halfway:
            return above if exact > halfway else below
    return nearest_f32(value)


def format_f32(value: float) -> str:
    """The fewest digits that read back as the same 32-bit float, laid out as Python does."""
    size = abs(value)
    if size == 0 or not math.isfinite(size) or (size < 2**24 and size.is_integer()):
        return repr(value)
    # Floats lie twice as far apart above a power of two as below it, so there the nearest
    # decimal may miss while the next one up still reads back.
    is_power_of_two = math.frexp(size)[0] == 0.5
    # A normal float that needs at most six digits gives them when rounded to six.
    fewest = 6 if size > 2.0**-126 else 1
    for digits in range(fewest, _DIGITS_THAT_ALWAYS_SUFFICE + 1):
        text = f"{size:.{digits - 1}e}"
        if parse_f32(text) == size:
            break
        if is_power_of_two:
            mantissa, exponent = text.replace(".", "").split("e")
            text = f"{int(mantissa) + 1}e{int(exponent) - digits + 1}"
            if parse_f32(text) == size:
                break
    return repr(math.copysign(float(text), value))
