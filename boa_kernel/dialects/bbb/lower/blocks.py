"""Lays a run of lines out as basic blocks, with as few jumps between them as it can."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.addresses import FIRST_DIRECT, after, start_of
from boa_kernel.dialects.bbb.lower.inlining import Inliner
from boa_kernel.dialects.bbb.lower.statements import LineLowering, prologue
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, I32
from boa_kernel.text.source import Span


@dataclass
class _Piece:
    """The code of a line, and of any that became part of its `if`."""

    line: tree.Line
    code: list[ir.Statement]

    @property
    def is_resumed(self) -> bool:
        """Whether something may jump to just after it."""
        kinds = tree.For | tree.Next | tree.Gosub
        is_direct = self.line.number >= FIRST_DIRECT
        return isinstance(self.line.statement, (kinds | tree.Goto) if is_direct else kinds)


def lower(
    lines: Sequence[tree.Line], jumps_to: Callable[[int], int], is_observed: bool
) -> tuple[ir.Body, list[int]]:
    """Gives code that starts at the address in ENTRY, and returns the address that it leaves for.

    It can be entered only at the addresses that are given with it. `jumps_to` counts the
    statements in the whole program that name a line.
    """
    span, end = lines[0].span, after(lines[-1].number)
    jumps = Counter({line.number: jumps_to(line.number) for line in lines})
    blocks: list[tuple[Span, int, list[ir.Statement]]] = []
    for piece in _structured(_pieces(lines, jumps, is_observed), jumps):
        line = piece.line
        if not blocks or jumps[line.number]:
            blocks.append((line.span, start_of(line.number), []))
        blocks[-1][2].extend(piece.code)
        if piece.is_resumed:
            blocks.append((line.span, after(line.number), []))
    body = ir.Blocks(
        span,
        ir.Load(span, I32, addresses.ENTRY),
        tuple(ir.Block(where, label, tuple(code)) for where, label, code in blocks),
    )
    code = *prologue(span), body, ir.Return(span, building.operand(span, end))
    return code, [label for _, label, _ in blocks if label != end]


def _pieces(lines: Sequence[tree.Line], jumps: Counter[int], is_observed: bool) -> list[_Piece]:
    extent = start_of(lines[0].number), after(lines[-1].number)
    loops: dict[str, tree.Line] = {}

    def statement(line: tree.Line) -> list[ir.Statement]:
        return LineLowering(line, jumps, extent, loops).statement()

    pieces, inliner = [], Inliner(lines, statement)
    for line in lines:
        node = line.statement
        if isinstance(node, tree.For):
            loops[node.variable.name] = line
        code = [] if isinstance(node, tree.Remark) else [ir.Mark(line.span), *statement(line)]
        if isinstance(node, tree.Gosub) and not is_observed:
            # A copy takes the place of the jump to the subroutine.
            code[-1:] = inliner.subroutine(node.target.number) or code[-1:]
        pieces.append(_Piece(line, code))
    jumps.update(inliner.rejoined)
    return pieces


def _structured(pieces: list[_Piece], jumps: Counter[int]) -> list[_Piece]:
    """An `if` that skips lines which nothing else jumps into becomes a branch around them."""
    for index in reversed(range(len(pieces))):
        code, node = pieces[index].code, pieces[index].line.statement
        if not isinstance(node, tree.Goto) or node.condition is None:
            continue
        target = _reached_in_order(pieces, index + 1, node.target.number, jumps)
        if target is None:
            continue
        assert isinstance(code[-1], ir.If)
        [arm], end = code[-1].arms, target
        jumps[node.target.number] -= 1
        skipped, otherwise = _joined(pieces[index + 1 : target]), list[ir.Statement]()
        # If those lines end by skipping the next ones, then the next ones are an `else`.
        match pieces[target - 1].line.statement:
            case tree.Goto(condition=None, target=past) if beyond := _reached_in_order(
                pieces, target, past.number, jumps
            ):
                jumps[past.number] -= 1
                skipped, otherwise, end = skipped[:-1], _joined(pieces[target:beyond]), beyond
        unless = ir.Arm(arm.span, ir.Not(arm.span, BOOL, arm.condition), tuple(skipped))
        code[-1] = ir.If(node.span, (unless,), tuple(otherwise))
        del pieces[index + 1 : end]
    return pieces


def _reached_in_order(
    pieces: list[_Piece], start: int, number: int, jumps: Counter[int]
) -> int | None:
    """The index of the line with this number, if no jump lands between `start` and it."""
    for index in range(start, len(pieces)):
        piece = pieces[index]
        if piece.line.number == number:
            return index if number < FIRST_DIRECT else None
        if jumps[piece.line.number] or piece.is_resumed:
            break
    return None


def _joined(pieces: list[_Piece]) -> list[ir.Statement]:
    return [statement for piece in pieces for statement in piece.code]
