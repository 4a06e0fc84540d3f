"""BBB's `print` and `input`."""

from boa_kernel.ir.types import I16
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.integers import parse_int
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_ZONE_WIDTH = 14


class Teletype:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._write = runtime.console.write
        self._answers: list[int | str] = []
        self.column = 0

    def print_item(self, text: str) -> None:
        self._write(text)
        self.column += len(text)
        if "\n" in text or "\r" in text:
            self.column = len(text) - 1 - max(text.rfind("\n"), text.rfind("\r"))

    def print_tab(self, position: int) -> None:
        column = max(position - 1, 0)
        if self.column > column:
            self.print_line("")
        self.print_item(" " * (column - self.column))

    def print_gap(self) -> None:
        width = _ZONE_WIDTH - self.column % _ZONE_WIDTH
        self._write(" " * width)
        self.column += width

    def print_line(self, text: str) -> None:
        self._write(text + "\n")
        self.column = 0

    def read_answers(self, prompt: str, names: tuple[str, ...]) -> None:
        """Reads them all before any is assigned, so that a bad one changes no variable."""
        self._answers = []
        while missing := names[len(self._answers) :]:
            line = self._runtime.input(prompt)
            prompt, self.column = "? ", 0
            if len(names) == 1 and names[0].endswith("$"):
                self._answers.append(line)
            elif line.strip():
                self._answers += _split(line, missing)

    def answer(self, index: int) -> int | str:
        return self._answers[index]


def _split(line: str, names: tuple[str, ...]) -> list[int | str]:
    fields = [field.strip() for field in line.split(",")]
    if len(fields) > len(names):
        wanted = wording.count(len(names), "value")
        raise Fault(Kind.VALUE, f"`input` wanted {wanted}, but was given {len(fields)}")
    if not fields[-1] and not names[len(fields) - 1].endswith("$"):
        fields.pop()
    return [
        field if name.endswith("$") else _number(field, name)
        for field, name in zip(fields, names, strict=False)
    ]


def _number(field: str, name: str) -> int:
    try:
        return parse_int(field, I16.low, I16.high)
    except Fault as fault:
        if not field.strip()[:1].isalpha():
            raise
        hint = (
            f"`{name}` holds only integers. For text, call it `{name}$`, here and where it is used."
        )
        raise Fault(Kind.VALUE, fault.message, hint) from None
