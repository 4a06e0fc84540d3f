"""Which line a breakpoint belongs on, and whether its condition holds."""

from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.dialects.inspection import Place
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Source, Span


@dataclass(frozen=True)
class Breakpoint:
    line: int
    condition: str = ""
    """An expression in the language of the code. Without one, the breakpoint always stops."""

    def holds_at(self, place: Place) -> bool:
        """Raises ProgramError if the condition fails, or is neither true nor false."""
        code = Source("Condition", self.condition).whole()
        view = place.evaluate(code)
        if view is None or not isinstance(view.value, int | float):
            message = "a breakpoint's condition must give a truth value or a number"
            raise error(Kind.TYPE, message, code)
        return bool(view.value)


def stopping_line(statements: Sequence[Span], line: int) -> int | None:
    """The first line of the statement that is on this line, or else of the next statement."""
    extents = [(each.position.line, each.end_position.line) for each in statements]
    if around := [first for first, last in extents if first <= line <= last]:
        return max(around)
    return min((first for first, _ in extents if first > line), default=None)
