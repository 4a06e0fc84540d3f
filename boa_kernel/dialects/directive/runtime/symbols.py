"""Symbols: program-wide values that may be used before their definition is reached."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from boa_kernel.dialects.directive.model.scopes import Body, Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

Step = Callable[[Scope, Body, int], tuple[Value, int]]


@dataclass(eq=False)
class _Promise:
    scope: Scope
    body: Body
    position: int
    end: int = 0
    """Where its value's items end, once they have been evaluated."""
    is_started: bool = False


class Symbols:
    def __init__(self, step: Step) -> None:
        self._step = step
        self._values: dict[Name, Value] = {}
        self._promises: dict[Name, _Promise] = {}
        self._from_this_cell: set[Name] = set()

    def begin_cell(self) -> None:
        self._from_this_cell.clear()

    @contextmanager
    def promised_by(self, scope: Scope) -> Iterator[None]:
        """While a module's top level runs, its symbols with literal names can be used early."""
        mine = {}
        for position, name in syntax.named_after(scope.body.run, b"symbol.new"):
            if name not in self._promises and position + 2 < len(scope.body.run.items):
                mine[name] = self._promises[name] = _Promise(scope, scope.body, position)
        try:
            yield
        finally:
            for name in mine:
                del self._promises[name]

    def reach(self, body: Body, position: int) -> int | None:
        """If a promised definition is here, keeps the promise, and gives the position after it."""
        following = body.run.items[position + 1 : position + 2]
        name = syntax.literal_token(following[0]) if following else None
        promise = self._promises.get(name or b"")
        if not name or promise is None or (promise.body, promise.position) != (body, position):
            return None
        self.use(name)
        return promise.end

    def define(self, name: Name, value: Value, *, is_promised: bool = False) -> None:
        if name in self._from_this_cell or (name in self._promises and not is_promised):
            hint = "A symbol's name must be unique in the whole program."
            raise Fault(Kind.NAME, f"the symbol {glimpse(name)} is defined twice", hint)
        self._values[name] = value
        self._from_this_cell.add(name)

    def use(self, name: Name) -> Value:
        promise = self._promises.get(name)
        if promise and not promise.end:
            if promise.is_started:
                raise Fault(Kind.RUNTIME, f"the symbol {glimpse(name)} depends on itself")
            promise.is_started = True
            try:
                value, end = self._step(promise.scope, promise.body, promise.position + 2)
            finally:
                promise.is_started = False
            self.define(name, value, is_promised=True)
            promise.end = end
        if name not in self._values:
            known = [each.decode() for each in (*self._values, *self._promises)]
            hint = wording.did_you_mean(name.decode(), known)
            raise Fault(Kind.NAME, f"there is no symbol {glimpse(name)}", hint)
        return self._values[name]
