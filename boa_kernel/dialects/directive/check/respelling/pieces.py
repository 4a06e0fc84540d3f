"""Cuts loosely written code into pieces, nested by their brackets."""

import re
from dataclasses import dataclass, field

_STRING = r'f?"(?:[^"\\]|\\.)*"'
_PIECE = re.compile(
    rf"(?P<space>\s+|#[^\n]*|\\[^\\]*\\)|(?P<string>{_STRING})|(?P<quoted>'(?:[^'\\\n]|\\.)*')"
    r"|(?P<number>(?:(?<![\w)\]\"])-)?(?:0[xb]\w+|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e-?\d+)?))"
    r"|(?P<word>(?:[@$] ?|(?<!&)&)?\w+(?:\.\w+)*)"
    r"|(?P<symbol>[=!]==?|[-+*/%:<>]=|=[<>]|<[<>:]|>[>:]|->|\.\.|::|&&|\|\||\*\*|//|\+\+|--|.)",
    re.DOTALL,
)
_FOREIGN_COMMENT = re.compile(
    rf"{_STRING}|#[^\n]*|\\[^\\]*\\|\([^()\n\"]*\)|(?<![^\s;{{}}])//(?P<line>[^\n]*)"
    r"|/\*(?P<block>[^\\]*?)\*/",
    re.DOTALL,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEEPEST = 30


class Unreadable(Exception):
    """Nothing that this knows explains the code."""


@dataclass
class Piece:
    kind: str
    """`word`, `number`, `string`, `quoted`, `symbol`, or the bracket that opens a group."""
    text: str
    start: int
    end: int
    is_glued: bool = False
    """No space stands before it."""
    starts_line: bool = False
    inner: list["Piece"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.text.lstrip("@$ ") if self.kind == "word" else ""

    @property
    def key(self) -> str:
        """How a keyword or a symbol is looked up, with or without an `@`."""
        if self.kind == "word":
            return "" if self.text[0] in "$&" else self.name.lower()
        return self.text if self.kind == "symbol" else ""

    @property
    def is_bare(self) -> bool:
        return self.kind == "word" and self.text[0] not in "@$&"


class Cursor:
    def __init__(self, pieces: list[Piece], *, spans_lines: bool = False) -> None:
        self.pieces = pieces
        self.position = 0
        self.spans_lines = spans_lines
        """It is inside round or square brackets, where a line's end means nothing."""

    def peek(self, ahead: int = 0) -> Piece:
        """Past the end, a piece of no kind."""
        is_there = self.position + ahead < len(self.pieces)
        return self.pieces[self.position + ahead] if is_there else Piece("", "", 0, 0, False, True)

    def take(self) -> Piece:
        if self.is_done:
            raise Unreadable
        self.position += 1
        return self.pieces[self.position - 1]

    def skip(self, *keys: str) -> bool:
        is_there = self.peek().key in keys
        self.position += is_there
        return is_there

    @property
    def is_done(self) -> bool:
        return self.position == len(self.pieces)

    @property
    def goes_on(self) -> bool:
        """Whether the statement's line has more on it."""
        is_cut = self.peek().starts_line and not self.spans_lines
        return not self.is_done and not is_cut and self.peek().key != ";"


def split(pieces: list[Piece], separator: str) -> list[list[Piece]]:
    runs: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.key == separator:
            runs.append([])
        else:
            runs[-1].append(piece)
    return runs


def cut(text: str) -> list[Piece]:
    groups = [Piece("{", "", 0, len(text))]
    end = 0
    for match in _PIECE.finditer(text):
        if match.lastgroup == "space":
            continue
        gap, end = text[end : match.start()], match.end()
        piece = Piece(match.lastgroup or "", match[0], *match.span(), not gap, "\n" in gap)
        if piece.text in _CLOSERS.values():
            if not groups[1:] or _CLOSERS[groups[-1].kind] != piece.text:
                raise Unreadable
            closed = groups.pop()
            closed.text, closed.end = text[closed.start : end], end
            continue
        groups[-1].inner.append(piece)
        if piece.text in _CLOSERS:
            piece.kind = piece.text
            groups.append(piece)
        if len(groups) > _DEEPEST:
            raise Unreadable
    if groups[1:]:
        raise Unreadable
    return groups[0].inner


def with_own_comments(text: str) -> str:
    def respelled(match: re.Match[str]) -> str:
        if match["block"] is not None:
            return f"\\{match['block']}\\"
        return match[0] if match["line"] is None else f"#{match['line']}"

    return _FOREIGN_COMMENT.sub(respelled, text)


def with_braces(text: str) -> str:
    """Python's indented blocks. A closing brace joins a block's last line, so none is added."""
    lines, indents, last = text.split("\n"), list[int](), 0
    for number, line in enumerate([*lines, "."]):
        if line.strip() and not line.lstrip().startswith("#"):
            indent = len(line) - len(line.lstrip())
            while indents and indent <= indents[-1]:
                indents.pop()
                lines[last] += " }"
            last = number
            if re.match(r"\s*@?(?:if|el|for|while|def|class)[^#]*:\s*$", line):
                indents.append(indent)
                lines[number] = line.rstrip()[:-1] + " {"
    return "\n".join(lines)
