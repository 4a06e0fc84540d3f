"""The limits that users can change."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind

CEILINGS = {"depth": 5_000_000, "size": 2**31 - 1, "output": 2**40}
"""Beyond these, memory or a 32-bit length would give out first."""


@dataclass
class Limits:
    depth: int = 100_000
    """Calls in progress at once."""
    size: int = 50_000_000
    """Elements in one array, or characters in one string."""
    output: int | None = 1_000_000
    """Bytes that one cell may print. None means no limit."""

    def check_size(self, size: int, what: str = "array") -> None:
        if size > self.size:
            unit = "characters" if what == "string" else "elements"
            message = f"this {what} would have {size:,} {unit}, and the limit is {self.size:,}"
            raise Fault(Kind.LIMIT, message, how_to_raise("size"))

    @contextmanager
    def lifted(self) -> Iterator[None]:
        """For running code of our own, which must work however low the user has set these."""
        depth, size = self.depth, self.size
        try:
            self.depth, self.size = max(depth, Limits.depth), max(size, Limits.size)
            yield
        finally:
            self.depth, self.size = depth, size

    def too_deep(self) -> Fault:
        hint = f"Check that the recursion reaches a case that stops it.\n{how_to_raise('depth')}"
        calls = "call is" if self.depth == 1 else "calls are"
        return Fault(Kind.RECURSION, f"more than {self.depth:,} {calls} in progress", hint)


def how_to_raise(name: str) -> str:
    return f"To allow more, use `%limit {name} N`, or `--max-{name} N` on the command line."


def parse_limit(name: str, text: str) -> int:
    """Reads a limit as a user types it. The ValueError's message is fit to show."""
    digits = text.replace(",", "").replace("_", "")
    if digits.isdecimal() and len(digits) < 20 and 1 <= int(digits) <= CEILINGS[name]:
        return int(digits)
    raise ValueError(f"the {name} limit must be a whole number from 1 to {CEILINGS[name]:,}")
