"""Boa works out `and`, `or` and `xor` before comparisons, unlike nearly every other language.

    a < b and c < d   =>   (a < b) and (c < d)

This is found in the syntax tree, since the wrong grouping often causes a type error too.
"""

from collections.abc import Iterator

from boa_kernel.dialects.boa.syntax import tree
from boa_kernel.dialects.boa.syntax.parser import COMPARISONS, CONNECTIVES
from boa_kernel.text.diagnostics import Diagnostic, Kind, diagnostic
from boa_kernel.text.edits import Edit, surround

_CONNECTIVES = CONNECTIVES.split()
_LOOSEST = (*COMPARISONS.split(), *_CONNECTIVES)


def connective_inside_comparison(comparison: tree.Binary) -> Diagnostic | None:
    """For the whole of a run of comparisons."""
    operations = list(_operations(comparison))
    inner = next((each for each in operations if each.operator.text in _CONNECTIVES), None)
    if inner is None:
        return None
    word = inner.operator.text
    return diagnostic(
        Kind.WARNING,
        f"`{word}` is worked out before `{comparison.operator.text}` in Boa",
        inner.span,
        label="this is grouped first",
        hint=f"Put each comparison in brackets, as in `(a < b) {word} (c < d)`.",
        fix=_bracketed(operations),
    )


def _operations(whole: tree.Expression) -> Iterator[tree.Binary]:
    """Its comparisons and connectives that are not in brackets, in the order of the text."""
    found, pending = [], [whole]
    for each in pending:
        if isinstance(each, tree.Binary) and each.operator.text in _LOOSEST:
            found.append(each)
            pending += (each.left, each.right)
    yield from sorted(found, key=lambda each: each.operator.span.start)


def _bracketed(operations: list[tree.Binary]) -> Iterator[Edit]:
    """Also completes `x == 1 or 2`."""
    operands = [side for each in operations for side in (each.left, each.right)]
    joined = set(operations)
    leaves = sorted((e for e in operands if e not in joined), key=lambda each: each.span.start)
    first, subject = 0, ""
    for last, operation in enumerate([*operations, None]):
        if operation and operation.operator.text not in _CONNECTIVES:
            continue
        span = leaves[first].span.through(leaves[last].span)
        if last > first:
            subject = f"{leaves[first].span.text} {operations[first].operator.text} "
            yield from surround(span, "(", ")")
        elif subject and isinstance(leaves[first], tree.Literal):
            yield from surround(span, f"({subject}", ")")
        first = last + 1
