"""Keeps objects of outdated classes from running their methods.

The checker refuses every use that names an outdated class. A virtual call names only a parent.
"""

from collections.abc import Iterable

from boa_kernel.backend.symbols import record_key
from boa_kernel.dialects.boboscript.types import Record
from boa_kernel.dialects.toplevel import Draft, TopLevel
from boa_kernel.runtime.aggregates import Records


class Classes:
    def __init__(self, records: Records, top_level: TopLevel) -> None:
        self.by_key: dict[str, Record] = {}
        """Every record that has been defined, older forms included."""
        self._records = records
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
        for name in self._top_level.users_of(declared) & self._in_use.keys():
            current = draft.lookup(name)
            for key, record in list(self._in_use[name].items()) if current else ():
                assert current
                if not record.place and current.variable != record.variable:
                    message = (
                        f"this object was made before {current.span.source.name} changed `{name}`"
                    )
                    self._records.disable(key, f"{message}: run the cell that made it again", None)
                    del self._in_use[name][key]
                elif problem := draft.staleness(current, record.span):
                    self._records.disable(key, problem.message, problem.hint)
                else:
                    self._records.enable(key)
