"""Indexes an outline once, so that no rule has to walk it.

Nodes are kept in the order of their text. "Is `i` changed in this loop?" is then a binary search
for the loop's span among the stores to `i`.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any, TypeVar

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.mistakes.rewriting import Spelling
from boa_kernel.text.source import Span

_Node = TypeVar("_Node", bound=o.Node)
_WITH_PARTS = (Sort.ARRAY, Sort.STRUCT, Sort.REFERENCE)
_start = attrgetter("span.start")

KnownEffects = dict[str, tuple[Span, Effect]]
"""By name, where each top-level function was last defined, and what calling it can do."""


def within(nodes: Sequence[_Node], span: Span) -> Sequence[_Node]:
    """Those that start inside the span. They must be in the order of their text."""
    first = bisect_left(nodes, span.start, key=_start)
    return nodes[first : bisect_left(nodes, span.end, first, key=_start)]


def any_within(nodes: Sequence[o.Node], span: Span) -> bool:
    first = bisect_left(nodes, span.start, key=_start)
    return first < len(nodes) and nodes[first].span.start < span.end


def holder(place: o.Expression) -> o.Name | None:
    """The variable that holds this place, unless the place is reached through a reference."""
    if isinstance(place, o.Name):
        return place
    while isinstance(place, o.Member | o.Element):
        place = place.whole
        if place.sort is Sort.REFERENCE:
            return None
        if isinstance(place, o.Name) and place.variable.is_reference:
            return None
    return place if isinstance(place, o.Name) else None


class Survey:
    def __init__(
        self,
        top: o.Block,
        spelling: Spelling,
        global_named: Callable[[str], o.Variable | None] = lambda _: None,
        known_effects: KnownEffects | None = None,
    ) -> None:
        """`known_effects` is for earlier cells' functions, and gains those of this one."""
        self.top, self.spelling = top, spelling
        self.parent: dict[o.Node, o.Node] = {}
        self.stores: defaultdict[o.Variable, list[o.Store]] = defaultdict(list)
        """To the variable or to a part of it, including its declaration."""
        self.reads: defaultdict[o.Variable, list[o.Name]] = defaultdict(list)
        self.captured: set[o.Variable] = set()
        """The local variables that an inner function uses."""
        self.effects: dict[o.Variable, Effect] = {}
        """What calling each function can do."""
        self.warned: list[Span] = []
        """What earlier rules have pointed at."""
        self._global_named = global_named
        self._nodes: defaultdict[type, list[Any]] = defaultdict(list)
        self._operations: defaultdict[str, list[o.Binary]] = defaultdict(list)
        self._declarations: defaultdict[str, list[tuple[o.Variable, Span]]] = defaultdict(list)
        self._collect()
        self._index_variables()
        self._find_effects({} if known_effects is None else known_effects)

    def all(self, class_: type[_Node]) -> Sequence[_Node]:
        """The nodes of exactly this class."""
        return self._nodes[class_]

    def operations(self, *operators: str) -> list[o.Binary]:
        return [each for operator in operators for each in self._operations[operator]]

    def calls(self, *names: str) -> list[o.Call]:
        return [each for each in self.all(o.Call) if each.name in names]

    @cached_property
    def functions(self) -> list[o.Function]:
        return [*self.all(o.Function), *self.all(o.Method)]

    @cached_property
    def tested(self) -> list[o.Expression]:
        """Every condition, and every operand of an `and`, `or` or `not` in one."""
        found = [each.condition for each in self.all(o.Arm)]
        found += [each.condition for each in self.all(o.Choice)]
        found += [each.condition for each in self.all(o.Loop) if each.condition]
        found += [each.arguments[0] for each in self.calls("assert")]
        for each in found:
            if isinstance(each, o.Binary) and each.operator in o.CONNECTIVES:
                found += (each.left, each.right)
            elif isinstance(each, o.Unary) and each.operator == "not":
                found.append(each.operand)
        return found

    def ancestors(self, node: o.Node) -> Iterator[o.Node]:
        while node is not self.top:
            node = self.parent[node]
            yield node

    def function_around(self, node: o.Node) -> o.Function | None:
        return next((each for each in self.ancestors(node) if isinstance(each, o.Function)), None)

    def loops_around(self, node: o.Node) -> Iterator[o.Loop]:
        """The loops of its own function that repeat it, innermost first."""
        for each in self.ancestors(node):
            if isinstance(each, o.Function):
                return
            if isinstance(each, o.Loop) and node.span.start >= each.repeated.start:
                yield each

    def is_statement(self, node: o.Node) -> bool:
        parent = self.parent[node]
        if isinstance(parent, o.Loop):
            return node is not parent.condition
        return isinstance(parent, o.Block)

    def visible(self, name: str, place: Span) -> o.Variable | None:
        """The variable of this name that is declared before the place, and is in scope there."""
        declared = self._declarations.get(name, ())
        before = bisect_left(declared, place.start, key=lambda each: each[0].span.start)
        # Looking further back would take quadratic time, and could only add a warning.
        for variable, scope in reversed(declared[max(0, before - 20) : before]):
            if scope.contains(place):
                return variable
        found = self._global_named(name)
        is_later = found and found.span.source is place.source and found.span.start >= place.start
        return None if is_later else found

    def is_pure(self, node: o.Node) -> bool:
        return not any_within(self._impure, node.span)

    def is_steady(self, value: o.Expression, during: Span) -> bool:
        """Whether the code in `during` surely leaves the expression's value as it was."""
        for name in within(self.all(o.Name), value.span):
            if self.may_change(name.variable, during):
                return False
        calls = within(self.all(o.Call), value.span)
        return self.is_pure(value) and not any(each.callee for each in calls)

    def may_change(self, variable: o.Variable, during: Span) -> bool:
        """Including whatever is reached through it."""
        return any_within(self.stores[variable], during) or self.may_change_unseen(variable, during)

    def may_change_unseen(self, variable: o.Variable, during: Span) -> bool:
        """By a call, or through another name."""
        if variable.sort in _WITH_PARTS:
            aliased = self._part_stores if variable.is_reference else self._far_stores
            return any_within(aliased, during) or any_within(self._open_calls, during)
        is_shared = variable.is_global or variable in self.captured
        return is_shared and any_within(self._open_calls, during)

    def jumps_of(self, loop: o.Loop) -> Sequence[o.Node]:
        """Its own `break`s and `continue`s."""
        return self._jumps.get(loop, ())

    def has_exit(self, loop: o.Loop) -> bool:
        """Other than by its condition."""
        has_break = any(isinstance(each, o.Break) for each in self.jumps_of(loop))
        return has_break or any_within(self.all(o.Return), loop.span)

    def has_warning(self, span: Span) -> bool:
        return bool(self.warned) and any(
            each.start < span.end and span.start < each.end for each in self.warned
        )

    @cached_property
    def _jumps(self) -> dict[o.Loop, list[o.Node]]:
        jumps: dict[o.Loop, list[o.Node]] = {}
        for jump in (*self.all(o.Break), *self.all(o.Continue)):
            jumps.setdefault(next(self.loops_around(jump)), []).append(jump)
        return jumps

    def _collect(self) -> None:
        pending: list[o.Node] = [self.top]
        parent, nodes = self.parent, self._nodes
        nodes[o.Block].append(self.top)
        while pending:
            node = pending.pop()
            for part in node.parts:
                parent[part] = node
                class_ = type(part)
                nodes[class_].append(part)
                if class_ is not o.Name and class_ is not o.Literal:
                    pending.append(part)
        for each in nodes.values():
            each.sort(key=_start)
        for operation in self.all(o.Binary):
            self._operations[operation.operator].append(operation)

    def _index_variables(self) -> None:
        written, declared = set(), []
        self._far_stores: list[o.Store] = []
        self._part_stores = [s for s in self.all(o.Store) if not isinstance(s.target, o.Name)]
        for store in self.all(o.Store):
            if name := holder(store.target):
                written.add(name)
                self.stores[name.variable].append(store)
                if store.is_declaration:
                    declared.append((name.variable, self.parent[store].span))
            else:
                self._far_stores.append(store)
        for name in self.all(o.Name):
            if name not in written:
                self.reads[name.variable].append(name)
        for function in self.functions:
            declared += [(each, function.span) for each in function.parameters]
            if self.parent[function] is self.top:
                continue
            used = {each.variable for each in within(self.all(o.Name), function.span)}
            self.captured |= {
                each for each in used if not (each.is_global or function.span.contains(each.span))
            }
        for pair in sorted(declared, key=lambda pair: pair[0].span.start):
            self._declarations[pair[0].name].append(pair)

    def _find_effects(self, known: KnownEffects) -> None:
        """A method can do anything, since another may override it."""
        for function in self.all(o.Function):
            name, calls = function.variable, within(self.all(o.Call), function.span)
            others = [each for each in calls if each.callee is not name]
            self._refine(others, known)
            effect = max((each.effect for each in others), default=Effect.NONE)
            self.effects[name] = Effect.ANY if self._stores_outside(function) else effect
            # A later cell may redefine a function that this one calls.
            if name.is_global and not any(each.callee for each in others):
                known[name.name] = name.span, self.effects[name]
        calls = self.all(o.Call)
        self._refine(calls, known)
        self._open_calls = [each for each in calls if each.effect is Effect.ANY]
        acting = [each for each in calls if each.effect is not Effect.NONE]
        self._impure = sorted([*acting, *self.all(o.Store)], key=_start)

    def _refine(self, calls: Iterable[o.Call], known: KnownEffects) -> None:
        for call in calls:
            if callee := call.callee:
                span, effect = known.get(callee.name, (None, Effect.ANY))
                earlier = effect if span == callee.span else Effect.ANY
                call.effect = self.effects.get(callee, earlier)

    def _stores_outside(self, function: o.Function) -> bool:
        holders = (holder(each.target) for each in within(self.all(o.Store), function.span))
        return not all(each and function.span.contains(each.variable.span) for each in holders)
