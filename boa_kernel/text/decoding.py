"""Finds the text in a file's bytes, in the encodings that editors and spreadsheets save."""

import codecs
import re
from dataclasses import dataclass

GUESSED_ENCODING = "cp1252"
"""What a file is taken to be when it has no byte-order mark and is not UTF-8 or UTF-16."""
SAVE_AS_UTF8 = "Save the file as UTF-8."

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_END_MARK = "\x1a"
"""Ctrl-Z, with which DOS ends a file."""


class NotText(Exception):
    """The message says what is wrong, and reads on from the file's name."""


class BinaryData(NotText):
    pass


@dataclass(frozen=True)
class Decoded:
    mark: bytes
    """The byte-order mark, if there is one."""
    text: str
    """Its line ends are as the file has them."""
    encoding: str

    @property
    def line_end(self) -> str:
        found = re.search(r"\r\n?|\n", self.text)
        return found[0] if found else "\n"


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark overrules `encoding`. With neither, the encoding is guessed."""
    mark = next((each for each in _BYTE_ORDER_MARKS if data.startswith(each)), b"")
    known = "an encoding I know" if mark or not encoding else encoding
    encoding = _BYTE_ORDER_MARKS.get(mark) or encoding or _guess_encoding(data)
    if encoding.startswith(("utf-16", "utf-32")) and len(data) % 2:
        # DOS's `copy` adds one byte, whatever the encoding.
        data = data.removesuffix(_END_MARK.encode())
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError as failure:
        place = len(mark) + failure.start
        raise NotText(f"is not text in {known}: byte {place:,} does not fit") from None
    if (position := text.find("\0")) >= 0:
        raise BinaryData(f"holds binary data: line {line_of(text, position):,} has a NUL character")
    # Editors add a line end after the end mark, and a second byte-order mark before the first.
    if (end := text.find(_END_MARK, len(text.rstrip(_END_MARK + " \t\r\n")))) >= 0:
        text = text[:end]
    return Decoded(mark, text.lstrip("\ufeff"), encoding)


def with_newlines(text: str) -> str:
    """Turns Windows' and the old Mac's line ends into `\\n`."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def line_of(text: str, position: int) -> int:
    return with_newlines(text[:position]).count("\n") + 1


def _guess_encoding(data: bytes) -> str:
    # Most files are mainly ASCII, which unmarked UTF-16 pads with a zero in every other byte.
    if b"\0" in data:
        even, odd = data[0::2].count(0), data[1::2].count(0)
        if max(even, odd) > len(data) / 4:
            return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return GUESSED_ENCODING
    return "utf-8"
