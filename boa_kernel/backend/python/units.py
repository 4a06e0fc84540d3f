"""Finds the symbols of a piece of running code, and forgets them once the code is gone."""

import weakref
from collections.abc import Callable
from functools import partial
from itertools import count
from types import CodeType

from boa_kernel.backend.python.symbols import UnitSymbols


def _inner_code(codes: list[CodeType]) -> list[CodeType]:
    """The code of every function that these define, at any depth."""
    found = list(codes)
    for code in found:
        found += [each for each in code.co_consts if isinstance(each, CodeType)]
    return found[len(codes) :]


class Units:
    """Each compilation is a *unit*, and its code objects carry a file name of its own."""

    def __init__(self, on_drop: Callable[[UnitSymbols], None]) -> None:
        self._on_drop = on_drop
        self.by_file_name: dict[str, UnitSymbols] = {}
        self._numbers = count()
        self._watchers: dict[str, list[weakref.ref[CodeType]]] = {}
        self._suspects: dict[str, object] = {}
        """The file names of the units that have lost a code object since the last `add`."""

    def new_file_name(self, unit: UnitSymbols) -> str:
        return f"<{unit.source.name} #{next(self._numbers)}>"

    def add(self, unit: UnitSymbols, codes: list[CodeType]) -> None:
        """Keeps the unit for as long as one of these, or a function defined in one, exists."""
        self._drop_dead()
        if not codes:
            return
        file_name, every_code = codes[0].co_filename, [*codes, *_inner_code(codes)]
        # A callback written in Python could swallow an interrupt, so this one is a builtin.
        suspect = partial(self._suspects.__setitem__, file_name)
        self._watchers[file_name] = [weakref.ref(code, suspect) for code in every_code]
        self.by_file_name[file_name] = unit

    def _drop_dead(self) -> None:
        while self._suspects:
            file_name, _ = self._suspects.popitem()
            if all(watcher() is None for watcher in self._watchers.get(file_name, ())):
                self._watchers.pop(file_name, None)
                if unit := self.by_file_name.pop(file_name, None):
                    self._on_drop(unit)
