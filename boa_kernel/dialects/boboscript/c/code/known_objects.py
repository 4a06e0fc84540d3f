"""Follows which local references cannot be null, so that their checks can be left out.

    while (p != null) { total += p.value; }   =>   while (p != NULL) { ... p->value ... }

It assumes that code is written in the order that it runs.
"""

from collections.abc import Container, Iterator
from contextlib import contextmanager

from boa_kernel.dialects.boboscript.c.program.trees import changed_in, walk
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.symbols import Variable


class KnownObjects:
    def __init__(self, captured: Container[Variable]) -> None:
        self._captured = captured
        self._known: set[Variable] = set()
        self._learnt: set[Variable] = set()
        """C may run a statement's parts in any order, so these count only from the next one."""
        self._changed: set[Variable] = set()

    def is_object(self, node: typed.Expression) -> bool:
        node = _bare(node)
        if isinstance(node, typed.Read):
            return node.symbol in self._known
        return isinstance(node, typed.Self | typed.Super | typed.New)

    def note_check(self, node: typed.Expression) -> None:
        self._learnt |= self._local(node)

    def note_change(self, variable: Variable) -> None:
        self._known.discard(variable)
        self._changed.add(variable)

    def note_object(self, variable: Variable) -> None:
        if self._is_local(variable):
            self._known.add(variable)

    def end_statement(self) -> None:
        self._known |= self._learnt - self._changed
        self._learnt, self._changed = set(), set()

    def forget_changed_in(self, *nodes: typed.Node) -> None:
        if self._known:
            self._known -= changed_in(walk(nodes))

    def assume(self, condition: typed.Expression | None, outcome: bool) -> None:
        if condition and (implied := self._implied(condition, outcome)):
            self._known |= implied - changed_in(walk([condition]))

    @contextmanager
    def branch(self, condition: typed.Expression | None, outcome: bool) -> Iterator[None]:
        """For code that runs only if the condition has this outcome."""
        known, learnt, changed = set(self._known), set(self._learnt), set(self._changed)
        self.assume(condition, outcome)
        yield
        self._known &= known
        self._learnt, self._changed = learnt, changed | self._changed

    def _implied(self, condition: typed.Expression, outcome: bool) -> set[Variable]:
        match typed.ungrouped(condition):
            case typed.Unary(operator="!", operand=operand):
                return self._implied(operand, not outcome)
            case typed.Binary(operator=symbol, left=left, right=right):
                if symbol == ("&&" if outcome else "||"):
                    return self._implied(left, outcome) | self._implied(right, outcome)
                if symbol == ("!=" if outcome else "=="):
                    for side, other in ((left, right), (right, left)):
                        if isinstance(null := _bare(other), typed.Literal) and null.value is None:
                            return self._local(side)
        return set()

    def _local(self, node: typed.Expression) -> set[Variable]:
        node = _bare(node)
        if isinstance(node, typed.Read) and self._is_local(node.symbol):
            return {node.symbol}
        return set()

    def _is_local(self, variable: Variable) -> bool:
        """A call could change any other."""
        return not variable.is_global and variable not in self._captured


def _bare(node: typed.Expression) -> typed.Expression:
    while isinstance(node := typed.ungrouped(node), typed.Conversion):
        node = node.operand
    return node
