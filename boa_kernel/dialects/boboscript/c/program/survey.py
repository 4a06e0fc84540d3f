"""Finds the facts that need the whole program, so that C pays only for the checks that can fail.

    function f() -> Int { return f() + n; };   =>   f is recursive, and may find `n` unset

It assumes typed trees without errors, in the order that their modules start.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from boa_kernel.dialects.boboscript.c.program.trees import (
    Callee,
    Routine,
    callee_of,
    can_finish,
    changed_in,
    children,
    holder_of,
    root_of,
    walk,
)
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Function, Module, Variable
from boa_kernel.dialects.boboscript.check.types import (
    VOID,
    Array,
    Method,
    Struct,
    has_open_size,
)
from boa_kernel.dialects.boboscript.link.linker import after_their_dependencies

MEMORY = "memory"
"""Stands for all that has more than one name: objects, arrays and captured variables."""
Caller = Callee | Module
"""A module stands for its statements outside any function."""


@dataclass
class Usage:
    """What some code refers to, leaving out the definitions inside it."""

    callees: list[Callee] = field(default_factory=list)
    mentions: list[typed.Read | typed.Self | typed.Super] = field(default_factory=list)
    declared: set[Variable] = field(default_factory=set)
    targets: list[typed.Expression] = field(default_factory=list)
    """What it assigns to."""
    sets_members: bool = False

    @cached_property
    def variables(self) -> dict[Variable, None]:
        return dict.fromkeys(each.symbol for each in self.mentions)


class Survey:
    def __init__(self, modules: Sequence[typed.CheckedModule]) -> None:
        everything = {each.module: list(walk(each.body)) for each in modules}
        self.definitions = {
            module: [each for each in nodes if isinstance(each, typed.Definition)]
            for module, nodes in everything.items()
        }
        """Those inside blocks too."""
        nodes = [node for each in everything.values() for node in each]
        self.routines = {callee_of(each): each for each in nodes if isinstance(each, Routine)}
        self.externs = {n.symbol: n for n in nodes if isinstance(n, typed.ExternDefinition)}
        self._overrides: dict[Method, list[Method]] = defaultdict(list)
        for each in self.routines:
            if isinstance(each, Method) and (root := root_of(each)) is not each:
                self._overrides[root].append(each)
        self.assigned = changed_in(nodes)
        self.usage: dict[Caller, Usage] = {
            **{key: self._usage(children(each)) for key, each in self.routines.items()},
            **{each.module: self._usage(each.body) for each in modules},
        }
        for key, routine in self.routines.items():
            if isinstance(routine, typed.MethodDefinition):
                self.usage[key].declared.add(routine.receiver)
        self.called = {c for key, u in self.usage.items() for c in u.callees if c is not key}
        self.mentioned = {variable for each in self.usage.values() for variable in each.variables}
        # An earlier cell's functions may change that cell's variables.
        self.assigned |= self.mentioned.difference(*[each.declared for each in self.usage.values()])
        self.captures = self._find_captures()
        """For each inner function, the variables around it that it needs."""
        self.captured = {variable for each in self.captures.values() for variable in each}
        self.read = {variable for each in self.usage.values() for variable in self._read_by(each)}
        """The locals that their own function reads, or passes to an inner one."""
        self.reached_early = self._find_reached_early(modules)
        """The globals that a function may use before their declarations have run."""
        self._cycles = _components({key: each.callees for key, each in self.usage.items()})
        self._changes = self._find_changes()
        self._lacking = {
            key
            for key, each in self.routines.items()
            if key.signature.result.type is not VOID and can_finish(each.body)
        }

    def family(self, callee: Callee) -> list[Callee]:
        """A method and all others that share its place in a table, or a function alone."""
        if isinstance(callee, Function):
            return [callee]
        root = root_of(callee)
        return [root, *self._overrides.get(root, ())]

    def targets(self, node: typed.MethodCall) -> list[Callee]:
        """The methods that the call may reach."""
        if isinstance(node.owner, typed.Super):
            return [node.method]
        overrides = self._overrides.get(root_of(node.method), ())
        below = [each for each in overrides if node.owner.type in list(each.owner.lineage())[1:]]
        return [node.method, *below]

    def may_recurse(self, caller: Caller, callees: Iterable[Callee]) -> bool:
        return any(self._cycles.get(each) is self._cycles[caller] for each in callees)

    def may_lack_result(self, callees: Iterable[Callee]) -> bool:
        return not self._lacking.isdisjoint(callees)

    def storage(self, place: typed.Expression) -> object:
        """The variable that holds it, if only that variable's name reaches it. Otherwise MEMORY."""
        holder = holder_of(place)
        if holder is None or holder.symbol in self.captured or isinstance(holder.type, Array):
            return MEMORY
        # An array inside a struct can be passed by reference.
        return (
            MEMORY
            if isinstance(holder.type, Struct) and holder.type.holds_aggregates
            else holder.symbol
        )

    def changed_by(self, callees: Iterable[Callee]) -> frozenset[object]:
        """The storage that a call may change: globals, and MEMORY."""
        return frozenset().union(*[self._changes[self._cycles[each]] for each in callees])

    def _find_changes(self) -> dict[Caller, frozenset[object]]:
        """For each cycle of calls. Those that a cycle calls are done before it."""
        changes: dict[Caller, frozenset[object]] = defaultdict(frozenset)
        for caller, cycle in reversed(self._cycles.items()):
            if usage := self.usage.get(caller):
                own = {*map(self.storage, usage.targets), *[MEMORY] * usage.sets_members}
                own = {each for each in own if not isinstance(each, Variable) or each.is_global}
                changes[cycle] |= own.union(*[changes[self._cycles[c]] for c in usage.callees])
            elif caller in self.externs:
                changes[cycle] = frozenset([MEMORY])
            else:
                # It is from an earlier cell, and so could do anything.
                changes[cycle] = frozenset([MEMORY, *(v for v in self.mentioned if v.is_global)])
        return changes

    def _usage(self, roots: Iterable[typed.Node]) -> Usage:
        usage = Usage()
        for node in walk(roots, enters_definitions=False):
            match node:
                case typed.Read() | typed.Self() | typed.Super():
                    usage.mentions.append(node)
                case typed.Declarator() | typed.Parameter():
                    usage.declared.add(node.symbol)
                case typed.Assignment() | typed.CompoundAssignment() | typed.Increment():
                    usage.targets.append(node.target)
                case typed.Initialiser():
                    usage.sets_members = True
                case typed.Call():
                    usage.callees.append(node.function)
                case typed.MethodCall():
                    usage.callees += self.targets(node)
                case typed.New():
                    usage.callees.append(node.type.constructor)
                case typed.ParentConstructorCall():
                    usage.callees.append(node.parent.constructor)
        return usage

    def _read_by(self, usage: Usage) -> set[Variable]:
        # C reads an Array to find its elements, even if it only assigns to them.
        holders = {holder_of(each) for each in usage.targets if not _is_in_open_array(each)}
        read = {each.symbol for each in usage.mentions if each not in holders}
        read.update(v for callee in usage.callees for v in self.captures.get(callee, ()))
        return read & usage.declared

    def _find_captures(self) -> dict[Callee, list[Variable]]:
        inner = [key for key in self.routines if isinstance(key, Function) and not key.is_global]
        captures: dict[Callee, list[Variable]] = {each: [] for each in inner}
        is_growing = True
        while is_growing:
            is_growing = False
            for function in inner:
                usage = self.usage[function]
                passed_on = [v for callee in usage.callees for v in captures.get(callee, ())]
                needed = dict.fromkeys([*usage.variables, *passed_on])
                found = [v for v in needed if not v.is_global and v not in usage.declared]
                is_growing |= len(found) > len(captures[function])
                captures[function] = found
        return captures

    def _find_reached_early(self, modules: Sequence[typed.CheckedModule]) -> set[Variable]:
        steps = [
            step
            for module in modules
            for node in module.body
            for step in (node.declarators if isinstance(node, typed.Variables) else [node])
        ]
        unset = {each.symbol for each in steps if isinstance(each, typed.Declarator)}
        early: set[Variable] = set()
        seen: set[Callee] = set()
        for step in steps:
            pending = self._usage([step]).callees
            while pending:
                if (callee := pending.pop()) not in seen and callee in self.usage:
                    seen.add(callee)
                    early |= unset.intersection(self.usage[callee].variables)
                    pending += self.usage[callee].callees
            if isinstance(step, typed.Declarator):
                unset.discard(step.symbol)
        return early


def _is_in_open_array(place: typed.Expression) -> bool:
    holder = holder_of(place)
    return holder is not None and has_open_size(holder.type)


def _components(graph: dict[Caller, list[Callee]]) -> dict[Caller, Caller]:
    """Those that can all reach each other get the same one of their number (Kosaraju's method).

    The result has each such group together, ahead of the groups that it calls.
    """
    edges: dict[Caller, list[Caller]] = {key: list(callees) for key, callees in graph.items()}
    callers: dict[Caller, list[Caller]] = defaultdict(list)
    for caller, callees in graph.items():
        for callee in callees:
            callers[callee].append(caller)
    components: dict[Caller, Caller] = {}
    for first in reversed(after_their_dependencies(list(edges), edges)):
        pending = [first]
        while pending:
            if (each := pending.pop()) not in components:
                components[each] = first
                pending += callers[each]
    return components
