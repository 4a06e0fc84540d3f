"""A small font of straight strokes, so that labels need no font on the machine.

Each line of `font.txt` is a character and its strokes. A stroke is a run of points, and a point is
two hex digits: x from 0 to 4, then y from 0 down to 13. Capitals go from y = 2 to the baseline
at y = 10, and small letters start at y = 4.
"""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

from boa_kernel.session.pictures.coverage import Capsule

ADVANCE, LINE_HEIGHT, BASELINE = 9, 18, 14
"""In image pixels. Labels are this size however much the picture is enlarged."""

_COLUMNS = (1.5, 3, 4.5, 6, 7.5)
_ROWS = (0.5, 2, 3.5, 5, 6.5, 7.5, 8.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5, 16.5)
"""Where the grid's lines fall. Most are the middles of pixels, which keeps strokes sharp."""
_STROKE_RADIUS, _DOT_RADIUS = 0.62, 1.1
_MISSING = "02424a0a02"
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "1122",
    "\N{COMBINING ACUTE ACCENT}": "2231",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "122132",
    "\N{COMBINING TILDE}": "02113241",
    "\N{COMBINING DIAERESIS}": "1212 3232",
    "\N{COMBINING RING ABOVE}": "2112233221",
    "\N{COMBINING CARON}": "112231",
    "\N{COMBINING CEDILLA}": "2a3c1d",
}
_DOTLESS_I = "14242a 0a4a"


def lines(text: str) -> list[str]:
    """The text as it is shown. A control character, which XML could not hold, is replaced."""
    return [
        "".join(
            "\N{REPLACEMENT CHARACTER}" if _is_unwritable(each) else each
            for each in line.expandtabs(4)
        )
        for line in unicodedata.normalize("NFC", text).splitlines()
    ]


def size(text: str) -> tuple[int, int]:
    shown = lines(text)
    return ADVANCE * max(map(_columns, shown), default=0), LINE_HEIGHT * len(shown)


def can_write(text: str) -> bool:
    return all(_strokes(each) is not None for each in set("".join(lines(text))))


@lru_cache(maxsize=512)
def mask(character: str) -> list[tuple[int, int, float]]:
    """The x, y and covered share of each pixel of a character. One that is missing is a box."""
    strokes = _strokes(character)
    shares: dict[tuple[int, int], float] = {}
    for stroke in (_MISSING if strokes is None else strokes).split():
        digits = [int(each, 16) for each in stroke]
        points = [(_COLUMNS[x], _ROWS[y]) for x, y in zip(digits[::2], digits[1::2], strict=True)]
        for start, end in pairwise(points):
            capsule = Capsule(*start, *end, _DOT_RADIUS if start == end else _STROKE_RADIUS)
            for y, first, stop in capsule.rows(capsule.radius + 0.5, ADVANCE, LINE_HEIGHT):
                for x in range(first, stop):
                    shares[x, y] = max(shares.get((x, y), 0), capsule.share(x, y))
    return [(x, y, share) for (x, y), share in shares.items()]


def _is_unwritable(character: str) -> bool:
    return unicodedata.category(character) in ("Cc", "Cs") or character in "\ufffe\uffff"


def _columns(line: str) -> int:
    """Chinese characters and emoji are twice as wide as letters in a browser's font."""
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in line)


def _strokes(character: str) -> str | None:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    strokes = _glyphs().get(letter)
    if strokes is None or not marks:
        return strokes
    if len(marks) > 1 or marks[0] not in _ACCENTS:
        return None
    accent = _ACCENTS[marks[0]]
    if (letter.isupper() or letter in "bdfhklt") and marks[0] != "\N{COMBINING CEDILLA}":
        # Above a tall letter, the accent moves up by one line of the grid.
        accent = " ".join(
            "".join(str(int(digit) - place % 2) for place, digit in enumerate(stroke))
            for stroke in accent.split()
        )
    return f"{_DOTLESS_I if letter == 'i' else strokes} {accent}"


@cache
def _glyphs() -> dict[str, str]:
    text = files(__package__).joinpath("font.txt").read_text(encoding="utf-8")
    return {" ": ""} | {line[0]: line[2:] for line in text.splitlines()}
