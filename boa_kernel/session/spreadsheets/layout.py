"""Finds the table among a file's rows: its header, its data, and what stands above and below."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, islice, zip_longest
from statistics import median_low

from boa_kernel.session.spreadsheets.numerals import is_number
from boa_kernel.session.spreadsheets.options import Options, Refusal, Remarks, quoted
from boa_kernel.session.spreadsheets.rows import Row, is_blank
from boa_kernel.text import wording

_SAMPLE_ROWS = 200
_TOTAL = re.compile(r"((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt):?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    number: int
    """Its place in the file, from 1."""
    heading: str
    cells: list[str]
    """Without the white space around them."""


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    row_numbers: list[int]
    """Where each row of data is in the file, counted from 1 as a spreadsheet does."""


def find_table(rows: list[Row], options: Options, remarks: Remarks) -> Table:
    numbers = list(compress(range(1, len(rows) + 1), map(str.strip, map("".join, rows))))
    if not numbers:
        raise Refusal("it is empty")
    header = _find_header(rows, numbers, remarks) if options.header is None else options.header
    if header and (header > len(rows) or is_blank(rows[header - 1])):
        raise Refusal(f"row {header:,} is empty, so it cannot be the header")
    first, last = max(header + 1, options.first or 0), options.last or len(rows)
    numbers = [number for number in numbers if first <= number <= last]
    if not numbers:
        below = f" below its header in row {header:,}" if header else ""
        chosen = options.first or options.last
        raise Refusal(f"it has no rows of data{' in that range' if chosen else below}")
    data = [rows[number - 1] for number in numbers]
    headings = rows[header - 1] if header else [""] * len(data[0])
    _check_widths(data, numbers, headings)
    if options.last is None:
        _refuse_totals(data, numbers[-1])
    transposed = zip(*data, strict=False) if len(set(map(len, data))) == 1 else _padded(data)
    columns = [
        Column(number, heading.strip(), list(map(str.strip, cells)))
        for number, (heading, cells) in enumerate(zip(headings, transposed, strict=False), 1)
    ]
    return Table([each for each in columns if each.heading or any(each.cells)], numbers)


def _padded(data: list[Row]) -> "zip_longest[tuple[str, ...]]":
    return zip_longest(*data, fillvalue="")


def _filled(row: Row) -> int:
    return sum(1 for cell in row if cell.strip())


def _used_width(row: Row) -> int:
    """The number of cells, without the empty ones at the end."""
    return max((number for number, cell in enumerate(row, 1) if cell.strip()), default=0)


def _has_number(row: Row) -> bool:
    return any(map(is_number, row))


def _find_header(rows: list[Row], numbers: Sequence[int], remarks: Remarks) -> int:
    """The first row that is as full as the rows of data. A title has fewer cells than they do."""
    sample = {number: rows[number - 1] for number in islice(numbers, _SAMPLE_ROWS)}
    filled = [_filled(row) for row in sample.values()]
    usual = median_low(filled[len(filled) // 2 :])
    # The first cell of a header is often empty, above the names of the rows.
    header = next(n for n, row in sample.items() if 1 + _filled(row[1:]) >= usual)
    above = sample.get(header - 1)
    if above and _filled(above) > 1:
        # The row above is either a part of the title, or a header with some names left out.
        if _has_number(sample[header]):
            header -= 1
        elif not any(_has_number(row) for number, row in sample.items() if number > header):
            hint = f"Say which, with `--header {header - 1}` or `--header {header}`."
            raise Refusal(f"its header could be row {header - 1} or row {header}", hint)
    for column, cell in enumerate(sample[header], 1):
        if is_number(cell):
            message = f"row {header} may be a header or data: column {column} is {quoted(cell)}"
            hint = (
                f"Add `--header {header}` if it names the columns, or `--header 0` if it is data."
            )
            raise Refusal(message, hint)
    if header > numbers[0]:
        remarks.notes.append(f"The header is row {header}, and what is above it is left out.")
    return header


def _check_widths(data: list[Row], numbers: list[int], headings: Row) -> None:
    """Rows may differ only in the empty cells at their ends, beyond the last heading."""
    if set(map(len, data)) == {len(headings)}:
        return
    needed = _used_width(headings) or len(headings)
    for number, row in zip(numbers, data, strict=True):
        if len(row) < needed or _used_width(row) > len(headings):
            cells = wording.count(len(row), "cell")
            message = f"row {number:,}, which starts {quoted(row[0])}, has {cells}, not {needed}"
            hint = "A cell that holds the separator needs quotes, and an empty cell its separator."
            if number == numbers[0]:
                hint += " If I have misjudged the file, use `--header ROW` or `--separator NAME`."
            else:
                hint += f" If the table ends above this row, add `--last {number - 1}`."
            raise Refusal(message, hint)


def _refuse_totals(data: list[Row], last: int) -> None:
    """A row of totals would be counted twice by a program that adds up a column."""
    for column, cell in enumerate(data[-1], 1):
        is_label = _TOTAL.fullmatch(cell.strip()) and len(data) > 1
        if is_label and not any(row[column - 1 : column] == [cell] for row in data[:-1]):
            message = f"row {last:,} may hold totals, not data: column {column} is {quoted(cell)}"
            hint = f"Add `--last {last - 1}` to leave it out, or `--last {last}` to keep it."
            raise Refusal(message, hint)
