"""Lowers one BBB line, which is assumed to have been checked.

10 print "x", x   =>   print_item("x"); print_gap(); print_line(format_int(@x))
"""

from boa_kernel.dialects.bbb.lower import jumps, loops
from boa_kernel.dialects.bbb.lower.addresses import STOP
from boa_kernel.dialects.bbb.lower.expressions import as_text, expression, variable
from boa_kernel.dialects.bbb.lower.jumps import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING


def lower_line(segment: SegmentLines, line: tree.Line) -> list[ir.Statement]:
    node = line.statement
    b = Shorthand(node.span)
    match node:
        case tree.Let():
            return [b.store(variable(node.variable), expression(node.value))]
        case tree.Print():
            return _print(b, node)
        case tree.Input():
            return _input(b, node)
        case tree.Goto():
            jump = jumps.goto(b, segment, line.number, node.target)
            return [b.when(expression(node.condition), *jump)] if node.condition else jump
        case tree.Gosub():
            return jumps.gosub(b, segment, line.number, node.target)
        case tree.Return():
            return jumps.return_(b, segment)
        case tree.For():
            return loops.for_(b, segment, line.number, node)
        case tree.Next():
            return loops.next_(b, segment, node)
        case tree.End():
            return [b.leave_with(b.label(STOP))]
        case tree.Value():
            value = expression(node.expression)
            show = intrinsics.SHOW_STRING if value.type is STRING else intrinsics.SHOW_INTEGER
            return [b.do(show, value)]
    return []


def _print(b: Shorthand, node: tree.Print) -> list[ir.Statement]:
    code = []
    for item in node.items:
        if item == ",":
            code.append(b.do(intrinsics.PRINT_GAP))
        elif isinstance(item, tree.Expression):
            printer = intrinsics.PRINT_LINE if item is node.items[-1] else intrinsics.PRINT_ITEM
            code.append(b.do(printer, as_text(expression(item))))
    return code if node.items else [b.do(intrinsics.PRINT_LINE, "")]


def _input(b: Shorthand, node: tree.Input) -> list[ir.Statement]:
    names = building.argument_array(b.span, STRING, [each.name for each in node.variables])
    code = [b.do(intrinsics.READ_ANSWERS, "? " if node.prompt is None else node.prompt, names)]
    for index, target in enumerate(map(variable, node.variables)):
        answer = intrinsics.STRING_ANSWER if target.type is STRING else intrinsics.INTEGER_ANSWER
        code.append(b.store(target, building.intrinsic(b.span, answer, index)))
    return code
