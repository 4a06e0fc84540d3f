"""Copies the start of a subroutine to its `gosub`, where that reaches a `return` in a few lines.

Such a call then needs no jump, there or back.
"""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.expressions import expression
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir

_MOST_LINES = 8


class Inliner:
    def __init__(
        self, lines: Sequence[tree.Line], lower: Callable[[tree.Line], Sequence[ir.Statement]]
    ) -> None:
        self.rejoined: set[int] = set()
        """The lines at which a copy leaves for the original."""
        self._lines = {line.number: line for line in lines}
        self._following = dict(zip(self._lines, lines[1:], strict=False))
        self._lower = lower

    def subroutine(self, number: int) -> ir.Body | None:
        """Code that runs on past its end if the subroutine has returned, and otherwise jumps."""
        if number not in self._lines or number >= addresses.FIRST_DIRECT:
            return None
        self._allowance, self._returns, self._exits = _MOST_LINES, False, set[int]()
        code = self._path(self._lines[number])
        if not self._returns:
            return None
        self.rejoined |= self._exits
        return code

    def _path(self, line: tree.Line) -> ir.Body:
        span, following = line.statement.span, self._following.get(line.number)
        self._allowance -= 1
        match line.statement:
            case tree.Return():
                self._returns = True
                return (addresses.change_depth(span, ir.Operation.SUBTRACT),)
            case _ if self._allowance < 0 or following is None:
                pass
            case tree.Let() | tree.Print() | tree.Remark():
                return (*self._lower(line), *self._path(following))
            case tree.Goto(target=target, condition=test) if target.number in self._lines:
                taken = self._path(self._lines[target.number])
                if test is None:
                    return taken
                arm = ir.Arm(span, expression(test), taken)
                return (ir.If(span, (arm,), self._path(following)),)
        self._exits.add(line.number)
        return (ir.Jump(span, building.operand(span, addresses.start_of(line.number))),)
