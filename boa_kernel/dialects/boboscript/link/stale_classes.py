"""Stops the methods of a stale class from running, in objects that an earlier cell made.

A class is stale when a later cell has changed it, or something that it uses. The checker refuses
any code that names such a class. But a virtual call names only a parent class, and could still
reach the stale methods, so they are disabled until the class is brought up to date.
"""

from collections.abc import Iterable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.check.types import Record
from boa_kernel.dialects.boboscript.link.linker import after_their_dependencies
from boa_kernel.dialects.toplevel import Declaration, Draft, TopLevel
from boa_kernel.ir.aggregates import record_key
from boa_kernel.text.diagnostics import Diagnostic


class StaleClasses:
    def __init__(self, machine: Machine, top_level: TopLevel) -> None:
        self.by_key: dict[str, Record] = {}
        """Every record that has been defined. Older forms stay, so that their objects display."""
        self._machine = machine
        self._top_level = top_level
        self._by_definition: dict[str, dict[str, Record]] = {}
        """The records that each top-level definition has made, by key, until they are replaced."""

    def add(self, records: Iterable[Record]) -> None:
        for record in records:
            key, definition = (
                record_key(record.variable),
                record.enclosing_definition or record.name,
            )
            self.by_key[key] = record
            self._by_definition.setdefault(definition, {})[key] = record

    def update_methods(self, declared: Iterable[str], draft: Draft) -> None:
        """Disables or enables the methods of each class that reaches one of these new names."""
        affected = self._top_level.users_of(declared)
        if affected.isdisjoint(self._by_definition):
            return
        current = {name: each for name in sorted(affected) if (each := draft.lookup(name))}
        problems = _staleness(current, draft)
        for name in current.keys() & self._by_definition.keys():
            for key, record in list(self._by_definition[name].items()):
                if not record.inner_location and current[name].variable != record.variable:
                    cell = current[name].span.source.name
                    message = f"this object was made before {cell} changed `{name}`"
                    self._machine.disable_methods(
                        record.variable, f"{message}: run the cell that made it again", None
                    )
                    del self._by_definition[name][key]
                elif problem := problems[name]:
                    self._machine.disable_methods(record.variable, problem.message, problem.hint)
                else:
                    self._machine.enable_methods(record.variable)


def _staleness(current: dict[str, Declaration], draft: Draft) -> dict[str, Diagnostic | None]:
    """Why each declaration is stale, or None if it is not.

    One that uses a stale declaration is given the same reason, so a long chain is walked only once.
    """
    uses = {
        name: sorted(used.name for used in each.uses if used.name in current)
        for name, each in current.items()
    }
    problems: dict[str, Diagnostic | None] = {}
    for name in after_their_dependencies(list(current), uses):
        inherited = next(filter(None, map(problems.get, uses[name])), None)
        problems[name] = inherited or draft.staleness(current[name], current[name].span)
    return problems
