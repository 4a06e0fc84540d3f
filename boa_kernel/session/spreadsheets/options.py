"""What the user has said about a file, and what the reader says back."""

from dataclasses import dataclass, field

from boa_kernel.text import wording

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": "\x1f"}
"""A file of one column is read with a separator that no text contains."""
SKIP = "skip"
"""The value of `--missing` that leaves out each row with a missing number."""


@dataclass(frozen=True)
class Options:
    """One field for each flag. None leaves the choice to the reader. Rows count from 1."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    """`.` or `,`."""
    header: int | None = None
    """0 means that the file has none."""
    first: int | None = None
    last: int | None = None
    text: tuple[str, ...] = ()
    """Columns to keep as strings, each by its name, its heading or its number."""
    missing: str | None = None
    may_round: bool = False


class Refusal(Exception):
    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    """What the reader worked out, so that the user can see whether it is right."""
    warnings: list[tuple[str, str]] = field(default_factory=list)
    """What may well be wrong, each with a hint."""


def quoted(cell: str) -> str:
    return f'"{wording.shorten(cell)}"'
