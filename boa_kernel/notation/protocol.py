"""What a dialect's `notation` module provides, as `NOTATION`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from boa_kernel.text.source import Span


class Unwritable(Exception):
    """The dialect cannot hold a value. The message says why."""


@dataclass(frozen=True)
class Declared:
    """A top-level variable, with its type and value as the user wrote them."""

    name: str
    type: str
    default: str
    span: Span


class Notation(ABC):
    comment_start: ClassVar[str]
    comment_end: ClassVar[str] = ""

    def comment(self, text: str) -> str:
        """One line, which nothing in the text can end early."""
        if self.comment_end:
            text = text.replace(self.comment_end, " ")
        return " ".join([self.comment_start, *text.split(), self.comment_end]).rstrip()

    def comment_text(self, line: str) -> str | None:
        """The words of a line that holds one comment and nothing else."""
        line = line.strip()
        if not (line.startswith(self.comment_start) and line.endswith(self.comment_end)):
            return None
        return line.removeprefix(self.comment_start).removesuffix(self.comment_end).strip()

    def identity(self, name: str) -> str:
        """The form in which names are compared, for a dialect where one has several spellings."""
        return name

    @abstractmethod
    def declared(self, code: Span) -> Iterator[Declared]:
        """Raises ParseFailure or ProgramError if the code does not parse."""

    @abstractmethod
    def declaration(self, name: str, value: object, type_: str | None) -> str:
        """Code that declares the variable. With no type given, the value decides.

        Raises Unwritable. The caller checks the name.
        """
