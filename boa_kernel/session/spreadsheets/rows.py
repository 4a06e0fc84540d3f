"""Turns a CSV file's bytes into rows of cells. It finds the encoding and the separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from boa_kernel.session.spreadsheets.numerals import is_number
from boa_kernel.session.spreadsheets.options import SEPARATORS, Options, Refusal, Remarks, quoted
from boa_kernel.text import decoding, wording

Row = list[str]

_LIKELY_SEPARATORS = ",;\t|"
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 200, 200_000
_EXCELS_SEPARATOR_LINE = re.compile(r'"?sep=([^"\n])"?(?=\n)', re.IGNORECASE)
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_WESTERN = re.compile(rb"[\xc2-\xdf][\x80-\x9f\xa1-\xaa\xac-\xba\xbc-\xbf]|[\x80-\xff]{4}")
"""A letter in UTF-8, or a run of bytes that Western text hardly has, though other alphabets do."""
_NAME_THE_ENCODING = (
    "Save the file as UTF-8, or name its encoding, as in `--encoding cp1251` or `--encoding gbk`."
)


def read_rows(data: bytes, options: Options, remarks: Remarks) -> tuple[list[Row], str]:
    """Every row, the blank ones too, and the separator."""
    text, is_guessed = _text(data, options)
    separator = options.separator
    if line := _EXCELS_SEPARATOR_LINE.match(text):
        # The line becomes a blank row, so that the rows keep their numbers.
        text, separator = text[line.end() :], separator or line[1]
    separator = separator or _find_separator(text[:_SAMPLE_CHARACTERS])
    rows = _all_rows(text, separator)
    if is_guessed:
        _remark_on_encoding(data, rows, remarks)
    return rows, separator


def is_blank(row: Row) -> bool:
    return not "".join(row).strip()


def _text(data: bytes, options: Options) -> tuple[str, bool]:
    """The text, and whether its encoding is only a guess."""
    if data.startswith(_WORKBOOK_STARTS):
        raise Refusal("it is a workbook or an archive, not text", "Save the sheet as CSV.")
    try:
        decoded = decoding.decode(data, options.encoding)
    except decoding.BinaryData as problem:
        raise Refusal(f"it {problem}") from None
    except decoding.NotText as problem:
        raise Refusal(f"it {problem}", _NAME_THE_ENCODING) from None
    is_guessed = decoded.encoding == decoding.GUESSED_ENCODING and not options.encoding
    return decoding.with_newlines(decoded.text), is_guessed


def _remark_on_encoding(data: bytes, rows: list[Row], remarks: Remarks) -> None:
    odd = _NOT_WESTERN.search(data)
    sought = odd[0].decode(decoding.GUESSED_ENCODING) if odd else ""
    cells = (
        f"row {number:,}, column {column} reads {quoted(cell)}"
        for number, row in enumerate(rows, 1)
        for column, cell in enumerate(row, 1)
        if not cell.isascii() and sought in cell
    )
    place = next(cells, "a separator is not ASCII")
    if odd:
        message = f"it is not all UTF-8, and does not look like Windows-1252, in which {place}"
        raise Refusal(message, f"{_NAME_THE_ENCODING} If that is right, add `--encoding cp1252`.")
    message = f"it is not UTF-8, so I read it as Windows-1252, in which {place}"
    remarks.warnings.append((message, "If that is wrong, name the encoding with `--encoding`."))


def _reader(text: str, separator: str, *, strict: bool) -> Iterator[Row]:
    lines = io.StringIO(text)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _all_rows(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    # The module's limit on one cell is for the whole process, so it is put back afterwards.
    longest = csv.field_size_limit(max(len(text), csv.field_size_limit()))
    try:
        rows.extend(_reader(text, separator, strict=True))
    except csv.Error as problem:
        is_unclosed = "end of data" in str(problem)
        fault = "a quote that is never closed" if is_unclosed else "text after a closing quote"
        hint = "Write a quote inside a quoted cell twice, or name the `--separator`."
        raise Refusal(f"row {len(rows) + 1:,} has {fault}", hint) from None
    finally:
        csv.field_size_limit(longest)
    return rows


def _sample(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    try:
        rows.extend(islice(_reader(text, separator, strict=False), _SAMPLE_ROWS))
    except csv.Error:
        rows.append([text])  # One cell is very long, which the full reading allows.
    return [row for row in rows if not is_blank(row)]


def _find_separator(text: str) -> str:
    """The one that cuts the most rows into equally many cells."""
    samples = {each: _sample(text, each) for each in _LIKELY_SEPARATORS if each in text}
    if _is_one_column_of_decimal_commas(samples.get(",", [])):
        return SEPARATORS["none"]
    scores = {each: score for each, rows in samples.items() if (score := _regularity(rows)) > 0}
    best = [each for each, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        names = [name for name, each in SEPARATORS.items() if each in best]
        flags = wording.listing([f"`--separator {name}`" for name in names], "or")
        message = f"its columns could be separated by a {' or by a '.join(names)}, from row 1 on"
        raise Refusal(message, f"Say which, with {flags}.")
    # If none is regular, the first row decides, and the rows that differ from it are reported.
    in_first_row = [each for each, rows in samples.items() if rows and len(rows[0]) > 1]
    return [*best, *in_first_row, SEPARATORS["none"]][0]


def _regularity(rows: list[Row]) -> int:
    """The rows of the commonest width, less the others. A title above them does not count."""
    widths = [len(row) for row in rows]
    counts = Counter(widths)
    usual = max(counts, key=lambda width: (counts[width], width), default=1)
    if usual == 1:
        # A long heading of notes may have more rows than the table has.
        usual = widths[-1] if len(widths) > 1 and widths[-1] == widths[-2] else 1
    if usual == 1:
        return 0
    return sum(1 if width == usual else -1 for width in widths[widths.index(usual) :])


def _is_one_column_of_decimal_commas(rows: list[Row]) -> bool:
    """A header of one cell, above rows such as `1,5`."""
    if len(rows) < 2 or len(rows[0]) > 1:
        return False
    return all(is_number(",".join(row), ",") for row in rows[1:])
