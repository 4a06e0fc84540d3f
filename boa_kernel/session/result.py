"""What running a cell gives back."""

from dataclasses import dataclass, field

from boa_kernel.dialects.protocol import CellValue
from boa_kernel.text.diagnostics import Diagnostic


@dataclass
class Result:
    errors: tuple[Diagnostic, ...] = ()
    notices: list[Diagnostic] = field(default_factory=list)
    """Warnings and notices."""
    output: str = ""
    """What was printed, unless the session has a console of its own."""
    exit_status: int = 0
    """What a program asked to exit with."""
    shown: CellValue | None = field(default=None, repr=False)

    @property
    def ok(self) -> bool:
        return not self.errors

    @property
    def error(self) -> Diagnostic | None:
        return self.errors[0] if self.errors else None

    @property
    def text(self) -> str | None:
        """The cell's value as the language writes it."""
        return self.shown.text if self.shown else None

    @property
    def value(self) -> object:
        """The cell's value as a Python number, string, list or dictionary."""
        return self.shown.to_python() if self.shown else None
