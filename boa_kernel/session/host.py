"""What `%share` needs from the language of a notebook that a session runs inside."""

from typing import Protocol

from boa_kernel.dialects.inspection import Data
from boa_kernel.text.source import Span

HOST_NAME = "python"
"""What follows `--from` to mean the host."""
DEEPEST_SHARED = 20
TOO_LARGE = "it is too large, or contains itself"


class Host(Protocol):
    def names(self) -> list[str]:
        """The user's variables."""

    def give(self, written: Span, most_elements: int) -> tuple[Span, Data]:
        """The name that the value goes by, and a copy of it. Raises ProgramError."""

    def receive(self, name: Span, data: Data) -> None:
        """Sets a variable, or raises ProgramError if the name is not one."""
