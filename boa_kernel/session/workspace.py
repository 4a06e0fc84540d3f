"""Every dialect's state in one session, and which dialect is current."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from boa_kernel.backend.machine import Machine
from boa_kernel.dialects.protocol import Dialect, Interpreter
from boa_kernel.runtime.console import Console
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits


class Workspace:
    def __init__(self, home: Dialect, console: Console, limits: Limits) -> None:
        self.console = console
        self.limits = limits
        self.home = home
        self.interrupts = Interrupts()
        self._first_limits = replace(limits)
        self.reset()

    def reset(self) -> None:
        self.dialect = self.home
        self._runtime = Runtime(self.console, self.limits, self.interrupts)
        self._interpreters: dict[str, Interpreter] = {}
        vars(self.limits).update(vars(self._first_limits))

    @contextmanager
    def undone_on_error(self) -> Iterator[None]:
        """Takes back what magics did, if the code below them turns out to be wrong."""
        state, limits = dict(vars(self)), dict(vars(self.limits))
        try:
            yield
        except BaseException:
            vars(self).update(state)
            vars(self.limits).update(limits)
            raise

    def interpreter(self, dialect: Dialect) -> Interpreter:
        if dialect.name not in self._interpreters:
            machine = Machine(self._runtime)
            self._interpreters[dialect.name] = dialect.start(machine)
        return self._interpreters[dialect.name]
