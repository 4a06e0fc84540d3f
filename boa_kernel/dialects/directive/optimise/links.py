"""Counts calls, and sends those of a busy directive or lambda straight to a function for it.

A directive's function takes the caller, the depth and each argument. A lambda's takes the lambda,
the caller, the depth, each extra variable and each argument. All are dropped when the epoch ends,
and must get busy again.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from weakref import WeakSet

from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.directives import Directive, Module
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda, Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.syntax.tree import Name

Function = Callable[..., Value]
BUSY = 50
"""After this many calls in one epoch, a body is compiled to a function. That takes as long as
several hundred calls, but a body that gets this far is usually called many more times."""
MOST_SPREAD = 16
"""The most values that are passed one by one. CPython makes very long calls through C, where deep
recursion would overflow the stack."""


@dataclass(eq=False, slots=True)
class Binding:
    """What one name means at the top level of one module."""

    name: Name
    directive: Directive | None
    inlined_in: WeakSet[Body] = field(default_factory=WeakSet)
    """The bodies whose code must be compiled again if the meaning changes."""
    links: dict[int, "Link"] = field(default_factory=dict)
    """By the number of arguments that the callers give."""


class Link:
    """Compiled code calls a module's directive through `function`."""

    __slots__ = ("_binding", "_links", "function")

    def __init__(self, links: "Links", binding: Binding) -> None:
        self._links, self._binding = links, binding
        self.function: Function = self.call_and_count

    def call_and_count(self, caller: Scope, depth: int, *arguments: Value) -> Value:
        links, found = self._links, self._binding.directive
        links.calls[self] += 1
        if links.calls[self] == BUSY and isinstance(found, Defined):
            function = links.compile(found.action, found, (), len(arguments))
            self.function = function or self.function
        return links.engine.call(found, self._binding.name, caller, depth, list(arguments))


@lru_cache(maxsize=1024)
def form_of(names: tuple[Name, ...], count: int) -> bytes:
    """The key in `Body.functions` for calls with these extra variables and this many arguments."""
    return b" ".join([*names, b"%d" % count])


class Links:
    def __init__(self, engine: Engine, compile_: Callable[..., Function | None]) -> None:
        self.engine = engine
        self.compile = compile_
        self.calls = Counter[Link | tuple[Body, bytes]]()
        self.constant_results: dict[Defined, Value] = {}
        """What each of the library's directives with no parameters always gives, if known."""
        engine.definitions.on_new_epoch.append(self._drop_functions)
        engine.definitions.on_module_change.append(self._rebind)

    def binding(self, module: Module, name: Name) -> Binding:
        if name not in module.bindings:
            module.bindings[name] = Binding(name, module.directives.get(name))
        found: Binding = module.bindings[name]
        return found

    def link(self, module: Module, name: Name, count: int) -> Link:
        binding = self.binding(module, name)
        return binding.links.setdefault(count, Link(self, binding))

    def run_lambda(
        self,
        action: Lambda,
        caller: Scope,
        depth: int,
        arguments: list[Value],
        names: tuple[Name, ...] = (),
        values: Sequence[Value] = (),
    ) -> Value:
        """Takes what `Engine.run_in_new_scope` does, and uses the body's function if it has one."""
        given = [*values, *arguments] if names else arguments
        if (count := len(given)) > 6:
            return self.engine.run_in_new_scope(action, caller, depth, arguments, names, values)
        function = action.body.functions.get(form_of(names, len(arguments)))
        function = function or self.count_lambda(action, names, len(arguments))
        # Recursion through `function(*given)` would overflow the C stack on Python 3.11.
        if count == 1:
            return function(action, caller, depth, given[0])
        if count == 2:
            return function(action, caller, depth, given[0], given[1])
        match given:
            case [a, b, c]:
                return function(action, caller, depth, a, b, c)
            case [a, b, c, d]:
                return function(action, caller, depth, a, b, c, d)
            case [a, b, c, d, e]:
                return function(action, caller, depth, a, b, c, d, e)
            case [a, b, c, d, e, f]:
                return function(action, caller, depth, a, b, c, d, e, f)
        return function(action, caller, depth)

    def count_lambda(self, action: Lambda, names: tuple[Name, ...], count: int) -> Function:
        """Counts a call for which the body has no function yet, and gives the function to call."""
        body, form, run = action.body, form_of(names, count), self.engine.run_in_new_scope

        def ordinary(action: Lambda, caller: Scope, depth: int, *given: Value) -> Value:
            return run(action, caller, depth, [*given[len(names) :]], names, given[: len(names)])

        self.calls[body, form] += 1
        if self.calls[body, form] == BUSY:
            body.functions[form] = self.compile(action, None, names, count) or ordinary
        return body.functions.get(form, ordinary)

    def _drop_functions(self) -> None:
        for called in self.calls:
            if isinstance(called, Link):
                called.function = called.call_and_count
            else:
                called[0].functions.clear()
        self.calls.clear()

    def _rebind(self, module: Module, name: Name) -> None:
        binding = module.bindings.get(name)
        if binding and binding.directive is not module.directives.get(name):
            for body in binding.inlined_in:
                body.forget_code()
            binding.inlined_in.clear()
            binding.directive = module.directives.get(name)
