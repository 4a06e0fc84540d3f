"""Copies the start of a subroutine to its `gosub`, where that reaches a `return` in a few lines.

    20 gosub 100              20 (push the return address)
    100 let n = n + 1   =>       let n = n + 1
    110 return                   (pop it)

Such a call needs no jump, there or back. A path that is too long, or that meets a loop or another
`gosub`, jumps into the original. It assumes that no debugger is watching: copies get no marks.
"""

from boa_kernel.dialects.bbb.lower import addresses, jumps
from boa_kernel.dialects.bbb.lower.addresses import Site
from boa_kernel.dialects.bbb.lower.expressions import expression
from boa_kernel.dialects.bbb.lower.segments import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.statements import lower_statement
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import nodes as ir

_MOST_LINES = 8


class Inliner:
    def __init__(self, segment: SegmentLines) -> None:
        self.jumped_to: set[int] = set()
        """The lines of the originals that some copy jumps to."""
        self._segment = segment
        self._following = dict(zip(segment.lines, segment.lines[1:], strict=False))

    def subroutine(self, target: tree.Target | tree.Expression) -> ir.Body | None:
        """Code that runs on past its end if the subroutine has returned, and otherwise jumps."""
        if (line := self._segment.line_named(target)) is None:
            return None
        self._lines_left, self._returns, self._exits = _MOST_LINES, False, set[int]()
        code = self._path(line)
        if not self._returns:
            return None
        self.jumped_to |= self._exits
        return code

    def _path(self, line: tree.Line) -> ir.Body:
        self._lines_left -= 1
        if self._can_copy(line):
            return self._rest_of(line, 0)
        self._exits.add(line.number)
        return (ir.Jump(line.span, addresses.label(line.span, addresses.start_of(line.number))),)

    def _can_copy(self, line: tree.Line) -> bool:
        kinds = [type(each) for each in line.statements]
        if kinds == [tree.Return]:
            return True
        always_returns = tree.Return in kinds and not any(map(_is_test, line.statements))
        return (
            self._lines_left >= 0
            and (always_returns or line in self._following)
            and {*kinds} <= {tree.Let, tree.Print, tree.If, tree.Goto, tree.Return}
            and all(map(self._segment.line_named, tree.targets(line)))
            # A bad index is worded from its position in the source, which copies would share.
            and not any(isinstance(node, tree.Element) for node in tree.walk(line))
        )

    def _rest_of(self, line: tree.Line, position: int) -> ir.Body:
        if position == len(line.statements):
            return self._path(self._following[line])
        node = line.statements[position]
        match node:
            case tree.Return():
                self._returns = True
                return (jumps.pop_return_address(Shorthand(node.span)),)
            case tree.If(condition=condition):
                return self._either(line, condition, self._rest_of(line, position + 1))
            case tree.Goto(target=tree.Target(number=label), condition=test):
                taken = self._path(self._segment.labelled[label])
                return self._either(line, test, taken) if test else taken
        code = lower_statement(self._segment, Site(line, position))
        return (*code, *self._rest_of(line, position + 1))

    def _either(self, line: tree.Line, test: tree.Expression, taken: ir.Body) -> ir.Body:
        arm = ir.Arm(test.span, expression(test), taken)
        return (ir.If(test.span, (arm,), self._path(self._following[line])),)


def _is_test(node: tree.Statement) -> bool:
    return isinstance(node, tree.If) or (isinstance(node, tree.Goto) and bool(node.condition))
