"""Rewrites nested loops as basic blocks, for a back end that limits how deeply loops nest.

    while c { a; break; }       block 0: if not c jump 2; a; jump 2; jump 1
                          =>    block 1: jump 0
                                block 2:

It assumes that `Break` and `Continue` stand only in statements, never inside an expression.
"""

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, I32
from boa_kernel.text.source import Span


def flatten(loop: ir.While) -> ir.Blocks:
    return _Flattener().run(loop)


class _Label:
    """A jump can be made before its block is, so numbers are given out in a second pass."""

    number = 0

    def at(self, span: Span) -> ir.Label:
        return ir.Label(span, I32, self.number, f"block {self.number}")


class _Flattener:
    def __init__(self) -> None:
        self._loops: list[tuple[_Label, _Label]] = []
        self._blocks: list[tuple[_Label, Span, list[ir.Statement | _Goto]]] = []

    def run(self, loop: ir.While) -> ir.Blocks:
        self._statement(loop)
        for number, (label, _, _) in enumerate(self._blocks):
            label.number = number
        blocks = [
            ir.Block(span, label.at(span), tuple(map(_resolve, body)))
            for label, span, body in self._blocks
        ]
        return ir.Blocks(loop.span, blocks[0].label, tuple(blocks))

    def _statement(self, node: ir.Statement) -> None:
        match node:
            case ir.While():
                top, step, done = _Label(), _Label(), _Label()
                self._loops.append((step, done))
                self._begin(top, node.span)
                self._guarded(node.condition, node.body, skip=done, then=step)
                self._begin(step, node.span)
                self._body(node.step)
                self._add(_Goto(node.span, top))
                self._begin(done, node.span)
                self._loops.pop()
            case ir.Continue():
                self._add(_Goto(node.span, self._loops[-1][0]))
            case ir.Break():
                self._add(_Goto(node.span, self._loops[-1][1]))
            case ir.If():
                done = _Label()
                for arm in node.arms:
                    next_arm = _Label()
                    self._guarded(arm.condition, arm.body, skip=next_arm, then=done)
                    self._begin(next_arm, arm.span)
                self._body(node.otherwise)
                self._begin(done, node.span)
            case _:
                self._add(node)

    def _guarded(self, condition: ir.Expression, body: ir.Body, skip: _Label, then: _Label) -> None:
        self._add(_Goto(condition.span, skip, unless=condition))
        self._body(body)
        self._add(_Goto(condition.span, then))

    def _body(self, body: ir.Body) -> None:
        for statement in body:
            self._statement(statement)

    def _begin(self, label: _Label, span: Span) -> None:
        self._blocks.append((label, span, []))

    def _add(self, statement: "ir.Statement | _Goto") -> None:
        self._blocks[-1][2].append(statement)


@ir.node
class _Goto:
    span: Span
    target: _Label
    unless: ir.Expression | None = None


def _resolve(item: ir.Statement | _Goto) -> ir.Statement:
    if not isinstance(item, _Goto):
        return item
    jump = ir.Jump(item.span, item.target.at(item.span))
    if item.unless is None:
        return jump
    return ir.If(item.span, (ir.Arm(item.span, ir.Not(item.span, BOOL, item.unless), (jump,)),))
