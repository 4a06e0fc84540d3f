"""The cells run so far, for the history that consoles offer."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

SESSION_NUMBER = 1
"""History lasts as long as the kernel does, so there is only ever one session."""


@dataclass(frozen=True)
class Entry:
    line: int
    code: str
    output: str | None


class History:
    def __init__(self) -> None:
        self._entries: list[Entry] = []

    def add(self, entry: Entry) -> None:
        self._entries.append(entry)

    def tail(self, count: int | None) -> list[Entry]:
        return _last(self._entries, count)

    def range(self, session: int | None, start: int | None, stop: int | None) -> list[Entry]:
        if session not in (None, 0, SESSION_NUMBER):
            return []
        return [
            entry
            for entry in self._entries
            if entry.line >= (start or 0) and (not stop or entry.line < stop)
        ]

    def search(self, pattern: str | None, count: int | None, *, unique: bool) -> list[Entry]:
        # The protocol's patterns have only `*` and `?`, and brackets are common in code.
        glob = (pattern or "*").replace("[", "[[]")
        matches = [entry for entry in self._entries if fnmatchcase(entry.code, glob)]
        if unique:
            latest = {entry.code: entry for entry in matches}
            matches = [entry for entry in matches if latest[entry.code] is entry]
        return _last(matches, count)


def _last(entries: list[Entry], count: int | None) -> list[Entry]:
    return entries[0 if count is None else max(0, len(entries) - count) :]
