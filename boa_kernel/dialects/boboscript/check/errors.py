"""Gathers a cell's errors, so that all are reported at once, and each only once.

It also words the errors that several checks share. Any other is worded where it is found.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from boa_kernel.text import spelling, wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, ProgramError, diagnostic, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_MOST_SHOWN = 50
_OPENING_BRACKET, _EQUALS = re.compile(r"\s*\("), re.compile(r"\s*=")
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class AlreadyReported(Exception):
    """Stops checking something, without a new error, because a part of it already has one."""


class Problems:
    def __init__(self) -> None:
        self._found: dict[tuple[Span | None, str], Diagnostic] = {}

    def add(self, failure: ProgramError) -> None:
        for each in failure.diagnostics:
            self._found.setdefault((each.span, each.message), each)

    @contextmanager
    def recovering(self) -> Iterator[None]:
        """Records an error that the `with` block raises, and goes on after the block."""
        try:
            yield
        except ProgramError as failure:
            self.add(failure)
        except AlreadyReported:
            pass

    def each(self, check: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
        """Checks every item, even after one has failed."""
        results = []
        for item in items:
            try:
                results.append(check(item))
            except ProgramError as failure:
                self.add(failure)
            except AlreadyReported:
                pass
        if len(results) < len(items):
            raise AlreadyReported
        return results

    def closest(self, word: str, known: Iterable[str]) -> str | None:
        """Searching every name is slow, so it stops once there are more errors than are shown."""
        return spelling.closest(word, known) if len(self._found) < _MOST_SHOWN else None

    def did_you_mean(self, word: str, known: Iterable[str]) -> str | None:
        return wording.did_you_mean(word, known) if len(self._found) < _MOST_SHOWN else None

    def raise_if_any(self) -> None:
        found = sorted(self._found.values(), key=_reading_order)
        if len(found) > _MOST_SHOWN:
            rest = wording.count(len(found) - _MOST_SHOWN, "more error")
            found[_MOST_SHOWN:] = [diagnostic(found[_MOST_SHOWN].kind, f"{rest} not shown")]
        if found:
            raise ProgramError(*found)


def _reading_order(problem: Diagnostic) -> tuple[str, int]:
    return (problem.span.source.name, problem.span.start) if problem.span else ("", 0)


def type_error(
    message: str,
    span: Span,
    hint: str | None = None,
    also: Label | None = None,
    write: str | None = None,
) -> ProgramError:
    """`write` is the text to put in the span's place."""
    fix = Edit(span, write) if write else None
    return error(Kind.TYPE, message, span, hint=hint, also=also, fix=fix)


def quoted_text(span: Span) -> str:
    """The start of what the user wrote, short enough to put in a message."""
    return wording.shorten(span.prefix(100).text)


def declared_twice(name: str, span: Span, first: Span) -> ProgramError:
    hint = "To change a variable, leave out the type. Otherwise, choose another name."
    if all(_OPENING_BRACKET.match(each.source.text, each.end) for each in (span, first)):
        hint = (
            "Choose another name. Functions cannot be overloaded, but may have default arguments."
        )
    elif not _EQUALS.match(span.source.text, span.end):
        hint = "Remove one of them, or choose another name."
    also = Label(first, "first declared here")
    return error(Kind.NAME, f"{wording.code(name)} is declared twice", span, hint=hint, also=also)
