"""What every rule knows of a cell, and how it makes a warning."""

from collections.abc import Iterable
from typing import Any, TypeVar

from boa_kernel.dialects.directive.check.reading import Reading
from boa_kernel.dialects.directive.check.respelling.corrections import Corrections
from boa_kernel.dialects.directive.check.variables import Variables
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.text.diagnostics import Diagnostic, Kind, diagnostic
from boa_kernel.text.edits import Edit

_Item = TypeVar("_Item", bound=Item)
Fix = Edit | Iterable[Edit] | None


class Findings:
    def __init__(self, main: Scope, code: tree.Lambda) -> None:
        self.reading = Reading(main, code)
        self.variables = Variables(self.reading)
        self.corrections = Corrections(main, code.span)
        self._by_class: dict[type, list[Any]] = {}
        for item in (self.reading.top, *self.reading.parent):
            self._by_class.setdefault(type(item), []).append(item)

    def all(self, kind: type[_Item]) -> list[_Item]:
        return self._by_class.get(kind, [])

    def user(self, item: Item) -> Item:
        """What the item is a part of, beyond any round brackets. The top level is its own."""
        item = self.reading.parent.get(item, item)
        while isinstance(item, tree.Formula):
            item = self.reading.parent[item]
        return item

    def warning(self, message: str, item: Item, hint: str | None, fix: Fix = None) -> Diagnostic:
        return diagnostic(Kind.WARNING, message, item.span, hint=hint, fix=fix)

    def respelled(
        self, message: str, item: Item, hint: str | None = None, fix: Fix = None
    ) -> Diagnostic:
        """Shows the lines respelled. If they cannot be, the warning has `hint` and `fix`."""
        return self.warning(message, item, *(self.corrections.at(item.span) or (hint, fix)))
