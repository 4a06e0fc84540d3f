"""Compares the uses of arrays in a cell or a file with its `dim` statements."""

from collections.abc import Container, Iterable, Iterator, Sequence

from boa_kernel.dialects.bbb.check.functions import foreign_function
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError
from boa_kernel.dialects.bbb.vocabulary import LIBRARY
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span


def dimensioned(lines: Iterable[tree.Line]) -> dict[str, int]:
    """The number of dimensions in each array's first `dim`."""
    found: dict[str, int] = {}
    for line in lines:
        for statement in line.statements:
            if isinstance(statement, tree.Dim):
                for each in statement.arrays:
                    found.setdefault(each.array.name, len(each.indexes))
    return found


def array_errors(lines: Sequence[tree.Line], others: Container[str] | None) -> Iterator[LineError]:
    """`others` are the arrays that are made elsewhere, or None if any might be."""
    ranks = dimensioned(lines)
    for line in lines:
        nodes = tree.walk(line) if "(" in line.text.text else []
        for node in [each for each in nodes if isinstance(each, tree.Element)]:
            name, rank = node.array.name, len(node.indexes)
            if ranks.get(name, rank) != rank:
                yield LineError(wrong_dimensions(name, ranks[name], node.span), line.label)
            elif name not in ranks and others is not None and name not in others:
                yield LineError(no_dim(name, rank, node.array.span), line.label)


def wrong_dimensions(name: str, rank: int, span: Span) -> ProgramError:
    indexes = "1 index" if rank == 1 else f"{rank} indexes"
    return error(Kind.NAME, f"{wording.code(name)} takes {indexes}, as in its `dim`", span)


def no_dim(name: str, rank: int, span: Span) -> ProgramError:
    if name.startswith("fn") and len(name) <= len("fna1"):
        message = "BBB has no `def` functions: write a subroutine, and call it with `gosub`"
        return error(Kind.NAME, message, span, hint="If you mean an array, it needs a `dim`.")
    if name in ("random", "rand") and rank == 2:
        return error(Kind.NAME, f"BBB has no `{name}`: `1 + rnd(6)` is from 1 to 6", span)
    if foreign := foreign_function(Kind.NAME, name, span):
        return foreign
    example = wording.code(f"dim {name}({', '.join(['10'] * rank)})")
    message = f"there is no array {wording.code(name)}: before using it, write {example}"
    guess = wording.did_you_mean(name, LIBRARY)
    if name.endswith("$") and rank == 1 and not guess:
        guess = f"For one character of a string, write {wording.code(f'mid$({name}, n, 1)')}."
    return error(Kind.NAME, message, span, hint=guess or "`run` and `new` clear all arrays.")
