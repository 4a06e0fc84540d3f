"""What running a cell gives back."""

from dataclasses import dataclass, field

from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Diagnostic

Bundle = dict[str, str]
"""By MIME type."""


@dataclass
class Result:
    errors: tuple[Diagnostic, ...] = ()
    notices: list[Diagnostic] = field(default_factory=list)
    """Warnings and notices."""
    output: str = ""
    """What was printed, unless the session has a console of its own."""
    text: str | None = None
    """The cell's value as the language writes it."""
    displays: list[Bundle] = field(default_factory=list)
    """What was drawn and what magics showed, unless the session has a console of its own."""
    page: str | None = None
    """The answer to `name?`."""
    next_input: str | None = None
    """What `%load` wants the cell replaced with."""
    exit_status: int = 0
    """What a program asked to exit with."""
    view: View | None = field(default=None, repr=False)

    @property
    def ok(self) -> bool:
        return not self.errors

    @property
    def error(self) -> Diagnostic | None:
        return self.errors[0] if self.errors else None

    @property
    def value(self) -> object:
        """The cell's value as a Python number, string, list or dictionary."""
        return self.view.to_python() if self.view else None
