"""Rewrites the blocks of structured BASICs, which BBB lacks, as jumps.

    20 while i < 3            20 if i >= 3 goto 50
    30   i = i + 1      =>    30   i = i + 1
    40 wend                   40 goto 20
    50 print i                50 print i

It reads the text of lines that did not parse, and its result is only ever offered as a correction.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from boa_kernel.dialects.bbb.syntax.habits import LONGEST, respelled
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_NUMBERED = re.compile(r"\s*([0-9]*)\s*")
_KINDS = {
    "while": r"(?:do\s+)?while\b\s*(?P<test>.+?)\s*(?:\bdo|[:{])?",
    "for": r"for\b.*\{",
    "do until": r"do\s+until\b\s*(?P<test>.+)",
    "do": r"do|repeat",
    "if": r"if\b\s*(?P<test>(?:(?!then|goto|print).)+?)\s*(?:\bthen|[:{])?",
    "else": r"\}?\s*else\s*[:{]?",
    "until": r"(?:loop\s+)?until\b\s*(?P<test>.+)",
    "loop while": r"loop\s+while\b\s*(?P<test>.+)",
    "end": r"wend|loop|end\s*(?:while|if)|\}",
}
_ONE_LINE_IF = r"if\b\s*(.+?)\s*\b(?:then\s+|(?=print\b|goto\b))(.+?)"
_OPPOSITES = {"=": "<>", "<": ">=", ">": "<=", "and": "or"}
_OPPOSITES |= {value: key for key, value in _OPPOSITES.items()}
_LOOP = (
    "BBB has no `{}`: build the loop from `if` and `goto`, on numbered lines",
    "Test at the top and jump back at the bottom:\n"
    "`20 if n > 9 goto 50`, then the loop's lines, then `40 goto 20`.",
)
_BRANCH = (
    "BBB has no `{}`: what depends on an `if` goes on the same line, after `then`",
    "Put `:` between several statements, or skip numbered lines with the opposite test:\n"
    "`20 if n <= 9 goto 50`.",
)
_ELSE = "BBB has no `else`: write a second `if` with the opposite test, or jump with `goto`"


class Row(NamedTuple):
    number: int
    """0 if it has none."""
    text: Span
    """What follows the number."""


def row_of(line: Span) -> Row:
    match = _NUMBERED.match(line.text)
    assert match
    text = line.skip(match.end())
    return Row(int(match[1][:9] or 0), text.prefix(len(text.text.rstrip())))


def explain(row: Row) -> tuple[str, str | None] | None:
    """The message and the hint for a line that is part of a block."""
    kind, words = _kind(row)[0], row.text.text.lower()
    if kind == "else" or re.search(r"\belse\b(?!\s*if)", re.sub(r"\"[^\"]*\"|'.*", "", words)):
        return _ELSE, None
    if kind == "for":
        return "BBB has no braces: a loop's lines run up to its `next`", None
    if kind and re.search("[{}]", words[-1:]):
        return "BBB has no braces: build a block from `if` and `goto`", _BRANCH[1]
    if kind == "if" or (kind == "end" and words.endswith("if")):
        return _BRANCH[0].format("end if"), _BRANCH[1]
    first = re.match(r"end\s*while|[a-z]*", words)
    return (_LOOP[0].format(first[0]), _LOOP[1]) if kind and first else None


def as_jumps(rows: Sequence[Row]) -> list[Edit]:
    """Nothing, unless every block is closed and each of its lines can be rewritten."""
    edits: dict[Span, str] = {}
    opened: list[tuple[int, str, str]] = []
    numbers = [*(row.number for row in rows), rows[-1].number + 10]
    for index, row in enumerate(rows):
        kind, test = _kind(row)
        if not kind:
            edits |= _second_if(row, rows[index - 1], numbers[index + 1])
        elif not row.number or not numbers[index + 1]:
            return []
        elif kind in ("while", "do until", "do", "if", "for"):
            opened.append((index, kind, test))
        elif not opened:
            return []
        else:
            start, opener, first_test = opened.pop()
            if opener == "for":
                edits |= {rows[start].text: respelled(rows[start].text.text).text, row.text: "next"}
                continue
            is_loop = opener not in ("if", "else")
            beyond = numbers[index + 1] if is_loop or kind == "else" else row.number
            edits[rows[start].text] = _jump(opener, first_test, beyond)
            edits[row.text] = _jump(kind, test, numbers[start]) if is_loop else "' end if"
            if kind == "else":
                opened.append((index, kind, ""))
            elif is_loop and first_test and row is rows[-1]:
                edits[row.text] += f"\n{beyond} end"
    return [] if opened or not all(edits.values()) else [Edit(*each) for each in edits.items()]


def _kind(row: Row) -> tuple[str, str]:
    for kind, pattern in _KINDS.items() if len(row.text.text) <= LONGEST else ():
        if match := re.fullmatch(pattern, row.text.text, re.IGNORECASE):
            return kind, match.groupdict().get("test", "")
    return "", ""


def _jump(kind: str, test: str, target: int) -> str:
    if kind == "do":
        return "' the loop starts here"
    if not test:
        return f"goto {target}"
    test = _plain(test) if kind in ("do until", "loop while") else _opposite(test)
    return test and f"if {test} goto {target}"


def _second_if(row: Row, previous: Row, next_number: int) -> dict[Span, str]:
    """For an `else` with a statement, after an `if` on the same line or on the one above."""
    has_own_line = row.text.text.lower().startswith("else")
    text = f"{previous.text.text} {row.text.text}" if has_own_line else row.text.text
    match = re.fullmatch(rf"{_ONE_LINE_IF}[\s:]+else\s+(?!if)(.+)", text[:LONGEST], re.IGNORECASE)
    if not match or len(text) > LONGEST:
        return {}
    test, first, second = match.groups()
    changed = {each.lower() for each in re.findall(r"([\w$]+)(?:\(.*\))?\s*=", first)}
    may_change_test = changed & set(re.findall(r"[\w$]+", test.lower())) or re.search(
        r"\b(?:gosub|input|read|else)\b|\brnd\(", f"{test} {first}", re.IGNORECASE
    )
    if may_change_test or not (opposite := _opposite(test)) or row.number + 1 == next_number:
        return {row.text: ""}
    otherwise = f"if {opposite} then {respelled(second).text}"
    number = f"{row.number + 1} " if row.number else ""
    both = f"if {_plain(test)} then {respelled(first).text}\n{number}{otherwise}"
    return {row.text: otherwise if has_own_line else both}


def _plain(test: str) -> str:
    if test.strip("() ").lower() in ("true", "1"):
        return "1 = 1"
    return respelled(f"if {test} then").text[len("if ") : -len(" then")]


def _opposite(test: str) -> str:
    """Empty if that would need brackets."""
    parts = re.split(r'("[^"]*"|<>|<=|>=|[=<>]|\b(?:and|or|not)\b)', _plain(test), flags=re.I)
    words = {part.lower() for part in parts}
    if "not" in words or words >= {"and", "or"}:
        return ""
    return "".join(_OPPOSITES.get(part.lower(), part) for part in parts)
