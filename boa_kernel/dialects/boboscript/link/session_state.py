"""What Boboscript keeps from one cell to the next."""

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.link.stale_classes import StaleClasses
from boa_kernel.dialects.toplevel import Declaration, Draft, TopLevel


class SessionState:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.top_level = TopLevel(machine)
        self.modules: dict[str, Module] = {}
        self.classes = StaleClasses(machine, self.top_level)

    def keep(self, declaration: Declaration) -> None:
        """Declares a name from outside any cell, as `%share` does."""
        self.top_level.keep([declaration])
        self.classes.update_methods([declaration.variable.name], Draft(self.top_level))
