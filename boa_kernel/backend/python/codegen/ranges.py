"""What is known of integer variables at the point being generated, so checks can be left out.

    while i < n: i = add.i32(i, 1)   =>   i = i + 1, with no test for overflow

A check is left out only where it could never fail. It assumes that it is told of every store.
"""

from collections import defaultdict
from collections.abc import Iterable

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import IntType

Bounds = tuple[int, int]

_MOST_VARIABLES = 48
"""Every branch copies what is known, so the oldest is forgotten."""
_SIGN_KEEPING = (Operation.ADD, Operation.MULTIPLY, Operation.DIVIDE, Operation.FLOOR_DIVIDE)
_REMAINDERS = (Operation.REMAINDER, Operation.STRICT_REMAINDER)


class Ranges:
    def __init__(self) -> None:
        self.known: dict[ir.Variable, Bounds] = {}
        self.stores = 0
        """Counts the calls of `store`, so that `conditions.test` can detect an assignment."""
        self._stored: dict[ir.Variable, Bounds | None] = {}
        """Covers every value that the current branch has given to each variable."""
        self._outer: list[tuple[dict[ir.Variable, Bounds], dict[ir.Variable, Bounds | None]]] = []

    def learn(self, variable: ir.Variable, bounds: Bounds | None) -> None:
        self.known.pop(variable, None)
        if bounds:
            self.known[variable] = bounds
            if len(self.known) > _MOST_VARIABLES:
                del self.known[next(iter(self.known))]

    def store(self, variable: ir.Variable, bounds: Bounds | None) -> None:
        self.stores += 1
        self.learn(variable, bounds)
        self._stored[variable] = _hull(self._stored.get(variable, bounds), bounds)

    def enter_branch(self) -> None:
        self._outer.append((self.known.copy(), self._stored))
        self._stored = {}

    def leave_branch(self) -> None:
        """Any part of the branch may have run, or none."""
        stored = self._stored
        self.known, self._stored = self._outer.pop()
        for variable, bounds in stored.items():
            self._stored[variable] = _hull(self._stored.get(variable, bounds), bounds)
            if variable in self.known:
                self.learn(variable, _hull(self.known[variable], bounds))

    def enter_loop(self, stores: Iterable[ir.Store]) -> None:
        """Keeps what holds on every pass. Of a variable that changes, that is at most its sign.

        A variable stays non-negative unless some store gives it a value that is built from one
        that may be negative. That is followed from variable to variable.
        """
        non_negative = {variable for variable, (low, _) in self.known.items() if low >= 0}
        changed: set[ir.Variable] = set()
        maybe_negative: list[ir.Variable | None] = [None]
        dependents = defaultdict[ir.Variable | None, list[ir.Variable]](list)
        for store in stores:
            changed.add(store.variable)
            if store.defines and isinstance(store.variable, ir.Local):
                non_negative.add(store.variable)
            for source in _sources_of_sign(store.value):
                dependents[source].append(store.variable)
        maybe_negative += [source for source in dependents if source not in non_negative]
        while maybe_negative:
            affected = dependents.pop(maybe_negative.pop(), [])
            non_negative.difference_update(affected)
            maybe_negative += affected
        for variable in changed.intersection(self.known):
            assert isinstance(variable.type, IntType)
            if variable in non_negative:
                self.known[variable] = 0, variable.type.high
            else:
                del self.known[variable]


def narrowed(bounds: Bounds, relation: str, other: Bounds) -> Bounds:
    """The bounds of a value that has this relation to another."""
    low, high = bounds
    if relation in ("<", "<=", "=="):
        high = min(high, other[1] - (relation == "<"))
    if relation in (">", ">=", "=="):
        low = max(low, other[0] + (relation == ">"))
    return (low, high) if low <= high else bounds


def _hull(first: Bounds | None, second: Bounds | None) -> Bounds | None:
    return (min(first[0], second[0]), max(first[1], second[1])) if first and second else None


def _sources_of_sign(value: ir.Expression) -> list[ir.Variable | None]:
    """The value is not negative if none of these is. None stands for something unknown."""
    sources: list[ir.Variable | None] = []
    pending = [value]
    while pending:
        match node := pending.pop():
            case ir.Load() | ir.Store():
                sources.append(node.variable)
            case ir.Arithmetic() if node.operation in _SIGN_KEEPING:
                pending += (node.left, node.right)
            case ir.Arithmetic() if node.operation in _REMAINDERS:
                pending.append(node.left)
            case ir.Constant(value=int(number)) if number >= 0:
                pass
            case ir.Length():
                pass
            case _:
                return [None]
    return sources
