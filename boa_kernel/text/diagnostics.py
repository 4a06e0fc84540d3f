"""Errors, warnings and notices as data. `rendering` turns them into text."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum

from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span


class Kind(StrEnum):
    SYNTAX = "SyntaxError"
    NAME = "NameError"
    TYPE = "TypeError"
    VALUE = "ValueError"
    INDEX = "IndexError"
    OVERFLOW = "OverflowError"
    ZERO_DIVISION = "ZeroDivisionError"
    IMPORT = "ImportError"
    ASSERTION = "AssertionError"
    RUNTIME = "RuntimeError"
    RECURSION = "RecursionError"
    LIMIT = "LimitError"
    USAGE = "UsageError"
    INTERRUPT = "KeyboardInterrupt"
    INTERNAL = "InternalError"
    WARNING = "Warning"
    NOTICE = "Notice"


@dataclass(frozen=True)
class Label:
    span: Span
    text: str = ""


@dataclass(frozen=True)
class Frame:
    """Where one of the user's functions had got to. The top level has no function name."""

    function: str | None
    span: Span


@dataclass(frozen=True)
class Diagnostic:
    kind: Kind
    message: str
    labels: tuple[Label, ...] = ()
    """The first label is where the problem is; others add context."""
    hint: str | None = None
    stack: tuple[Frame, ...] = ()
    """Innermost call first."""
    brief_prefix: str | None = None
    """Stands in for the kind, in a language that prescribes one-line errors.

    The command line then prints that line alone.
    """
    fix: tuple[Edit, ...] = ()
    """The edits, all in one source, that together do what the hint says first."""

    @property
    def span(self) -> Span | None:
        return self.labels[0].span if self.labels else None


Report = Callable[[Diagnostic], None]


class ProgramError(Exception):
    """Something is wrong with the user's program. A checker may give several faults at once."""

    def __init__(self, first: Diagnostic, *others: Diagnostic) -> None:
        super().__init__(first.message)
        self.diagnostics = (first, *others)


def diagnostic(
    kind: Kind,
    message: str,
    span: Span | None = None,
    *,
    label: str = "",
    hint: str | None = None,
    also: Label | None = None,
    fix: Edit | Iterable[Edit] | None = None,
) -> Diagnostic:
    labels = (Label(span, label) if span else None, also)
    edits = (fix,) if isinstance(fix, Edit) else tuple(fix or ())
    return Diagnostic(kind, message, tuple(each for each in labels if each), hint, fix=edits)


def error(
    kind: Kind,
    message: str,
    span: Span | None = None,
    *,
    label: str = "",
    hint: str | None = None,
    also: Label | None = None,
    fix: Edit | Iterable[Edit] | None = None,
) -> ProgramError:
    return ProgramError(diagnostic(kind, message, span, label=label, hint=hint, also=also, fix=fix))
