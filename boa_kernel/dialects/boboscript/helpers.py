"""What Boboscript's generated code calls, beyond the common runtime."""

from functools import partial
from typing import Any

from boa_kernel.dialects.boboscript.native import native_function
from boa_kernel.runtime import floats
from boa_kernel.runtime.aggregates import Record, make_array
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.helpers import Runtime, check_decimal
from boa_kernel.runtime.limits import Limits
from boa_kernel.runtime.lists import bad_index
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

COUNTLESS = 10**30
"""No size from here up is written out: Python refuses to print a very long number."""
_LAST_CHAR = 255


def helpers(runtime: Runtime) -> dict[str, object]:
    plain = (
        *(join, format_bool, format_pointer, format_enum, parse_bool, parse_ieee),
        *(check_enum, check_sizes, refuse_cast, character_at, chr),
    )
    return {
        **{function.__name__: function for function in plain},
        "format_f64": repr,
        "check_size": runtime.limits.check_size,
        "check_cells": partial(check_cells, runtime.limits),
        "check_row": partial(check_row, runtime.limits),
        "native_function": lambda *details: native_function(runtime, *details),
    }


def join(separator: str, *texts: str) -> str:
    return separator.join(texts)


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


def parse_bool(text: str) -> bool:
    if text.strip() not in ("true", "false"):
        raise Fault(Kind.VALUE, f'"{wording.shorten(text)}" is neither true nor false')
    return text.strip() == "true"


def parse_ieee(text: str, is_float: bool) -> float:
    if text.strip() in ("inf", "-inf", "nan"):
        return float(text)
    return (floats.parse_f32 if is_float else float)(check_decimal(text))


def check_enum(value: int, enum: str, values: tuple[int, ...]) -> int:
    if value not in values:
        raise Fault(Kind.VALUE, f"{value} is not one of the values of `{enum}`")
    return value


def check_sizes(array: list[Any], *sizes: int | None) -> list[Any]:
    row = array
    for size in sizes:
        if size is not None and size != len(row):
            elements = wording.count(len(row), "element")
            raise Fault(Kind.VALUE, f"this array has {elements}, where {size} are needed")
        row = row[0]
    return array


def check_cells(limits: Limits, cells: int, *sizes: int) -> None:
    for size in sizes:
        if size < 1:
            # It refuses this size, in the same words as for a flat array.
            make_array(limits, size, [], 0)
        cells *= size
    if cells >= COUNTLESS:
        raise Fault(Kind.LIMIT, "this array would have more elements than any computer can hold")
    limits.check_size(cells)


def check_row(limits: Limits, row: list[Any], cells: int) -> list[Any]:
    part = row
    while type(part) is list:
        cells, part = cells * len(part), part[0]
    check_cells(limits, cells)
    return row


def refuse_cast(value: Record | None, target: str) -> None:
    """Only null gets past."""
    if value is not None:
        actual = value.key.split()[0]
        message = (
            f"this object is {wording.with_article(actual)}, not {wording.with_article(target)}"
        )
        if actual == target:
            message = (
                f"this object was made before `{target}` changed: run the cell that made it again"
            )
        raise Fault(Kind.TYPE, message)


def character_at(text: str, index: int, name: str) -> int:
    if not 0 <= index < len(text):
        raise bad_index(text, index, name)
    if (code := ord(text[index])) > _LAST_CHAR:
        message = f"{wording.character(text[index])} does not fit in a Char"
        raise Fault(Kind.VALUE, message, "Use `substring(s, i, i + 1)` to get it as a String.")
    return code
