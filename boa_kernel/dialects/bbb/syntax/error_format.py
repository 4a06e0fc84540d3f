"""BBB prescribes the form of its errors: `Error: (line 100) division by zero`.

A line without a number is named by its place in its file: `(line 3 of game.bas)`.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, diagnostic
from boa_kernel.text.source import Span

_MOST_EDITS = 8
_NO_LARGER_TYPE = "BBB has no larger type. Divide sooner, or keep the digits in an array."


class NeedsFractions(ProgramError):
    """The program was written for a BASIC with fractions, so respelling it will not be enough."""

    def __init__(self, message: str, span: Span, hint: str | None = None) -> None:
        super().__init__(diagnostic(Kind.SYNTAX, message, span, hint=hint))


class LineError(ProgramError):
    """An error in BBB's form. It keeps its parts, so that errors can be grouped by cause."""

    def __init__(self, cause: ProgramError, label: int | None) -> None:
        self.cause = cause.diagnostics[0]
        self.label = label
        self.needs_fractions = isinstance(cause, NeedsFractions)
        self.is_unparsed = False
        super().__init__(_as_one([self]))

    def reworded(self, **changes: Any) -> "LineError":
        new = LineError(ProgramError(replace(self.cause, **changes)), self.label)
        new.needs_fractions = self.needs_fractions
        return new


def in_bbb_form(failure: ProgramError, label: int | None) -> ProgramError:
    problem = failure.diagnostics[0]
    if problem.brief_prefix:
        return failure
    if problem.kind is Kind.OVERFLOW and problem.hint:
        failure = ProgramError(replace(problem, hint=f"{problem.hint}\n{_NO_LARGER_TYPE}"))
    return LineError(failure, label)


def most_telling(errors: Sequence[LineError]) -> ProgramError:
    """The one to show when there is room for only one. If it can, it corrects the others too."""
    chosen = next((each for each in errors if each.needs_fractions), errors[0])
    edits = list(chosen.cause.fix)
    for other in errors[:_MOST_EDITS] if edits else ():
        if not any(_clash(one.span, two.span) for one in edits for two in other.cause.fix):
            edits += other.cause.fix
    return chosen.reworded(fix=tuple(edits)) if 0 < len(edits) <= _MOST_EDITS else chosen


def _clash(one: Span, other: Span) -> bool:
    return one.source is not other.source or one.touches(other)


def grouped_by_cause(errors: Sequence[LineError]) -> ProgramError:
    """One error for each message, which lists all the lines that it applies to."""
    groups: dict[str, list[LineError]] = {}
    for each in errors:
        groups.setdefault(each.cause.message, []).append(each)
    return ProgramError(*map(_as_one, groups.values()))


def _as_one(errors: Sequence[LineError]) -> Diagnostic:
    numbers: dict[str, dict[int, None]] = {}
    for each in errors:
        span = each.cause.span
        if each.label is not None:
            numbers.setdefault("", {})[each.label] = None
        elif span and (span.source.path or span.source.name == "<stdin>"):
            numbers.setdefault(f" of {span.source.name}", {})[span.position.line] = None
    places = "; ".join(
        f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}{file}"
        for file, lines in sorted(numbers.items())
    )
    first = errors[0].cause
    message = f"({places}) {first.message}" if places else first.message
    return replace(first, message=message, brief_prefix="Error")
