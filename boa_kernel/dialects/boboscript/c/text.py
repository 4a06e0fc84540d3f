"""C's literals, comments and layout. A user's text passes through here, and so stays text."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from boa_kernel.runtime.floats import format_f32
from boa_kernel.text.source import Span

WIDTH = 100
_INDENT = "    "
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"}
_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(?P<opening>[({\[])|(?P<closing>[)}\]])"""
    r"""|(?P<gap>[,;] | (?:&&|\|\||[-+*/?:<>=]|[<>=!]=) )"""
)
_GAP_COSTS = {";": 0, ",": 1, "?": 2, ":": 2, "||": 3, "&&": 4, "=": 15}
"""A break at any other operator costs 6, and each bracket around it adds 10."""


def string_literal(text: str) -> str:
    # Two question marks could start a trigraph.
    body = "".join('\\"' if char == '"' else _escaped(char) for char in text)
    return '"' + re.sub(r"(?<=\?)\?", r"\\?", body) + '"'


def string_value(text: str) -> str:
    if text.isascii():
        return f"BS_TEXT({string_literal(text)})"
    return f"BS_UTF8({string_literal(text)}, {len(text)})"


def character_literal(code: int) -> str:
    """C's own character constants may be negative above 127."""
    if code > 127:
        return str(code)
    return {0: "'\\0'", ord("'"): "'\\''"}.get(code) or f"'{_escaped(chr(code))}'"


def real_literal(value: float, *, is_float: bool) -> str:
    if math.isinf(value):
        return f"{'-' * (value < 0)}{'(float)' * is_float}BS_INFINITY"
    return f"{format_f32(value)}f" if is_float else repr(value)


def _escaped(char: str) -> str:
    if char.isprintable() or char in _ESCAPES:
        return _ESCAPES.get(char, char)
    return "".join(f"\\{byte:03o}" for byte in char.encode(errors="replace"))


def printable(text: str) -> str:
    return "".join(char if char.isprintable() else "\ufffd" for char in text.replace("\t", _INDENT))


def comment(text: str) -> str:
    """A backslash at the end, or the trigraph for one, would take in the next line too."""
    text = printable(text).rstrip()
    ending = " ." * text.endswith(("\\", "??/"))
    return f"// {text}{ending}".rstrip()


def remarks_above(span: Span) -> list[str]:
    """The `//` comments right above a statement, after an empty line if the source has one."""
    source, number = span.source, span.position.line
    if source.text[source.line(number).start : span.start].strip():
        return []
    found: list[str] = []
    for above in range(number - 1, source.lines_above, -1):
        text = source.line(above).text.strip()
        if not text.startswith("//"):
            found += [""] * (not text)
            break
        found.append(comment(text[2:].removeprefix(" ")))
    return found[::-1]


def indented(lines: Iterable[str]) -> list[str]:
    return [_INDENT + line if line else "" for line in lines]


def braced(heading: str, body: Sequence[str], ending: str = "}") -> list[str]:
    return [f"{heading} {{".lstrip(), *indented(without_leading_gap(body)), ending]


def without_leading_gap(lines: Sequence[str]) -> Sequence[str]:
    return lines[1:] if lines and not lines[0] else lines


def function_definition(heading: str, body: Sequence[str]) -> list[str]:
    return [heading, *braced("", body)]


def file_text(paragraphs: Iterable[Sequence[str]]) -> str:
    """Puts an empty line between the paragraphs, and breaks long lines."""
    blocks = [without_leading_gap(each) for each in paragraphs if each]
    return "\n".join("".join(f"{part}\n" for line in b for part in _wrapped(line)) for b in blocks)


def _wrapped(line: str) -> Iterator[str]:
    """Breaks where fewest brackets are open, and lines the rest up after the innermost one."""
    code = line.lstrip()
    if len(line) <= WIDTH or code.startswith(("//", "#")):
        yield line
        return
    margin = len(line) - len(code)
    gaps = _gaps(line, margin)
    # For each piece: where it starts in the line, and how far it has moved to the left.
    pieces, next_gap = [(0, 0)], 0
    while True:
        start, shift = pieces[-1]
        last = next_gap
        while last < len(gaps) and (gaps[last][0] - shift <= WIDTH + 1 or last == next_gap):
            last += 1
        if len(line) - shift <= WIDTH or last == next_gap:
            yield " " * (start - shift) + line[start:]
            return
        chosen = min(range(next_gap, last), key=lambda n: (gaps[n][1], -n))
        end, _, opening = gaps[chosen]
        yield " " * (start - shift) + line[start:end].rstrip()
        column = margin + len(_INDENT)
        if opening:
            aligned = opening - next(moved for at, moved in reversed(pieces) if at < opening)
            column = aligned if aligned < margin + WIDTH // 2 else column + len(_INDENT)
        pieces.append((end, end - column))
        next_gap = chosen + 1


def _gaps(line: str, start: int) -> list[tuple[int, int, int]]:
    """Where the line could break, at what cost, and where the bracket around that place opens."""
    gaps, openings = [], [0]
    for token in _TOKEN.finditer(line, start):
        if token["opening"]:
            openings.append(token.end())
        elif token["closing"] and len(openings) > 1:
            openings.pop()
        elif token["gap"]:
            cost = _GAP_COSTS.get(token["gap"].strip(), 6) + 10 * len(openings)
            gaps.append((token.end(), cost, openings[-1]))
    return gaps
