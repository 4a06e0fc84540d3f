"""Reads and checks a cell or a file, and works out what kind it is."""

import re
from collections.abc import Collection, Container, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from itertools import groupby

from boa_kernel.dialects.bbb.check import labels
from boa_kernel.dialects.bbb.check.arrays import array_errors, dimensioned
from boa_kernel.dialects.bbb.check.corrections import Corrector
from boa_kernel.dialects.bbb.check.foreign_names import fraction_errors
from boa_kernel.dialects.bbb.check.types import check_statement
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError
from boa_kernel.dialects.bbb.syntax.parser import lines_of, parse_line
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.dialects.bbb.vocabulary import UNRESERVED_FUNCTIONS
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

Part = tree.Command | list[tree.Line]
"""A command, a run of lines to store, or a run of unnumbered lines to run at once."""

_MOST_ERRORS_IN_A_CELL = 100
_DIM = re.compile(r"dim(.*)", re.IGNORECASE)
_ARRAY_NAME = re.compile(r"([a-z][a-z0-9]*\$?)\s*\(")


class Origin(Enum):
    CELL = auto()
    FILE = auto()
    """It is run, or checked."""
    LOAD = auto()
    """It replaces the stored program."""


class Cell:
    def __init__(self, entries: Sequence[tree.Entry], *, is_labelled: bool = False) -> None:
        self.is_labelled = is_labelled
        """Its lines are one program in Tiny BASIC's form, which `labels` explains."""
        self.is_loaded = False
        """It is a file for `load`, so nothing in it runs yet."""
        self.errors: list[LineError] = []
        self.parts: list[Part] = []
        for kind, run in groupby(entries, key=_kind):
            self.parts.extend(_parts(list(run), is_unnumbered=kind == "unnumbered"))
        self.every_line = [line for part in self.parts if isinstance(part, list) for line in part]
        self.lines = [line for line in self.every_line if line.number < FIRST_UNNUMBERED]
        self.unnumbered = [line for line in self.every_line if line.number >= FIRST_UNNUMBERED]
        self.commands = [part for part in self.parts if isinstance(part, tree.Command)]
        self.has_value = bool(entries) and is_value(entries[-1])
        self.runs_itself = bool(self.lines) and not self.unnumbered and not self.commands
        self.stores_without_running = not self.runs_itself and not self.has_command("run")

    def has_command(self, name: str) -> bool:
        return any(command.name == name for command in self.commands)

    @cached_property
    def extent(self) -> tuple[int, int]:
        numbers = [line.number for line in self.lines]
        return min(numbers), max(numbers)


def is_value(entry: tree.Entry) -> bool:
    last = entry.statements[-1] if isinstance(entry, tree.Line) and entry.statements else None
    return isinstance(last, tree.Value)


def read_cell(
    codes: Sequence[Span], origin: Origin, arrays: Collection[str], variables: Container[str]
) -> Cell:
    """`arrays` and `variables` are those that the session has. The caller must look at `errors`."""
    entries, errors = _parse(codes, origin, arrays)
    lines = [entry for entry in entries if isinstance(entry, tree.Line)]
    starts_afresh = any(isinstance(each, tree.Command) and each.name == "new" for each in entries)
    known = {*(() if starts_afresh else arrays), *dimensioned(lines), *_perhaps_arrays(errors)}
    if UNRESERVED_FUNCTIONS & known.symmetric_difference(arrays):
        # Only now is it known which of these names are functions, and which are arrays.
        entries, errors = _parse(codes, origin, known)
        lines = [entry for entry in entries if isinstance(entry, tree.Line)]
    is_whole_program = origin is not Origin.CELL and len(lines) == len(entries)
    has_label = [line.label is not None for line in lines]
    if is_whole_program and not all(has_label) and (any(has_label) or origin is Origin.LOAD):
        cell = Cell(labels.as_written(codes, lines), is_labelled=True)
        errors += labels.label_errors(cell.lines)
    else:
        cell = Cell([*map(_as_not_last, entries[:-1]), *entries[-1:]])
    cell.is_loaded = origin is Origin.LOAD
    # Other cells may make arrays for a cell, or for a program that is loaded.
    others = known if is_whole_program and origin is Origin.FILE else None
    cell.errors = [*errors, *_type_errors(cell.every_line), *array_errors(cell.every_line, others)]
    if is_whole_program or cell.runs_itself or cell.has_command("run"):
        cell.errors += fraction_errors(cell.every_line, variables)
    if cell.errors:
        with ignoring_bugs():
            corrector = Corrector(codes, cell.every_line, known, variables)
            cell.errors = list(corrector.corrected(cell.errors))
    return cell


def _parse(
    codes: Sequence[Span], origin: Origin, arrays: Collection[str]
) -> tuple[list[tree.Entry], list[LineError]]:
    entries: list[tree.Entry] = []
    errors: list[LineError] = []
    for line in (line for code in codes for line in lines_of(code)):
        try:
            if entry := parse_line(line, arrays):
                entries.append(entry)
        except LineError as failure:
            # Its traceback would keep the whole parse alive.
            failure.__context__, failure.is_unparsed = None, True
            errors.append(failure.with_traceback(None))
            if origin is Origin.CELL and len(errors) == _MOST_ERRORS_IN_A_CELL:
                break
    return entries, errors


def _perhaps_arrays(errors: Sequence[LineError]) -> Iterator[str]:
    """The names in a `dim` that did not parse. Their uses should not be reported as well."""
    for span in filter(None, (each.cause.span for each in errors)):
        if dim := _DIM.search(span.source.line(span.position.line).text):
            yield from set(_ARRAY_NAME.findall(dim[1].lower())) - UNRESERVED_FUNCTIONS


def _type_errors(lines: Sequence[tree.Line]) -> Iterator[LineError]:
    for line in lines:
        for statement in line.statements:
            try:
                check_statement(statement)
            except ProgramError as failure:
                yield LineError(failure, line.label)


def _as_not_last(entry: tree.Entry) -> tree.Entry:
    return labels.without_spare_value(entry) if isinstance(entry, tree.Line) else entry


def _kind(entry: tree.Entry) -> str:
    if isinstance(entry, tree.Command):
        return "command"
    return "numbered" if entry.number else "unnumbered"


def _parts(run: list[tree.Entry], *, is_unnumbered: bool) -> list[Part]:
    commands: list[Part] = [entry for entry in run if isinstance(entry, tree.Command)]
    lines = [entry for entry in run if isinstance(entry, tree.Line)]
    if is_unnumbered:
        lines = [replace(line, number=n) for n, line in enumerate(lines, FIRST_UNNUMBERED)]
    return commands or [lines]
