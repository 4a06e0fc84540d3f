"""The parts of a session that a library function can reach."""

import random
from collections.abc import Callable
from typing import Any, TypeVar

from boa_kernel.runtime.console import ProgramConsole
from boa_kernel.runtime.drawing.sketch import Sketch, SketchHolder
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits

_State = TypeVar("_State")


class Context:
    """All of a session's dialects share one. `%reset` replaces it."""

    def __init__(self, console: ProgramConsole, limits: Limits, interrupts: Interrupts) -> None:
        self.console = console
        self.limits = limits
        self.interrupts = interrupts
        self.random_numbers = random.Random()
        self._states: dict[object, Any] = {}
        self._holder = console if isinstance(console, SketchHolder) else None

    @property
    def sketch(self) -> Sketch:
        """What the running cell has drawn."""
        return self._holder.sketch if self._holder else self.state(Sketch)

    def state(self, make: Callable[[], _State]) -> _State:
        """What a topic remembers between calls. `make`, usually a class, is called on first use."""
        if make not in self._states:
            self._states[make] = make()
        state: _State = self._states[make]
        return state
