"""Defines directives, and counts the changes so that compiled code knows when to check again."""

from collections.abc import Callable

from boa_kernel.dialects.directive.model.directives import Directive, Module
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax.tree import Name


class Definitions:
    def __init__(self) -> None:
        self.local_names: set[Name] = set()
        """Names that were ever defined below a top level, and so may differ between scopes."""
        self.epoch = 0
        """Goes up with each cell, each change to a module's directives and each new local name.

        An *epoch* is the time for which it stays the same.
        """
        self.count = 0
        """Goes up with the epoch, and with every local definition."""
        self.on_new_epoch: list[Callable[[], None]] = []
        self.on_module_change: list[Callable[[Module, Name], None]] = []
        self._unreported: tuple[Module, Name] | None = None
        """A change that the listeners have yet to hear of, in case an interrupt comes first."""

    def start_epoch(self) -> None:
        self.epoch += 1
        self.count += 1
        self._report_change()
        for listener in self.on_new_epoch:
            listener()

    def define(self, scope: Scope, name: Name, directive: Directive | None) -> None:
        """None removes the scope's definition of the name."""
        if scope.parent is None or name not in self.local_names:
            self.start_epoch()
        if scope.parent is None:
            self._unreported = scope.body.module, name
        else:
            self.local_names.add(name)
            self.count += 1
        if scope.directives is None:
            scope.directives = {}
        if directive:
            scope.directives[name] = directive
        else:
            scope.directives.pop(name, None)
        self._report_change()

    def _report_change(self) -> None:
        if self._unreported:
            for listener in self.on_module_change:
                listener(*self._unreported)
            self._unreported = None
