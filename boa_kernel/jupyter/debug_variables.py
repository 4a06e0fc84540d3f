"""Values as the debugger's variables panel wants them, expandable by reference."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from boa_kernel.runtime.views import Numbering, View

_WIDTH = 200
_PAGE = 100
_MOST_REFERENCES = 50_000


class DebugVariables:
    def __init__(self, numbering: Callable[[], Numbering]) -> None:
        self._numbering = numbering
        self._numbers = count(1)
        self._groups: dict[int, Callable[[], list[dict[str, Any]]]] = {}

    def clear(self) -> None:
        self._groups = {}

    def refer(self, read: Callable[[], Mapping[str, View]]) -> int:
        return self._remember(lambda: self.describe(read()))

    def expand(self, reference: int) -> list[dict[str, Any]]:
        return self._groups[reference]() if reference in self._groups else []

    def describe(self, views: Mapping[str, View]) -> list[dict[str, Any]]:
        """There is no `type`: unless it is Python's, JupyterLab shows it instead of the value."""
        numbering = self._numbering()
        return [
            _row(
                name,
                view.brief(_WIDTH, numbering),
                self._range(view, 0, view.size) if view.size else 0,
            )
            for name, view in views.items()
        ]

    def _range(self, view: View, start: int, stop: int) -> int:
        """A long array opens into ranges, so that every element can be reached."""

        def rows() -> list[dict[str, Any]]:
            if stop - start <= _PAGE:
                return self.describe(dict(view.parts(start, stop)))
            step = _PAGE
            while step * _PAGE < stop - start:
                step *= _PAGE
            bounds = [(first, min(first + step, stop)) for first in range(start, stop, step)]
            return [_row(f"{a} to {b - 1}", "...", self._range(view, a, b)) for a, b in bounds]

        return self._remember(rows)

    def _remember(self, rows: Callable[[], list[dict[str, Any]]]) -> int:
        if len(self._groups) > _MOST_REFERENCES:
            self.clear()
        self._groups[number := next(self._numbers)] = rows
        return number


def _row(name: str, value: str, reference: int) -> dict[str, Any]:
    return {"name": name, "value": value, "evaluateName": name, "variablesReference": reference}
