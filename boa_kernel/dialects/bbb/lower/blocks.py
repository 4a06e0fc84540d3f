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

from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.dialects.bbb.lower.addresses import Site, after, sites, start_of
from boa_kernel.dialects.bbb.lower.expressions import condition
from boa_kernel.dialects.bbb.lower.inlining import Inliner
from boa_kernel.dialects.bbb.lower.jumps import prologue
from boa_kernel.dialects.bbb.lower.segments import SegmentLines
from boa_kernel.dialects.bbb.lower.shorthand import Shorthand
from boa_kernel.dialects.bbb.lower.state import ENTRY
from boa_kernel.dialects.bbb.lower.statements import lower_statement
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
    later_blocks: list[tuple[int, list[ir.Statement]]]
    """One for each point in the line, or just after it, that something may jump to."""

    @property
    def final_goto(self) -> tree.Goto | None:
        """The `goto` that ends the line, if every way through the line reaches it."""
        statements = self.line.statements
        if self.later_blocks or any(isinstance(each, tree.If) for each in statements):
            return None
        return statements[-1] if statements and isinstance(statements[-1], tree.Goto) else None


def lower(
    lines: Sequence[tree.Line], jumps_to: Callable[[int], int], is_observed: bool
) -> tuple[ir.Body, list[int]]:
    """Gives code that starts at the address in ENTRY, and returns the address that it leaves for.

    It can be entered only at the addresses that are given with it. `jumps_to` counts the
    statements in the whole program that may jump to a label.
    """
    b, segment, end = Shorthand(lines[0].span), SegmentLines(lines), after(lines[-1].number)
    arrivals = Counter({line.number: jumps_to(line.label) for line in lines if line.label})
    # A debugger needs the marks, which copies of subroutines do not have.
    inliner = None if is_observed else Inliner(segment)
    pieces = [_piece(segment, line, inliner) for line in lines]
    arrivals.update(inliner.jumped_to if inliner else ())
    # The runner finds a point inside a line by way of the line's start.
    arrivals.update(each.line.number for each in pieces if len(each.later_blocks) > 1)
    blocks: list[tuple[Span, int, list[ir.Statement]]] = []
    for piece in _with_branches(segment, pieces, arrivals):
        line = piece.line
        if not blocks or arrivals[line.number]:
            blocks.append((line.span, start_of(line.number), []))
        blocks[-1][2].extend(piece.code)
        blocks += [(line.span, address, code) for address, code in piece.later_blocks]
    body = blocks[0][2]
    if len(blocks) > 1 or any(isinstance(node, ir.Jump) for node in walk(*body)):
        made = [ir.Block(span, addresses.label(span, at), tuple(code)) for span, at, code in blocks]
        body = [ir.Blocks(b.span, b.value(ENTRY), tuple(made))]
    entries = [address for _, address, _ in blocks if address != end]
    return (*prologue(b, segment), *body, b.leave_with(b.label(end))), entries


def _piece(segment: SegmentLines, line: tree.Line, inliner: Inliner | None) -> _Piece:
    """Works backward, so that an `if` finds the code that depends on it already made."""
    end = after(line.number)
    code: list[ir.Statement] = []
    later: list[tuple[int, list[ir.Statement]]] = []
    if line.number >= FIRST_UNNUMBERED and any(tree.targets(line)):
        later = [(end, [])]
    for site in reversed(sites(line)):
        node = site.statement
        if _is_returned_to(node):
            inside = [] if site.address_after == end else [(site.address_after, code)]
            later, code = [*inside, *(later or [(end, [])])], []
        if isinstance(node, tree.If):
            b = Shorthand(node.span)
            skip = (b.jump(b.label(end)),) if len(later) > 1 else ()
            arm = ir.Arm(node.span, condition(node.condition), tuple(code))
            code = [ir.If(node.span, (arm,), skip)]
        else:
            code = lower_statement(segment, site) + code
            if isinstance(node, tree.Gosub) and inliner:
                # A copy takes the place of the jump to the subroutine.
                code[-1:] = inliner.subroutine(node.target) or code[-1:]
        code.insert(0, ir.Mark(_marked_text(site)))
    return _Piece(line, code, later)


def _is_returned_to(node: tree.Statement) -> bool:
    """Whether something may jump to just after it."""
    if isinstance(node, tree.On):
        return node.is_gosub
    return isinstance(node, tree.For | tree.Next | tree.Gosub)


def _marked_text(site: Site) -> Span:
    if len(site.line.statements) == 1:
        return site.line.span
    return site.statement.span if site.position else site.line.span.through(site.statement.span)


def _with_branches(
    segment: SegmentLines, pieces: list[_Piece], arrivals: Counter[int]
) -> list[_Piece]:
    """An `if` that skips lines which nothing else jumps into becomes a branch around them."""

    def reached_in_order(start: int, jump: tree.Goto) -> int | None:
        """The index of the jump's line, if no jump lands between `start` and it."""
        line = segment.line_named(jump.target)
        for index in range(start, len(pieces) if line else 0):
            piece = pieces[index]
            if piece.line is line:
                arrivals[piece.line.number] -= 1
                return index
            if arrivals[piece.line.number] or piece.later_blocks:
                break
        return None

    for index in reversed(range(len(pieces))):
        code, node = pieces[index].code, pieces[index].final_goto
        if node is None or node.condition is None:
            continue
        if (target := reached_in_order(index + 1, node)) is None:
            continue
        assert isinstance(code[-1], ir.If)
        [arm], end = code[-1].arms, target
        skipped, otherwise = _joined(pieces[index + 1 : target]), list[ir.Statement]()
        # If those lines end by skipping the next ones, then the next ones are an `else`.
        past = pieces[target - 1].final_goto
        if past and not past.condition and (beyond := reached_in_order(target, past)):
            skipped, otherwise, end = skipped[:-1], _joined(pieces[target:beyond]), beyond
        unless = ir.Arm(arm.span, ir.Not(arm.span, BOOL, arm.condition), tuple(skipped))
        code[-1] = ir.If(node.span, (unless,), tuple(otherwise))
        del pieces[index + 1 : end]
    return pieces


def _joined(pieces: list[_Piece]) -> list[ir.Statement]:
    return [statement for piece in pieces for statement in piece.code]
