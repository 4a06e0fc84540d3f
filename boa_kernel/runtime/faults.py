"""Run-time errors, before they know where they happened."""

from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Span


class Fault(Exception):
    """Raised by a helper. The machine adds the place and the call stack from the traceback."""

    def __init__(
        self, kind: Kind, message: str, hint: str | None = None, span: Span | None = None
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.message = message
        self.hint = hint
        self.span = span
        """A more exact place than the generated code has, if the helper knows one."""
        self.is_callers = False
        """The innermost function was only checking how it was called, so it is left out."""
