"""How people write numbers in a table, and write that one is missing.

A whole column is searched at once, as a *strip*: its cells with a line end before and after each.
That is several times faster than matching the cells one by one.
"""

import re
from collections.abc import Sequence
from functools import cache

OTHER_MARK = {".": ",", ",": "."}
"""Where one is the decimal mark, the other may separate thousands."""

_THOUSANDS_SPACES = "\u00a0\u202f\u2009'\u2019"
_LOOK_ALIKES = str.maketrans(
    {"\u2212": "-"} | {chr(ord(each) + 0xFEE0): each for each in "0123456789+-.,"}
)
"""The typographic minus, and the full-width characters of East Asian keyboards."""
MISSING = (
    r"|[-.?\u2013\u2014]|--|#[A-Z][A-Z0-9/]+[!?]?|Err:\d+"
    r"|(?i:na|n/a|n\.a\.|nan|null|none|missing|[-+]?inf|[-+]?infinity)"
)
"""An empty cell, a dash, a spreadsheet's error, or a word for no value."""
CODE = re.compile(r"\n(?:[-+]?0[0-9]+|\+[0-9]{8,})\n")
"""Digits that would change if they were read as a number, as `007` and a telephone number would."""
DECORATED = (
    r"[-+(]?[$\u20ac\u00a3\u00a5]? ?-?[0-9]+(?:[., ][0-9]{3})*(?:[.,][0-9]+)?"
    r"(?:[-)%$\u20ac\u00a3]| [^\s0-9]{1,4})?"
)
"""A number with a currency, a unit, or an accountant's sign."""


@cache
def number(decimal_mark: str) -> str:
    point, groups = re.escape(decimal_mark), OTHER_MARK[decimal_mark] + _THOUSANDS_SPACES
    fraction = rf"(?:{point}[0-9]*)?"
    plain = rf"(?:[0-9]+{fraction}|{point}[0-9]+)(?:[eE][-+]?[0-9]{{1,4}})?"
    return rf"[-+]?(?:{plain}|[1-9][0-9]{{0,2}}(?:[{groups}][0-9]{{3}})+{fraction})"


def is_number(cell: str, decimal_marks: str = ".,") -> bool:
    text = cell.strip().translate(_LOOK_ALIKES)
    return any(re.fullmatch(number(mark), text) for mark in decimal_marks)


def strip_of(cells: Sequence[str]) -> str:
    strip = "\n".join(["", *cells, ""])
    if strip.count("\n") > len(cells) + 1:
        return strip_of([cell.replace("\n", " ") for cell in cells])
    return strip if strip.isascii() else strip.translate(_LOOK_ALIKES)


def first_other(strip: str, pattern: str) -> int | None:
    """The index of the first cell that does not match."""
    found = re.search(rf"\n(?!(?:{pattern})\n|\Z)", strip)
    return strip.count("\n", 0, found.start()) if found else None


def count(strip: str, pattern: str) -> int:
    return len(re.findall(rf"\n(?=(?:{pattern})\n)", strip))


def in_pythons_form(strip: str, decimal_mark: str) -> str:
    """Drops the separators of thousands, and makes the decimal mark a point."""
    for separator in OTHER_MARK[decimal_mark] + _THOUSANDS_SPACES:
        strip = strip.replace(separator, "")
    return strip.replace(",", ".")


def cells_of(strip: str) -> list[str]:
    return strip[1:-1].split("\n")
