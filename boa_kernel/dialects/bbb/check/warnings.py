"""Warnings about a cell or a file that has no errors."""

import re
from collections.abc import Collection, Iterator
from itertools import islice

from boa_kernel.dialects.bbb.check import loops
from boa_kernel.dialects.bbb.check.arrays import dimensioned
from boa_kernel.dialects.bbb.check.cells import Cell, is_value
from boa_kernel.dialects.bbb.check.flow import Flow
from boa_kernel.dialects.bbb.check.names import Names, reads
from boa_kernel.dialects.bbb.check.shared_warnings import shared_warnings
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import Edit, insert_before
from boa_kernel.text.source import Span

_MOST_WARNINGS = 50
_WITH_NEWLINES = r'"(?![a-zA-Z]:)[^\\]*(?:\\n[^\\]*)+"'


def warnings(cell: Cell, earlier: Collection[str], arrays: Collection[str]) -> Iterator[Diagnostic]:
    """`earlier` are the variables that the session has set, or has stored lines that set."""
    yield from _repeated_lines(cell)
    yield from _misplaced_lines(cell)
    yield from _unrun_program(cell)
    found = islice(_likely_mistakes(cell, earlier, arrays), _MOST_WARNINGS)
    yield from sorted(found, key=lambda each: each.labels[0].span.start)


def missing_lines(cell: Cell) -> Iterator[Diagnostic]:
    """Only for a whole program: a cell may jump to lines that other cells store."""
    lines = {line.number: line for line in cell.lines}.values()
    labels = {line.label for line in lines}
    for line in lines:
        for target in tree.targets(line):
            if isinstance(target, tree.Target) and target.number not in labels:
                message = f"{name_of(line)} goes to line {target.number}, which is missing"
                yield diagnostic(Kind.WARNING, message, target.span)


def name_of(line: tree.Line) -> str:
    if line.label is None:
        return f"line {line.span.position.line} of {line.span.source.name}"
    return f"line {line.label}"


def _repeated_lines(cell: Cell) -> Iterator[Diagnostic]:
    for part in cell.parts:
        seen: dict[int, tree.Line] = {}
        for line in part if isinstance(part, list) else ():
            if earlier := seen.get(line.number):
                message = f"line {line.number} appears twice, and the later one wins"
                replaced = Label(earlier.span, "this is replaced")
                yield diagnostic(Kind.WARNING, message, line.span, also=replaced)
            seen[line.number] = line


def _misplaced_lines(cell: Cell) -> Iterator[Diagnostic]:
    """A line whose number lacks a 0, or has one too many, as 3 between 20 and 40."""
    lines = [] if cell.is_labelled else cell.lines
    for before, line, after in zip(lines, lines[1:], lines[2:], strict=False):
        for meant in (line.number * 10, line.number // 10 * (line.number % 100 == 0)):
            if before.number + 10 == meant == after.number - 10:
                span = line.span._replace(end=line.text.start)
                message = f"lines run in order of their numbers, so line {line.number} is not here"
                hint, fix = f"Did you mean {meant}?", Edit(span, str(meant))
                yield diagnostic(Kind.WARNING, message, span, hint=hint, fix=fix)


def _unrun_program(cell: Cell) -> Iterator[Diagnostic]:
    if not cell.lines:
        return
    others = cell.unnumbered[:-1] if cell.has_value else cell.unnumbered
    for line in filter(is_value, others):
        message = "this line is an expression, so the cell stores its program without running it"
        hint = "An empty program line needs a comment: `10 '`. To remove one, use `delete 10`."
        yield diagnostic(Kind.WARNING, message, line.span, hint=hint)
    statements = [line for line in others if not is_value(line)]
    if statements and not cell.commands:
        message = "only the lines without a number run now: the numbered ones are just stored"
        hint = (
            "To run all the lines in order, as Tiny BASIC does, start the cell with\n"
            "`%%writefile game.bas`, and then enter `%run game.bas`.\n"
            "If the cell does what you meant, add a line `store`, and this warning will go."
        )
        yield diagnostic(Kind.WARNING, message, statements[0].span, hint=hint)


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
        yield from loops.pairing(flow, is_whole=is_whole)
    for line in cell.every_line:
        for statement in line.statements:
            yield from names.in_quotes(statement)
            if isinstance(statement, tree.For):
                yield from loops.wrong_direction(statement, names)
            elif isinstance(statement, tree.Print):
                yield from _odd_print(statement, line)
    if not cell.lines:
        yield from _dropped_values(cell, names)


def _odd_print(statement: tree.Print, line: tree.Line) -> Iterator[Diagnostic]:
    rest = Span(line.text.source, statement.span.end, line.text.end)
    quoted = re.match(r"(\s*)'(\S[^'\"]*)'\s*$", rest.text)
    if quoted and (not statement.items or isinstance(statement.items[-1], str)):
        span, message = rest.skip(len(quoted[1])), "a `'` starts a comment, so this is not printed"
        fix = Edit(span, f'"{quoted[2]}"')
        yield diagnostic(Kind.WARNING, message, span, hint="Write double quotes.", fix=fix)
    if number := re.search(r"(?<![\w(,])[0-9]{1,2},0[0-9]{2}\b", statement.span.text):
        span = statement.span.skip(number.start()).prefix(len(number[0]))
        if any(isinstance(n, tree.Literal) and n.span.start == span.start for n in statement.items):
            message, hint = "this comma separates two items", "A number has no commas in it."
            fix = Edit(span, span.text.replace(",", ""))
            yield diagnostic(Kind.WARNING, message, span, hint=hint, fix=fix)
    match statement.items:
        case [tree.Literal(value=str(text)) as first, ",", *_] if re.search(
            r"(?<!\w)%[ds]\b", text
        ):
            hint = "Write the text and the values in order, with `;` between them."
            yield diagnostic(
                Kind.WARNING, "`print` fills in no `%d` or `%s`", first.span, hint=hint
            )
    for item in statement.items:
        # A path or a drawing has other backslashes, or a drive.
        if isinstance(item, tree.Literal) and re.fullmatch(_WITH_NEWLINES, item.span.text):
            text = item.span.text.replace("\\n", '" : print "').removesuffix(' : print ""')
            message = "a string has no escapes, so `\\n` is printed as it stands"
            hint = "Each `print` ends its line. For a backslash, write `chr$(92)`."
            yield diagnostic(Kind.WARNING, message, item.span, hint=hint, fix=Edit(item.span, text))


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
