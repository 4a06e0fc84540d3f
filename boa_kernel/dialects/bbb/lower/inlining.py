"""Copies the start of a subroutine to its `gosub`, where that reaches a `return` in a few lines.

    20 gosub 100              20 (push the return address)
    100 let n = n + 1   =>       let n = n + 1
    110 return                   (pop it)

Such a call needs no jump, there or back. A path that is too long, or that meets a loop or another
`gosub`, jumps into the original. It assumes that no debugger is watching: copies get no marks.
"""

from collections.abc import Callable, Sequence

from boa_kernel.dialects.bbb.lower import addresses, jumps
from boa_kernel.dialects.bbb.lower.expressions import expression
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import nodes as ir

_MOST_LINES = 8


class Inliner:
    def __init__(
        self, lines: Sequence[tree.Line], lower: Callable[[tree.Line], Sequence[ir.Statement]]
    ) -> None:
        self.jumped_to: set[int] = set()
        """The lines of the originals that some copy jumps to."""
        self._lines = {line.number: line for line in lines}
        self._following = dict(zip(self._lines, lines[1:], strict=False))
        self._lower = lower

    def subroutine(self, number: int) -> ir.Body | None:
        """Code that runs on past its end if the subroutine has returned, and otherwise jumps."""
        if number not in self._lines or number >= tree.FIRST_UNNUMBERED:
            return None
        self._lines_left, self._returns, self._exits = _MOST_LINES, False, set[int]()
        code = self._path(self._lines[number])
        if not self._returns:
            return None
        self.jumped_to |= self._exits
        return code

    def _path(self, line: tree.Line) -> ir.Body:
        span, following = line.statement.span, self._following.get(line.number)
        self._lines_left -= 1
        match line.statement:
            case tree.Return():
                self._returns = True
                return (jumps.pop_return_address(Shorthand(span)),)
            case _ if self._lines_left < 0 or following is None:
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
        return (ir.Jump(span, addresses.label(span, addresses.start_of(line.number))),)
