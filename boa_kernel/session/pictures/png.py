"""Writes PNG files, still and animated, as the W3C's PNG specification describes them."""

import struct
import zlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Rows = Sequence[bytes]

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_RGB, _RGBA = 2, 6
_UNFILTERED, _SAME_AS_ABOVE = b"\0", b"\2"
_PIXELS_PER_METRE = 3780
"""96 to the inch, so that LaTeX prints a picture as large as a browser shows it."""
_WHOLE_FRAME_EVERY = 25
"""The player seeks by starting from the last frame that was stored whole."""
_LONGEST_DELAY = 65.535


class Band(NamedTuple):
    """One frame of an animation: the rows in which it differs from the frame before."""

    top: int
    height: int
    data: bytes
    seconds: float


def still(rows: Rows, *, has_alpha: bool = False) -> bytes:
    return _file(rows, has_alpha, [_chunk(b"IDAT", _compressed(rows))])


def bands(frames: Iterable[tuple[Rows, float]]) -> Iterable[Band]:
    """Each frame is its rows, and how many seconds it lasts."""
    previous: Rows = []
    for number, (rows, seconds) in enumerate(frames):
        top, bottom = 0, len(rows)
        if number % _WHOLE_FRAME_EVERY:
            changed = [y for y, row in enumerate(rows) if row != previous[y]] or [0]
            top, bottom = changed[0], changed[-1] + 1
        yield Band(top, bottom - top, _compressed(rows[top:bottom]), seconds)
        previous = rows


def animated(poster: Rows, frames: Sequence[Band]) -> bytes:
    """It loops for ever. A viewer that cannot animate shows the poster."""
    chunks = [
        _chunk(b"acTL", struct.pack(">II", len(frames), 0)),
        _chunk(b"IDAT", _compressed(poster)),
    ]
    for number, band in enumerate(frames):
        area = struct.pack(">5I", 2 * number, len(poster[0]) // 3, band.height, 0, band.top)
        milliseconds = round(1000 * min(band.seconds, _LONGEST_DELAY))
        chunks.append(_chunk(b"fcTL", area + struct.pack(">HHBB", milliseconds, 1000, 0, 0)))
        chunks.append(_chunk(b"fdAT", struct.pack(">I", 2 * number + 1) + band.data))
    return _file(poster, False, chunks)


def _file(rows: Rows, has_alpha: bool, chunks: list[bytes]) -> bytes:
    width, kind = (len(rows[0]) // 4, _RGBA) if has_alpha else (len(rows[0]) // 3, _RGB)
    header = _chunk(b"IHDR", struct.pack(">II5B", width, len(rows), 8, kind, 0, 0, 0))
    density = _chunk(b"pHYs", struct.pack(">IIB", _PIXELS_PER_METRE, _PIXELS_PER_METRE, 1))
    return b"".join([_SIGNATURE, header, density, *chunks, _chunk(b"IEND", b"")])


def _compressed(rows: Rows) -> bytes:
    repeat = _SAME_AS_ABOVE + bytes(len(rows[0]))
    filtered = (
        repeat if y and row == rows[y - 1] else _UNFILTERED + row for y, row in enumerate(rows)
    )
    return zlib.compress(b"".join(filtered))


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
