"""Reads a dialect's `help.txt`: a one-screen guide, then help and an example for each word.

An entry is a line `= word word: help`, and then its example. A library function's help is in the
library's table, so its line is just `= name:`. It needs no entry if its row has an example too.
`symbols.txt` has the entries for operators and punctuation, in the same form.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files

from boa_kernel.dialects.inspection import Entry
from boa_kernel.runtime.library import LibraryFunction, Shape


@dataclass(frozen=True)
class Manual:
    guide: str
    entries: dict[str, Entry]
    symbols: dict[str, Entry]
    """They are apart from the words, since completion does not offer them."""


def read_manual(package: str, library: Mapping[str, LibraryFunction]) -> Manual:
    guide, words = _read(package, "help.txt")
    entries = {
        entry.name: entry
        for entry in (_entry(each, each.example) for each in library.values() if each.example)
    }
    for word, entry in words.items():
        function = library.get(word.removeprefix("@"))
        entries[word] = _entry(function, entry.example) if function else entry
    return Manual(guide, entries, _read(package, "symbols.txt")[1])


def _read(package: str, name: str) -> tuple[str, dict[str, Entry]]:
    """The text above the first entry, and the entries."""
    text = files(package).joinpath(name).read_text(encoding="utf-8")
    # A `:` may be one of the words, so the help must start with a letter or a backtick.
    top, *parts = re.split(r"^= (.+?):(?: (?=[\w`])|$)(.*)\n", text, flags=re.MULTILINE)
    return top.strip("\n"), {
        word: Entry(word, "keyword", help=help_text, example=example.strip("\n"))
        for words, help_text, example in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
        for word in words.split()
    }


def _entry(function: LibraryFunction, example: str) -> Entry:
    name = f"@{function.name}" if function.is_directive else function.name
    return Entry(name, "function", _signature(function), help=function.help, example=example)


def _signature(function: LibraryFunction) -> str:
    if function.is_directive:
        return function.usage
    parameters = ", ".join(f"{name}: {shape.value}" for name, shape in function.parameters.items())
    result = "" if function.result is Shape.NOTHING else f" -> {function.result.value}"
    return f"{function.name}({parameters}){result}"
