"""A picture's text form: a sentence that says what is in it, and a small copy in Braille dots."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from operator import or_

from boa_kernel.runtime.drawing.colours import name_of
from boa_kernel.runtime.drawing.shapes import Label, Pixels, Shape
from boa_kernel.session.pictures import font
from boa_kernel.session.pictures.png import Rows
from boa_kernel.text import wording

_MOST_NAMED, _MOST_COUNTED = 5, 1_000
_DOTS_ACROSS, _DOTS_DOWN = 120, 64
_SMALLEST_DOT = 4
"""In image pixels."""
_CONTRAST = 48
"""A pixel shows if its red, green or blue differs from the background's by this much."""
_BRAILLE = 0x2800
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
"""Unicode's bit for each dot of a Braille character, which has four rows of two."""


def contents(shapes: Sequence[Shape]) -> str:
    """Such as `4 lines and 1 label ("A"), in black and red`."""
    counts: Counter[str] = Counter()
    colours: dict[int, None] = {}
    for shape in shapes:
        if isinstance(shape, Pixels):
            counts["pixel"] += len(shape)
            for colour in shape.numbers[2::3]:
                if len(colours) > _MOST_COUNTED:
                    break
                colours[colour] = None
        else:
            counts[type(shape).__name__.lower()] += 1
            colours[shape.colour] = None
    if not counts:
        return "nothing"
    things = {noun: wording.count(number, noun) for noun, number in counts.items()}
    if texts := [shape.text for shape in shapes if isinstance(shape, Label)]:
        quoted = [f'"{wording.shorten(" ".join(font.lines(t)))}"' for t in texts[:_MOST_NAMED]]
        things["label"] += f" ({', '.join(quoted + ['...'] * (len(texts) > _MOST_NAMED))})"
    if len(colours) > _MOST_COUNTED:
        inks = f"over {_MOST_COUNTED:,} colours"
    elif len(colours) > _MOST_NAMED:
        inks = wording.count(len(colours), "colour")
    else:
        inks = wording.listing([name_of(colour) for colour in colours])
    return f"{wording.listing(list(things.values()))}, in {inks}"


def miniature(rows: Rows) -> str:
    """A dot stands for a square of the image in which something differs from the background."""
    width = len(rows[0]) // 3
    side = max(_SMALLEST_DOT, math.ceil(width / _DOTS_ACROSS), math.ceil(len(rows) / _DOTS_DOWN))
    marked = _marked(rows)
    dots = []
    for top in range(0, len(rows), side):
        strip = reduce(or_, marked[top : top + side]).to_bytes(width)
        dots.append([1 in strip[left : left + side] for left in range(0, width, side)])
    lines = []
    for top in range(0, len(dots), 4):
        codes = [0] * math.ceil(len(dots[0]) / 2)
        for bits, row in zip(_DOT_BITS, dots[top : top + 4], strict=False):
            for x, is_marked in enumerate(row):
                codes[x // 2] |= bits[x % 2] * is_marked
        lines.append("".join(chr(_BRAILLE + code) for code in codes).rstrip(chr(_BRAILLE)))
    return "\n".join(lines).strip("\n")


def _marked(rows: Rows) -> list[int]:
    """Each row as one large number, with a byte for each pixel: 1 if it shows, and otherwise 0."""
    edges = [pixel for row in rows for pixel in (row[:3], row[-3:])]
    edges += [row[at : at + 3] for row in (rows[0], rows[-1]) for at in range(0, len(row), 3)]
    [(background, _)] = Counter(edges).most_common(1)
    tables = [bytes(abs(level - own) >= _CONTRAST for level in range(256)) for own in background]
    return [
        reduce(or_, (int.from_bytes(row[i::3].translate(table)) for i, table in enumerate(tables)))
        for row in rows
    ]
