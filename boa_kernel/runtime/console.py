"""The interface for a program's input and output."""

from collections.abc import Callable, Iterable
from typing import Protocol, runtime_checkable

from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Diagnostic


class Console(Protocol):
    def write(self, text: str, /) -> None:
        """Show what the program printed."""

    def read_line(self, prompt: str, /) -> str:
        """Ask for one line, and return it without its newline.

        Raise EOFError when there is no more input. Its message, if any, says why.
        """

    def report(self, notice: Diagnostic, /) -> None:
        """Show a warning or a notice."""


@runtime_checkable
class RichConsole(Console, Protocol):
    """A console that can show more than text. Any other is given the plain-text form."""

    def display(self, bundle: dict[str, str], /) -> None:
        """Show one thing, in the best of these forms. They are keyed by MIME type."""

    def clear(self) -> None: ...


@runtime_checkable
class PromptingConsole(Console, Protocol):
    """A console that is not to be read until the program prompts. Any other is read ahead."""

    def can_prompt(self) -> bool: ...


class ProgramConsole(Console, Protocol):
    """What a session puts between a program and the front end's console."""

    def warn(self, analyse: Callable[[], Iterable[Diagnostic]], /) -> None:
        """Report what an analysis finds. It is not run while warnings are off."""

    def has_input(self) -> bool:
        """Whether `read_line` has a line to give."""

    def show(self, view: View, /) -> None:
        """Display a value, as a cell's value would be."""
