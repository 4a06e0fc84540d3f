"""Turns values into text, and text into values."""

import re

from boa_kernel.runtime import floats
from boa_kernel.runtime.faults import Fault, bad_index
from boa_kernel.runtime.integers import parse_int
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_DECIMAL = re.compile(r"\s*[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\s*")
_NOT_FINITE = ("inf", "-inf", "nan")
_LAST_CHAR = 255


def format_bool(value: bool) -> str:
    return "true" if value else "false"


def format_pointer(address: int | None) -> str:
    return "null" if address is None else hex(address)


def format_enum(value: int, enum: str, names: tuple[str, ...], values: tuple[int, ...]) -> str:
    """A variable starts as zero, which need not be one of the values."""
    short_name = enum.rpartition("::")[2]
    if value in values:
        return f"{short_name}::{names[values.index(value)]}"
    return f"{short_name}({value})"


def check_enum(value: int, enum: str, values: tuple[int, ...]) -> int:
    if value not in values:
        raise Fault(Kind.VALUE, f"{value} is not one of the values of `{enum}`")
    return value


def check_decimal(text: str) -> str:
    """Python's own `float` also reads "nan", "1_000" and digits of other scripts."""
    if not _DECIMAL.fullmatch(text):
        raise Fault(Kind.VALUE, f'"{wording.shorten(text)}" is not a number')
    return text.strip()


def parse_i32(text: str) -> int:
    return parse_int(text, -(2**31), 2**31 - 1)


def parse_f32(text: str) -> float:
    return floats.checked_f32(floats.parse_f32(check_decimal(text)))


def parse_ieee32(text: str) -> float:
    return float(text) if text.strip() in _NOT_FINITE else floats.parse_f32(check_decimal(text))


def parse_ieee64(text: str) -> float:
    return float(text if text.strip() in _NOT_FINITE else check_decimal(text))


def parse_bool(text: str) -> bool:
    if text.strip() not in ("true", "false"):
        raise Fault(Kind.VALUE, f'"{wording.shorten(text)}" is neither true nor false')
    return text.strip() == "true"


def substring(text: str, start: int, end: int) -> str:
    if 0 <= start <= end <= len(text):
        return text[start:end]
    size = wording.count(len(text), "character")
    message = f"cannot take positions {start} to {end} from a string of {size}"
    hint = f"Both must be from 0 to {len(text)}, and the start must not come after the end."
    raise Fault(Kind.VALUE, message, hint)


def character_at(text: str, index: int, name: str) -> int:
    if not 0 <= index < len(text):
        raise bad_index(text, index, name)
    if (code := ord(text[index])) > _LAST_CHAR:
        message = f"{wording.character(text[index])} does not fit in a Char"
        raise Fault(Kind.VALUE, message, "Use `substring(s, i, i + 1)` to get it as a String.")
    return code
