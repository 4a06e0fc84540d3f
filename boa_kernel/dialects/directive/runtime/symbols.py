"""Symbols: program-wide values that may be used before their definition is reached."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.model.views import brief
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

Evaluate = Callable[[Scope, Body, int], tuple[Value, int]]
"""Gives the value of the expression at a position in a body, and the position after it."""


@dataclass(eq=False)
class _Upcoming:
    """A top-level `@symbol.new` with a literal name, which may not have been reached yet."""

    scope: Scope
    body: Body
    position: int
    end: int = 0
    """Where its value's items end, once they have been evaluated."""
    is_started: bool = False


class Symbols:
    def __init__(self, evaluate: Evaluate) -> None:
        self._evaluate = evaluate
        self._values: dict[Name, Value] = {}
        self._upcoming: dict[Name, _Upcoming] = {}
        self._from_this_cell: set[Name] = set()

    def begin_cell(self) -> None:
        self._from_this_cell.clear()

    @contextmanager
    def allowing_early_use(self, scope: Scope) -> Iterator[None]:
        """While a module's top level runs, its symbols with literal names can be used early."""
        mine = {}
        for position, name in tree.named_after(scope.body.run, b"symbol.new"):
            if name not in self._upcoming and position + 2 < len(scope.body.run.items):
                mine[name] = self._upcoming[name] = _Upcoming(scope, scope.body, position)
        try:
            yield
        finally:
            for name in mine:
                del self._upcoming[name]

    def reach(self, body: Body, position: int) -> int | None:
        """If an upcoming definition is here, evaluates it once, and gives the position after it."""
        following = body.run.items[position + 1 : position + 2]
        name = tree.literal_token(following[0]) if following else None
        definition = self._upcoming.get(name or b"")
        if (
            not name
            or definition is None
            or (definition.body, definition.position) != (body, position)
        ):
            return None
        self.use(name)
        return definition.end

    def define(self, name: Name, value: Value, *, is_upcoming: bool = False) -> None:
        if name in self._from_this_cell or (name in self._upcoming and not is_upcoming):
            hint = "A symbol's name must be unique in the whole program."
            raise Fault(Kind.NAME, f"the symbol {brief(name)} is defined twice", hint)
        self._values[name] = value
        self._from_this_cell.add(name)

    def use(self, name: Name) -> Value:
        definition = self._upcoming.get(name)
        if definition and not definition.end:
            if definition.is_started:
                raise Fault(Kind.RUNTIME, f"the symbol {brief(name)} depends on itself")
            definition.is_started = True
            try:
                value, end = self._evaluate(
                    definition.scope, definition.body, definition.position + 2
                )
            finally:
                definition.is_started = False
            self.define(name, value, is_upcoming=True)
            definition.end = end
        if name not in self._values:
            known = [each.decode() for each in (*self._values, *self._upcoming)]
            hint = wording.did_you_mean(name.decode(), known)
            raise Fault(Kind.NAME, f"there is no symbol {brief(name)}", hint)
        return self._values[name]
