"""The slow paths of integer arithmetic. Generated code does the usual cases inline."""

import math
import re

from boa_kernel.runtime.faults import (
    Fault,
    bad_shift_distance,
    int_overflow,
    negative_shifted_left,
    not_finite,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_INTEGER = re.compile(r"\s*([-+]?)([0-9]+)\s*")
_MOST_DIGITS = 40


def checked_int(value: int, low: int, high: int) -> int:
    if low <= value <= high:
        return value
    raise int_overflow(str(value) if abs(value) < 2**64 else f"{value:.7g}", low, high)


def truncating_divide(dividend: int, divisor: int) -> int:
    quotient = abs(dividend) // abs(divisor)
    return quotient if (dividend < 0) == (divisor < 0) else -quotient


def truncating_remainder(dividend: int, divisor: int) -> int:
    remainder = abs(dividend) % abs(divisor)
    return -remainder if dividend < 0 else remainder


def truncating_strict_remainder(dividend: int, divisor: int, high: int) -> int:
    checked_int(truncating_divide(dividend, divisor), -high - 1, high)
    return truncating_remainder(dividend, divisor)


def shift_left(value: int, places: int, bits: int) -> int:
    check_shift(places, bits)
    if value < 0:
        raise negative_shifted_left(value)
    return checked_int(value << places, -(1 << bits - 1), (1 << bits - 1) - 1)


def shift_right(value: int, places: int, bits: int) -> int:
    return value >> check_shift(places, bits)


def check_shift(places: int, bits: int) -> int:
    if not 0 <= places < bits:
        raise bad_shift_distance(places, bits)
    return places


def float_to_int(value: float, toward_zero: bool) -> int:
    if not math.isfinite(value):
        raise not_finite(value)
    return int(value) if toward_zero else math.floor(value)


def parse_int(text: str, low: int, high: int) -> int:
    match = _INTEGER.fullmatch(text)
    if not match:
        raise Fault(Kind.VALUE, f'"{wording.shorten(text)}" is not a whole number')
    # Python refuses to convert thousands of digits, and they could not fit anyway.
    digits = match[2].lstrip("0") or "0"
    if len(digits) > _MOST_DIGITS:
        raise int_overflow(text.strip(), low, high)
    return checked_int(int(match[1] + digits), low, high)
