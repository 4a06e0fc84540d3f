"""Lays a segment's lines out as basic blocks, with as few jumps between them as it can.

    10 if x > 0 then goto 30          if not (x > 0):
    20 let x = 0 - x            =>        x = 0 - x
    30 print x                        print x

A block begins only where something can jump to. It assumes that the segment is compiled again if
the program gains a jump into the middle of a block.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.addresses import after, start_of
from boa_kernel.dialects.bbb.lower.inlining import Inliner
from boa_kernel.dialects.bbb.lower.jumps import SegmentLines, prologue
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.state import ENTRY
from boa_kernel.dialects.bbb.lower.statements import lower_line
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL
from boa_kernel.ir.walk import walk
from boa_kernel.text.source import Span


@dataclass
class _Piece:
    """The code of a line, and of any that became part of its `if`."""

    line: tree.Line
    code: list[ir.Statement]

    @property
    def can_be_returned_to(self) -> bool:
        """Whether something may jump to just after it."""
        kinds = tree.For | tree.Next | tree.Gosub
        is_unnumbered = self.line.number >= FIRST_UNNUMBERED
        return isinstance(self.line.statement, (kinds | tree.Goto) if is_unnumbered else kinds)


def lower(
    lines: Sequence[tree.Line], jumps_to: Callable[[int], int], is_observed: bool
) -> tuple[ir.Body, list[int]]:
    """Gives code that starts at the address in ENTRY, and returns the address that it leaves for.

    It can be entered only at the addresses that are given with it. `jumps_to` counts the
    statements in the whole program that name a line.
    """
    b, segment, end = Shorthand(lines[0].span), SegmentLines(lines), after(lines[-1].number)
    arrivals = Counter({line.number: jumps_to(line.number) for line in lines})
    blocks: list[tuple[Span, int, list[ir.Statement]]] = []
    for piece in _with_branches(_pieces(segment, arrivals, is_observed), arrivals):
        line = piece.line
        if not blocks or arrivals[line.number]:
            blocks.append((line.span, start_of(line.number), []))
        blocks[-1][2].extend(piece.code)
        if piece.can_be_returned_to:
            blocks.append((line.span, after(line.number), []))
    body = blocks[0][2]
    if len(blocks) > 1 or any(isinstance(node, ir.Jump) for node in walk(*body)):
        made = [ir.Block(span, addresses.label(span, at), tuple(code)) for span, at, code in blocks]
        body = [ir.Blocks(b.span, b.value(ENTRY), tuple(made))]
    entries = [address for _, address, _ in blocks if address != end]
    return (*prologue(b, segment), *body, b.leave_with(b.label(end))), entries


def _pieces(segment: SegmentLines, arrivals: Counter[int], is_observed: bool) -> list[_Piece]:
    pieces, inliner = [], Inliner(segment.lines, partial(lower_line, segment))
    for line in segment.lines:
        node = line.statement
        code = lower_line(segment, line)
        if not isinstance(node, tree.Remark):
            code.insert(0, ir.Mark(line.span))
        if isinstance(node, tree.Gosub) and not is_observed:
            # A copy takes the place of the jump to the subroutine.
            code[-1:] = inliner.subroutine(node.target.number) or code[-1:]
        pieces.append(_Piece(line, code))
    arrivals.update(inliner.jumped_to)
    return pieces


def _with_branches(pieces: list[_Piece], arrivals: Counter[int]) -> list[_Piece]:
    """An `if` that skips lines which nothing else jumps into becomes a branch around them."""
    for index in reversed(range(len(pieces))):
        code, node = pieces[index].code, pieces[index].line.statement
        if not isinstance(node, tree.Goto) or node.condition is None:
            continue
        target = _reached_in_order(pieces, index + 1, node.target.number, arrivals)
        if target is None:
            continue
        assert isinstance(code[-1], ir.If)
        [arm], end = code[-1].arms, target
        arrivals[node.target.number] -= 1
        skipped, otherwise = _joined(pieces[index + 1 : target]), list[ir.Statement]()
        # If those lines end by skipping the next ones, then the next ones are an `else`.
        match pieces[target - 1].line.statement:
            case tree.Goto(condition=None, target=past) if beyond := _reached_in_order(
                pieces, target, past.number, arrivals
            ):
                arrivals[past.number] -= 1
                skipped, otherwise, end = skipped[:-1], _joined(pieces[target:beyond]), beyond
        unless = ir.Arm(arm.span, ir.Not(arm.span, BOOL, arm.condition), tuple(skipped))
        code[-1] = ir.If(node.span, (unless,), tuple(otherwise))
        del pieces[index + 1 : end]
    return pieces


def _reached_in_order(
    pieces: list[_Piece], start: int, number: int, arrivals: Counter[int]
) -> int | None:
    """The index of the line with this number, if no jump lands between `start` and it."""
    for index in range(start, len(pieces)):
        piece = pieces[index]
        if piece.line.number == number:
            return index if number < FIRST_UNNUMBERED else None
        if arrivals[piece.line.number] or piece.can_be_returned_to:
            break
    return None


def _joined(pieces: list[_Piece]) -> list[ir.Statement]:
    return [statement for piece in pieces for statement in piece.code]
