"""The steps from a CSV file's bytes to the arrays that a dialect can declare."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from boa_kernel.dialects.inspection import Storage
from boa_kernel.session.spreadsheets import kinds, numerals, values
from boa_kernel.session.spreadsheets.kinds import Cells, Numeric
from boa_kernel.session.spreadsheets.layout import Column, find_table
from boa_kernel.session.spreadsheets.names import column_names
from boa_kernel.session.spreadsheets.options import SKIP, Options, Refusal, Remarks
from boa_kernel.session.spreadsheets.rows import read_rows
from boa_kernel.text import wording

Values = list[int] | list[float] | list[str]
_GAP = re.compile(numerals.MISSING)


def read_columns(
    data: bytes, options: Options, storage: Storage, taken: Sequence[str], remarks: Remarks
) -> dict[str, Values]:
    """Equally long arrays, which the dialect can hold, by names that are not among `taken`."""
    rows, separator = read_rows(data, options, remarks)
    table = find_table(rows, options, remarks)
    names = column_names(table.columns, storage, taken)
    as_text = {_chosen(word, table.columns, names) for word in options.text}
    columns = [
        Cells(name, column.cells, table.row_numbers)
        for name, column in zip(names, table.columns, strict=True)
    ]
    numeric = [
        found
        for cells in columns
        if cells.name not in as_text
        and (found := kinds.classify(cells, separator, options, remarks))
    ]
    marks = {each.cells.name: kinds.decimal_mark(each, numeric) for each in numeric}
    if any(marks[each.cells.name] == "," and "," in each.strip for each in numeric):
        remarks.notes.append("A comma in a number is read as a decimal mark.")
    gaps = {each.cells.name: _gaps(each, options) for each in numeric if each.has_gaps}
    strips = {each.cells.name: each.strip for each in numeric}
    if gaps and options.missing == SKIP:
        columns = _without_rows(columns, set().union(*gaps.values()), remarks)
        strips, gaps = {c.name: numerals.strip_of(c.texts) for c in columns if c.name in strips}, {}
    if len(columns[0].texts) > storage.integer.high:
        message = f"it has more than the {storage.integer.high:,} rows that this dialect can count"
        raise Refusal(message, "Choose some of them, with `--first ROW` and `--last ROW`.")

    arrays: dict[str, Values] = {}
    for cells in columns:
        if cells.name not in strips:
            arrays[cells.name] = values.strings(cells, remarks)
            continue
        strip = numerals.in_pythons_form(strips[cells.name], marks[cells.name])
        if cells.name in gaps:
            cells, strip = _filled(cells, strip, gaps[cells.name], options.missing or "", remarks)
        arrays[cells.name] = values.numbers(cells, strip, storage, options.may_round)
    return arrays


def _chosen(word: str, columns: Sequence[Column], names: Sequence[str]) -> str:
    """The name of the column that the user means."""
    if word.removesuffix("$") in names:
        return word.removesuffix("$")
    for column, name in zip(columns, names, strict=True):
        if word.lower() in (column.heading.lower(), str(column.number)):
            return name
    hint = wording.did_you_mean(word, names)
    choices = f"The columns are {wording.listing([f'`{name}`' for name in names[:30]])}."
    raise Refusal(f"it has no column {wording.code(word)}", hint or choices)


def _gaps(column: Numeric, options: Options) -> list[int]:
    """The indexes of the missing numbers, if the user has said what to do about them."""
    cells = numerals.cells_of(column.strip)
    gaps = list(compress(range(len(cells)), map(_GAP.fullmatch, cells)))
    if options.missing is None:
        hint = (
            "Add `--missing skip` to leave out such rows, or `--missing 0` to put a number there.\n"
            f"`--text {column.cells.name}` keeps the column as strings."
        ) + column.cells.hint_if_first(gaps[0])
        raise Refusal(f"{column.cells.describe(gaps[0])}, so a number is missing", hint)
    return gaps


def _without_rows(columns: list[Cells], indexes: set[int], remarks: Remarks) -> list[Cells]:
    is_kept = [index not in indexes for index in range(len(columns[0].texts))]
    if not any(is_kept):
        raise Refusal("every row has a missing number", "Use `--missing 0`, or `--text COLUMN`.")
    first = columns[0].row_numbers[min(indexes)]
    count = wording.count(len(indexes), "row")
    remarks.notes.append(f"Left out {count} with a missing number, starting at row {first:,}.")
    numbers = list(compress(columns[0].row_numbers, is_kept))
    return [Cells(each.name, list(compress(each.texts, is_kept)), numbers) for each in columns]


def _filled(
    cells: Cells, strip: str, gaps: list[int], number: str, remarks: Remarks
) -> tuple[Cells, str]:
    texts, digits = cells.texts.copy(), numerals.cells_of(strip)
    for index in gaps:
        texts[index] = digits[index] = number
    count = wording.count(len(gaps), "missing number")
    remarks.notes.append(f"Put {number} for {count} in `{cells.name}`.")
    return replace(cells, texts=texts), numerals.strip_of(digits)
