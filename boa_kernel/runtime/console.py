"""The only way that a program reaches the outside."""

from typing import Protocol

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
