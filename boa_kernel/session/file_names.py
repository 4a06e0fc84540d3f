"""Completes the name of a file, with the quotes that it needs."""

import os
import re

from boa_kernel.dialects.inspection import Candidates, Entry
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.text.files import expand_home
from boa_kernel.text.source import Span

KIND = "path"

_QUOTES = "\"'"
# As a magic's word, except that the closing quote may be yet to come.
_PARTIAL_WORD = re.compile(r"""'[^']*'?|"[^"]*"?|\S+""")
_FILE_COMMAND = re.compile(r'\s*(load|save)(?:\s+|(?="))("[^"]*|[^\s"=\']*)', re.IGNORECASE)


def after_magic(arguments: Span, cursor: int) -> Candidates:
    words = list(_PARTIAL_WORD.finditer(arguments.source.text, arguments.start, cursor))
    start = words[-1].start() if words and words[-1].end() == cursor else cursor
    return _files(Span(arguments.source, start, cursor), _QUOTES, always_quoted=False)


def after_command(code: Span, cursor: int, dialect: Dialect) -> Candidates | None:
    """None unless the cursor is at the file of a `load` or `save`, in a dialect that has them."""
    text = code.source.text
    line_start = max(code.start, text.rfind("\n", 0, cursor) + 1)
    match = _FILE_COMMAND.fullmatch(text, line_start, cursor)
    if match is None or match[1].lower() not in dialect.words.get("commands", ()):
        return None
    return _files(Span(code.source, *match.span(2)), '"', always_quoted=True)


def _files(word: Span, quotes: str, *, always_quoted: bool) -> Candidates:
    """The files whose names start with the word, which ends at the cursor."""
    opening = word.text[0] if word.text.startswith(tuple(quotes)) else ""
    typed = word.text.removeprefix(opening)
    # An editor that pairs quotes has already put the closing one after the cursor.
    rest_of_line = word.source.text[word.end :].partition("\n")[0]
    is_closed_later = bool(opening) and rest_of_line.count(opening) % 2 == 1
    if opening and typed.endswith(opening):
        typed, is_closed_later = typed[:-1], False
    entries = []
    for name in _names_starting(typed):
        needs_quotes = always_quoted or re.search(r"""\s|^["']|^--""", name)
        quote = ""
        if opening or needs_quotes:
            choices = opening if is_closed_later else opening + quotes
            if not (quote := next((each for each in choices if each not in name), "")):
                continue
        # A folder's quote stays open, so that the name can go on.
        closing = "" if is_closed_later or name.endswith("/") else quote
        entries.append(Entry(quote + name + closing, KIND))
    return Candidates(word.start, entries)


def _names_starting(typed: str) -> list[str]:
    """A folder's name ends with `/`. Hidden files are left out until their dot is typed."""
    if typed == "~":
        return ["~/"]
    folder = typed[: max(typed.rfind("/"), typed.rfind(os.sep)) + 1]
    prefix = typed.removeprefix(folder)
    try:
        paths = list(expand_home(folder).iterdir())
    except (OSError, ValueError):
        return []
    return [
        # `Path.is_dir` would raise for one entry that cannot be examined.
        folder + path.name + ("/" if os.path.isdir(path) else "")  # noqa: PTH112
        for path in paths
        if path.name.startswith(prefix)
        and (prefix or not path.name.startswith("."))
        and not re.search("[\n\r\ud800-\udfff]", path.name)
    ]
