"""Warnings about a cell or a file that has no errors."""

from collections.abc import Collection, Iterator
from itertools import islice

from boa_kernel.dialects.bbb.check import loops, numbering, omissions, printing
from boa_kernel.dialects.bbb.check.arrays import dimensioned
from boa_kernel.dialects.bbb.check.cells import Cell, is_value
from boa_kernel.dialects.bbb.check.flow import Flow
from boa_kernel.dialects.bbb.check.names import Names, reads
from boa_kernel.dialects.bbb.check.shared_warnings import shared_warnings
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, diagnostic
from boa_kernel.text.edits import insert_before

_MOST_WARNINGS = 50


def warnings(cell: Cell, earlier: Collection[str], arrays: Collection[str]) -> Iterator[Diagnostic]:
    """`earlier` are the variables that the session has set, or has stored lines that set."""
    yield from numbering.repeated_lines(cell)
    yield from numbering.misplaced_lines(cell)
    yield from numbering.unrun_program(cell)
    found = islice(_likely_mistakes(cell, earlier, arrays), _MOST_WARNINGS)
    yield from sorted(found, key=lambda each: each.labels[0].span.start)


def _likely_mistakes(
    cell: Cell, earlier: Collection[str], arrays: Collection[str]
) -> Iterator[Diagnostic]:
    yield from shared_warnings(cell.every_line)
    if [line.span.text.lower() for line in cell.every_line[:2]] in (["exit"], ["quit"]):
        # This is how a prompt is left.
        return
    names = Names(cell.every_line, earlier, {*arrays, *dimensioned(cell.every_line)})
    numbered = sorted({line.number: line for line in cell.lines}.values(), key=lambda n: n.number)
    # Lines that are only stored may rely on cells that are still to come.
    starts_afresh = cell.has_command("new") and cell.has_command("run")
    runs_now = (cell.runs_itself or starts_afresh) and not cell.is_loaded
    is_only_stored = cell.stores_without_running or cell.is_loaded
    yield from names.never_set(cell.every_line, set(cell.lines if is_only_stored else ()))
    if runs_now or not cell.lines:
        yield from names.never_changed()
    parts = [p for p in cell.parts if isinstance(p, list) and p[0].number >= FIRST_UNNUMBERED]
    for lines in filter(None, (numbered, *parts)):
        flow = Flow(lines)
        is_whole = runs_now or lines is not numbered
        if runs_now if lines is numbered else len(cell.parts) == 1:
            yield from names.set_too_late(flow.opening())
            yield from flow.from_the_top()
        yield from flow.anywhere()
        yield from omissions.forgotten_jump(flow)
        if is_whole:
            yield from omissions.divisor_never_counted(flow)
        yield from loops.pairing(flow, is_whole=is_whole)
    for line in cell.every_line:
        for statement in line.statements:
            yield from names.in_quotes(statement)
            if isinstance(statement, tree.For):
                yield from loops.wrong_direction(statement, names)
            elif isinstance(statement, tree.Print):
                yield from printing.foreign_notation(statement, line)
                yield from printing.dropped_fraction(statement)
    if not cell.lines:
        yield from _dropped_values(cell, names)


def _dropped_values(cell: Cell, names: Names) -> Iterator[Diagnostic]:
    for line in filter(is_value, cell.unnumbered[:-1] if cell.has_value else cell.unnumbered):
        value = line.statements[-1]
        if all(names.is_set(each.name) for each in reads(value)):
            message = "this value is dropped: a cell shows only its last line's"
            hint, fix = "To show it, write `print` first.", insert_before(value.span, "print ")
            match value:
                case tree.Value(expression=tree.Binary(left=tree.Variable(name=name))):
                    hint = f"To change {wording.code(name)}, assign to it. {hint}"
                    fix = insert_before(value.span, f"{name} = ")
            yield diagnostic(Kind.WARNING, message, value.span, hint=hint, fix=fix)
