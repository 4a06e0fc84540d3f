"""Keeps objects of outdated classes from running their methods.

The checker refuses every use that names an outdated class. A virtual call names only a parent.
"""

from collections.abc import Iterable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.linker import after_their_dependencies
from boa_kernel.dialects.boboscript.types import Record
from boa_kernel.dialects.toplevel import Declaration, Draft, TopLevel
from boa_kernel.ir.aggregates import record_key
from boa_kernel.text.diagnostics import Diagnostic


class Classes:
    def __init__(self, machine: Machine, top_level: TopLevel) -> None:
        self.by_key: dict[str, Record] = {}
        """Every record that has been defined, older forms included."""
        self._machine = machine
        self._top_level = top_level
        self._in_use: dict[str, dict[str, Record]] = {}
        """The records that each top-level definition has made, until they are replaced."""

    def add(self, records: Iterable[Record]) -> None:
        for record in records:
            key = record_key(record.variable)
            self.by_key[key] = self._in_use.setdefault(record.owner or record.name, {})[key] = (
                record
            )

    def review(self, declared: Iterable[str], draft: Draft) -> None:
        """Only what reaches a name that has just been declared can have changed."""
        affected = self._top_level.users_of(declared)
        if affected.isdisjoint(self._in_use):
            return
        current = {name: each for name in sorted(affected) if (each := draft.lookup(name))}
        problems = _staleness(current, draft)
        for name in current.keys() & self._in_use.keys():
            for key, record in list(self._in_use[name].items()):
                if not record.place and current[name].variable != record.variable:
                    cell = current[name].span.source.name
                    message = f"this object was made before {cell} changed `{name}`"
                    self._machine.disable_methods(
                        record.variable, f"{message}: run the cell that made it again", None
                    )
                    del self._in_use[name][key]
                elif problem := problems[name]:
                    self._machine.disable_methods(record.variable, problem.message, problem.hint)
                else:
                    self._machine.enable_methods(record.variable)


def _staleness(current: dict[str, Declaration], draft: Draft) -> dict[str, Diagnostic | None]:
    """A user takes the problem of what it uses, so that a long chain is followed only once."""
    uses = {
        name: sorted(used.name for used in each.uses if used.name in current)
        for name, each in current.items()
    }
    problems: dict[str, Diagnostic | None] = {}
    for name in after_their_dependencies(list(current), uses):
        inherited = next(filter(None, map(problems.get, uses[name])), None)
        problems[name] = inherited or draft.staleness(current[name], current[name].span)
    return problems
