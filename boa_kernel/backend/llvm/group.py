"""Finds the functions that are compiled together: a busy one, and all that it can call.

A call is tied to the function or method that its name means now, so that LLVM can inline it.
`is_current` says whether a later cell has changed any of that.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from types import FunctionType as PythonFunction
from typing import Any

from boa_kernel.backend.python.machine import PythonMachine
from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import ArrayType, FunctionType, RecordType, Type
from boa_kernel.ir.walk import walk
from boa_kernel.runtime.aggregates import METHOD_PREFIX


class Unsupported(Exception):
    """The code stays in Python. The message tells the user why."""


@dataclass(frozen=True)
class InPython:
    """A callee that has no IR, such as a C function or code from an object file."""

    function: Any
    uses_globals: bool


Callee = ir.Function | InPython | None
"""None if the name has no value."""

LARGEST_FUNCTION = 10_000
"""In nodes, with all that is inlined. LLVM's time grows faster than a function's size."""
_LARGEST_INLINED = 60
"""In nodes."""
VARIABLE_USES = (ir.Load, ir.Store, ir.RequireSet, ir.ListElement, ir.StoreListElement)


def defines_globally(node: ir.Node) -> bool:
    """Whether it makes a function or a class for Python to keep, which native code cannot do."""
    if isinstance(node, ir.Function | ir.Store):
        return isinstance(node.variable, ir.Global) and isinstance(node.variable.type, FunctionType)
    return isinstance(node, aggregates.DefineRecord)


def _uses_globals(callee: Callee) -> bool:
    return isinstance(callee, InPython) and callee.uses_globals


class Group:
    def __init__(
        self,
        machine: PythonMachine,
        roots: Iterable[ir.Function],
        outer_functions: Mapping[ir.Variable, ir.Function],
    ) -> None:
        """`outer_functions` are those that a root has captured."""
        self.machine = machine
        self.nodes: dict[ir.Function, list[ir.Node]] = {}
        """Of each function, without those of the functions inside it."""
        self.callees: dict[ir.Node, list[Callee]] = {}
        """All that each call may reach. That of a call through a variable ends with `InPython`."""
        self.local_functions = dict(outer_functions)
        self.stored_functions: dict[Any, ir.Function] = {}
        """The Python functions in the global arrays that are read, with their IR."""
        self._assumed: dict[str, object] = {}
        self._method_changes: int | None = None
        pending = list(roots)
        for function in pending:
            if function not in self.nodes:
                self._add(function)
                pending += self.calls_of(function)

    @property
    def size(self) -> int:
        return sum(map(len, self.nodes.values()))

    def is_current(self) -> bool:
        namespace = self.machine.namespace
        for name, meaning in self._assumed.items():
            if namespace.get(name) is not meaning:
                return False
        return self._method_changes in (None, self.machine.records.changes)

    def calls_of(self, function: ir.Function) -> list[ir.Function]:
        return [each for each in self.callees_of(function) if isinstance(each, ir.Function)]

    def callees_of(self, function: ir.Function) -> Iterator[Callee]:
        for node in self.nodes[function]:
            yield from self.callees.get(node, ())

    @cached_property
    def called(self) -> list[ir.Function]:
        """A root is among these only if it is recursive, or another root calls it."""
        return list(dict.fromkeys([g for f in self.nodes for g in self.calls_of(f)]))

    @cached_property
    def is_recursive(self) -> bool:
        return len(self._callees_first) < len(self.nodes)

    @cached_property
    def inlined(self) -> set[ir.Function]:
        """Those that are short, with all that is inlined in them. One with a loop gains little."""
        sizes: dict[ir.Function, int] = {}
        for function in self._callees_first:
            nodes = self.nodes[function]
            size = len(nodes) + sum(sizes.get(each, 0) for each in self.calls_of(function))
            if size <= _LARGEST_INLINED and not any(
                isinstance(n, ir.While | ir.Blocks) for n in nodes
            ):
                sizes[function] = size
        grown = [
            len(nodes) + sum(sizes.get(each, 0) for each in self.calls_of(function))
            for function, nodes in self.nodes.items()
        ]
        return set(sizes) if max(grown, default=0) <= LARGEST_FUNCTION else set()

    @cached_property
    def _callees_first(self) -> list[ir.Function]:
        """It leaves out the functions that are recursive, or call one that is."""
        left, ordered = {f: set(self.calls_of(f)) for f in self.nodes}, list[ir.Function]()
        while finished := [f for f, callees in left.items() if callees.isdisjoint(left)]:
            ordered += finished
            for function in finished:
                del left[function]
        return ordered

    @cached_property
    def shares_globals(self) -> bool:
        """Whether it may call generated Python, which must then find the globals up to date."""
        return any(map(_uses_globals, chain(*self.callees.values())))

    @cached_property
    def globals(self) -> list[ir.Global]:
        return list(dict.fromkeys([each for f in self.nodes for each in self.globals_of(f)]))

    def globals_of(self, function: ir.Function) -> list[ir.Global]:
        used = [node.variable for node in self.nodes[function] if isinstance(node, VARIABLE_USES)]
        return [each for each in dict.fromkeys(used) if isinstance(each, ir.Global)]

    @cached_property
    def stored_variables(self) -> set[ir.Variable]:
        return {each for function in self.nodes for each in self._stored_by(function)}

    def globals_only_changed_by(self, function: ir.Function) -> list[ir.Global]:
        """Of those that it uses, the ones that no call of its own can change."""
        reached = list(dict.fromkeys(self.calls_of(function)))
        for each in reached:
            reached += set(self.calls_of(each)).difference(reached)
        if any(map(_uses_globals, chain(*map(self.callees_of, [function, *reached])))):
            return []
        changed = {variable for each in reached for variable in self._stored_by(each)}
        return [each for each in self.globals_of(function) if each not in changed]

    def _stored_by(self, function: ir.Function) -> list[ir.Variable]:
        stores = (ir.Store, ir.StoreListElement)
        return [node.variable for node in self.nodes[function] if isinstance(node, stores)]

    def captured_by(self, function: ir.Function) -> list[ir.Local]:
        """The outer variables that it uses, or that the outer functions which it calls use."""
        found = list(function.captures)
        for variable in found:
            if outer := self.local_functions.get(variable):
                found += [each for each in outer.captures if each not in found]
        return [each for each in found if each not in self.local_functions]

    def class_of(self, record: Type) -> Any:
        assert isinstance(record, RecordType)
        return self._assume(aggregates.descriptor(record))

    def classes_like(self, record: Type) -> list[Any]:
        """The classes that an object of this type may have."""
        assert isinstance(record, RecordType)
        self._method_changes = self.machine.records.changes
        key = aggregates.record_key(aggregates.descriptor(record))
        return self.machine.records.descendants(key)

    def _add(self, function: ir.Function) -> None:
        self.nodes[function] = nodes = walk(*function.body, into_functions=False)
        for node in nodes:
            if defines_globally(node):
                raise Unsupported("it defines a function or a class")
            if isinstance(node, ir.Function):
                self.local_functions[node.variable] = node
            elif isinstance(node, ir.Load) and isinstance(node.variable, ir.Global):
                self._note_stored_functions(node.variable)
        for node in nodes:
            if isinstance(node, ir.Invocation):
                self.callees[node] = self._resolve(node)

    def _note_stored_functions(self, array: ir.Global) -> None:
        holds_functions = isinstance(array.type, ArrayType) and isinstance(
            array.type.element, FunctionType
        )
        if holds_functions and self.machine.has(array):
            for each in dict.fromkeys(self.machine.value_of(array)):
                if definition := self.machine.definition_of(each):
                    self.stored_functions[each] = definition

    def _resolve(self, node: ir.Invocation) -> list[Callee]:
        match node:
            case aggregates.CallVirtual():
                return [self._method(each, node) for each in self.classes_like(node.receiver.type)]
            case aggregates.CallMethodOf():
                self._method_changes = self.machine.records.changes
                return [self._method(self.class_of(node.record), node)]
            case ir.Call(function=ir.Global() as variable):
                return [self._callee(self._assume(variable))]
        assert isinstance(node, ir.Call)
        if function := self.local_functions.get(node.function):
            return [function]
        return [*self.stored_functions.values(), InPython(None, uses_globals=True)]

    def _method(self, owner: Any, call: aggregates.CallVirtual | aggregates.CallMethodOf) -> Callee:
        return self._callee(getattr(owner, METHOD_PREFIX + call.method.name, None))

    def _callee(self, function: object) -> Callee:
        if function is None:
            return None
        is_generated = isinstance(function, PythonFunction) and (
            function.__globals__ is self.machine.namespace
        )
        return self.machine.definition_of(function) or InPython(function, is_generated)

    def _assume(self, variable: ir.Global) -> Any:
        name = self.machine.globals.name(variable)
        return self._assumed.setdefault(name, self.machine.namespace.get(name))
