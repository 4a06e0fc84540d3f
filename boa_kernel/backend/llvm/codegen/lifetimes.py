"""Says when a borrowed reference is safe, so that most uses of an object count nothing.

    a[i] + a[j]     borrows the array: nothing can free it meanwhile
    a[f()]          counts a reference to a global `a`, if `f` can store an object anywhere

A reference is borrowed from a variable that only this function can see, or else from the HEAP.
"""

from collections.abc import Iterable

from boa_kernel.backend.llvm.codegen.writer import is_object
from boa_kernel.backend.llvm.group import Callee, Group, InPython
from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import ListType
from boa_kernel.ir.walk import children

HEAP = "heap"
"""A field, an element, or a variable that other functions can see."""
Lender = ir.Variable | str | None
"""None for a reference that stays good, such as a constant's."""

_NOTHING = frozenset[Lender]()


class Lifetimes:
    def __init__(self, group: Group) -> None:
        self._group = group
        self.captured = {
            each
            for function in (*group.nodes, *group.local_functions.values())
            for each in function.captures
        }
        self._overwritten: dict[ir.Node, frozenset[Lender]] = {}
        self._freeing = {function for function in group.nodes if self._frees_directly(function)}
        callers = {function: set(group.calls_of(function)) for function in group.nodes}
        while more := [f for f in callers.keys() - self._freeing if callers[f] & self._freeing]:
            self._freeing.update(more)

    def outlives(self, lender: Lender, later: Iterable[ir.Node]) -> bool:
        """Whether a reference from this lender is still good after these nodes have run."""
        if lender is None:
            return True
        for node in later:
            overwritten = self._overwritten_by(node)
            # Any store might drop the last reference to whatever holds something on the heap.
            if lender in overwritten or (overwritten and lender is HEAP):
                return False
        return True

    def may_free(self, callees: Iterable[Callee]) -> bool:
        """Whether calling one of these can free something that the caller has borrowed."""
        return any(
            each.uses_globals if isinstance(each, InPython) else each in self._freeing
            for each in callees
        )

    def _overwritten_by(self, node: ir.Node) -> frozenset[Lender]:
        if node not in self._overwritten:
            found = _NOTHING
            for child in children(node):
                found |= self._overwritten_by(child)
            if place := _place_overwritten(node):
                found |= {place}
            elif self.may_free(self._group.callees.get(node, ())):
                found |= {HEAP}
            self._overwritten[node] = found
        return self._overwritten[node]

    def _frees_directly(self, function: ir.Function) -> bool:
        """A list may have been given to it, and with that whatever the list holds."""
        places = {*map(_place_overwritten, self._group.nodes[function])} - {None}
        in_python = [
            each for each in self._group.callees_of(function) if isinstance(each, InPython)
        ]
        return (
            any(not isinstance(each, ir.Local) or each in self.captured for each in places)
            or any(isinstance(each.type, ListType) for each in function.parameters)
            or self.may_free(in_python)
        )


def _place_overwritten(node: ir.Node) -> Lender:
    """Where the node itself replaces a reference, if it does."""
    match node:
        case ir.StoreListElement():
            return node.variable
        case ir.Store() if is_object(node.type):
            return node.variable
        case aggregates.StoreElement() | aggregates.StoreField() | aggregates.Overwrite():
            return HEAP if is_object(node.type) else None
    return None
