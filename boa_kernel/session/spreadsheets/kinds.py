"""Decides which columns hold numbers, and whether they have a decimal point or a decimal comma."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.session.spreadsheets import numerals
from boa_kernel.session.spreadsheets.numerals import MISSING, OTHER_MARK, first_other, number
from boa_kernel.session.spreadsheets.options import Options, Refusal, Remarks, quoted

_DIGIT = re.compile(r"[0-9]")
_SAY_WHICH_MARK = "Say which marks the decimals, with `--decimal point` or `--decimal comma`."


@dataclass(frozen=True)
class Cells:
    """A column, with what messages need to say where one of its cells is."""

    name: str
    texts: list[str]
    row_numbers: Sequence[int]

    def place(self, index: int) -> str:
        return f"row {self.row_numbers[index]:,}, column `{self.name}`"

    def describe(self, index: int) -> str:
        text = self.texts[index]
        return f"{self.place(index)} is {quoted(text) if text else 'empty'}"

    def hint_if_first(self, index: int) -> str:
        """An odd first row may be a second line of the header, such as the units."""
        flags = f"`--first {self.row_numbers[0] + 1}` or `--header ROW`"
        return "" if index else f"\nIf the data starts lower down, use {flags}."


@dataclass(frozen=True)
class Numeric:
    """A column in which each cell is a number or is missing."""

    cells: Cells
    strip: str
    marks: str
    """The decimal marks with which it can be read."""
    has_gaps: bool


def classify(cells: Cells, separator: str, options: Options, remarks: Remarks) -> Numeric | None:
    """None means a column of strings."""
    strip = numerals.strip_of(cells.texts)
    if not _DIGIT.search(strip) or numerals.CODE.search(strip):
        return None
    has_marks = "." in strip or "," in strip
    candidates = options.decimal or (".," if has_marks else ".")
    if separator == "," and "," not in strip and not options.decimal:
        # In such a file, 1.200.300 is more likely a version or an address than a number.
        candidates = "."
    for has_gaps in (False, True):
        gap = f"|{MISSING}" if has_gaps else ""
        marks = "".join(m for m in candidates if first_other(strip, number(m) + gap) is None)
        if marks and (not has_gaps or numerals.count(strip, number(marks[0]))):
            return Numeric(cells, strip, marks if has_marks else ".,", has_gaps)
    _question_strings(cells, strip, candidates, remarks)
    return None


def _question_strings(cells: Cells, strip: str, marks: str, remarks: Remarks) -> None:
    """Speaks up if a column of strings was probably meant to hold numbers."""
    either = "|".join(map(number, marks))
    keep = f"`--text {cells.name}`"
    odd = first_other(strip, f"{either}|{MISSING}")
    if odd is None:
        if len(marks) > 1:
            point, comma = (first_other(strip, f"{number(m)}|{MISSING}") or 0 for m in ",.")
            message = f"{cells.describe(point)}, but row {cells.row_numbers[comma]:,} is "
            hint = f"Write them all one way, or keep them as strings with {keep}."
            raise Refusal(message + quoted(cells.texts[comma]), hint)
        return
    if 2 * numerals.count(strip, f"{either}|{numerals.DECORATED}") >= len(cells.texts):
        message = f"{cells.describe(odd)}, which is not a number, so the column holds strings"
        hint = f"Correct the file, or confirm this with {keep}."
        remarks.warnings.append((message, hint + cells.hint_if_first(odd)))


def decimal_mark(column: Numeric, everything: Sequence[Numeric]) -> str:
    """A column such as `1,234` could be read either way, so the file's other columns decide."""
    if len(column.marks) == 1 or not any(mark in column.strip for mark in OTHER_MARK):
        return column.marks[0]
    evidence = {each.marks for each in everything if len(each.marks) == 1}
    if len(evidence) == 1:
        return evidence.pop()
    index = first_other(column.strip, r"[^.,\n]*|\.") or 0
    message = f"{column.cells.describe(index)}, which may have decimals or thousands"
    raise Refusal(message, _SAY_WHICH_MARK)
