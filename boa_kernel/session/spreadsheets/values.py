"""Turns a column's cells into values of a dialect, and refuses any that would lose digits."""

import math
import re
import unicodedata
from array import array
from decimal import ROUND_HALF_UP, Decimal

from boa_kernel.dialects.inspection import Storage
from boa_kernel.ir.types import FloatType, IntType
from boa_kernel.session.spreadsheets import numerals
from boa_kernel.session.spreadsheets.kinds import Cells
from boa_kernel.session.spreadsheets.options import Refusal, Remarks

_LONGEST_INTEGER = 40
"""Python refuses to convert thousands of digits, and no dialect could hold them."""
_FRACTION_BITS = {32: 23, 64: 52}
_SAFE_DIGITS = {32: 6, 64: 15}
"""A float keeps any number of this many digits, unless it is nearly too small for it."""
_SMALLEST_SAFE = {32: 2.0**-126, 64: 2.0**-1022}


def strings(cells: Cells, remarks: Remarks) -> list[str]:
    """Text that looks the same is made to compare the same."""
    if all(map(str.isascii, cells.texts)):
        return cells.texts
    texts = [unicodedata.normalize("NFC", text) for text in cells.texts]
    if any("\u00a0" in text for text in texts):
        remarks.notes.append(f"The no-break spaces in `{cells.name}` are now ordinary spaces.")
        return [text.replace("\u00a0", " ") for text in texts]
    return texts


def numbers(cells: Cells, strip: str, storage: Storage, may_round: bool) -> list[int] | list[float]:
    """`strip` has the numbers as Python writes them."""
    texts = numerals.cells_of(strip)
    is_whole = not any(mark in strip for mark in ".eE")
    if is_whole and max(map(len, texts)) <= _LONGEST_INTEGER:
        integers = list(map(int, texts))
        if storage.integer.low <= min(integers) and max(integers) <= storage.integer.high:
            return integers
    if storage.real is None:
        indexes = range(len(texts))
        return [_integer(cells, i, texts[i], storage.integer, may_round) for i in indexes]
    return _floats(cells, strip, texts, storage.real, may_round)


def _integer(cells: Cells, index: int, text: str, type_: IntType, may_round: bool) -> int:
    """For a dialect that has no floats."""
    exact = Decimal(text)
    whole = exact.to_integral_value(ROUND_HALF_UP)
    if not type_.low <= whole <= type_.high:
        message = f"{cells.describe(index)}, but integers go from {type_.low} to {type_.high}"
        raise Refusal(message, f"To keep the column as strings, add `--text {cells.name}`.")
    if whole != exact and not may_round:
        raise _loses_digits(cells, index, "but this dialect has only integers")
    return int(whole)


def _floats(
    cells: Cells, strip: str, texts: list[str], type_: FloatType, may_round: bool
) -> list[float]:
    values = list(map(float, texts))
    if type_.bits == 32:
        values = array("f", values).tolist()
    largest = max(max(values), -min(values))
    if math.isinf(largest):
        index = list(map(abs, values)).index(largest)
        message = f"{cells.describe(index)}, which is too large for a {type_.bits}-bit float"
        raise Refusal(message, f"To keep the column as strings, add `--text {cells.name}`.")
    if not may_round and not _has_room_for_all(strip, largest, type_):
        for index, (text, value) in enumerate(zip(texts, values, strict=True)):
            if not _keeps_digits(text, value, type_):
                reason = f"which has more digits than a {type_.bits}-bit float keeps"
                raise _loses_digits(cells, index, reason)
    return values


def _has_room_for_all(strip: str, largest: float, type_: FloatType) -> bool:
    """Whether floats of this size lie closer together than the last decimal place that is used.

    This settles most columns in one search, without a look at each cell.
    """
    if "e" in strip or "E" in strip or not 1e-30 < largest < 2 ** _FRACTION_BITS[type_.bits]:
        return False
    places = int(math.log10(2 ** _FRACTION_BITS[type_.bits] / largest))
    return not re.search(rf"\.[0-9]{{{places + 1}}}", strip)


def _keeps_digits(text: str, value: float, type_: FloatType) -> bool:
    """Whether the float, written with as many digits as the cell has, is the cell's number."""
    if type_.bits == 64 and repr(value) == text:
        return True
    mantissa = text.lower().partition("e")[0]
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").replace(".", "")
    digits = len(mantissa.lstrip("+-0"))
    if not digits or (
        digits <= _SAFE_DIGITS[type_.bits] and abs(value) > _SMALLEST_SAFE[type_.bits]
    ):
        return True
    return Decimal(f"{value:.{digits - 1}e}") == Decimal(text)


def _loses_digits(cells: Cells, index: int, reason: str) -> Refusal:
    hint = f"Add `--round` to allow that, or `--text {cells.name}` to keep the column as strings."
    return Refusal(f"{cells.describe(index)}, {reason}", hint)
