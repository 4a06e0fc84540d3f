"""Finds the variables that a program uses as indexes, so that they can point at their cells.

It reads the text, as in `a[i]`, `a(j + 1)`, `grid[y][x]`, `g(y, x)` and `$a -> $i`. A wrong guess
is harmless, since it counts only where the first name is an array and the second an integer.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from boa_kernel.session.diagrams.snapshots import Arrow, Compound, Path, Scalar, Snapshot

_NAME = r"[^\W\d]\w*|(?<=\$)\d+"
_INDEX = rf"\s*\(?\s*\$?({_NAME})?\s*(?:[-+]?\s*\d+\s*)?"
_USE = re.compile(
    rf"(?<!\w)(?=({_NAME})\$?\s*(?:[\[(]|->){_INDEX}(?:(?:,|\]\s*\[|\)\s*->){_INDEX})?(?:[\])]|->))"
)


class Use(NamedTuple):
    array: str
    dimension: int
    variable: str


class IndexMarker(NamedTuple):
    dimension: int
    position: int
    variable: str


IndexMarkers = dict[Path, tuple[IndexMarker, ...]]
"""By the path of the array."""


def uses_in(text: str) -> set[Use]:
    return {
        Use(array, dimension, variable)
        for array, *variables in _USE.findall(text)
        for dimension, variable in enumerate(variables)
        if variable
    }


def pointers(snapshot: Snapshot, uses: Iterable[Use]) -> IndexMarkers:
    """Only the globals and the innermost call's variables are in scope."""
    keys = list(snapshot.calls)
    visible = dict(pair for key in keys[:1] + keys[-1:] for pair in _named_parts(snapshot, (key,)))
    found: IndexMarkers = {}
    for use in sorted(uses):
        index = snapshot.part_at(visible[use.variable]) if use.variable in visible else None
        if isinstance(index, Scalar) and isinstance(index.number, int):
            for path in _arrays_named(snapshot, visible, use.array):
                pointer = IndexMarker(use.dimension, index.number, use.variable)
                found[path] = (*found.get(path, ()), pointer)
    return found


def _arrays_named(snapshot: Snapshot, visible: dict[str, Path], name: str) -> Iterator[Path]:
    """A variable of that name, or else a field of what some variable holds, as in `self.items`."""
    paths = [visible[name]] if name in visible else []
    for owner in [] if paths else visible.values():
        paths += [p for n, p in _named_parts(snapshot, _followed(snapshot, owner)) if n == name]
    for path in dict.fromkeys(_followed(snapshot, each) for each in paths):
        if isinstance(part := snapshot.part_at(path), Compound) and part.subscript:
            yield path


def _named_parts(snapshot: Snapshot, path: Path) -> list[tuple[str, Path]]:
    whole = snapshot.part_at(path)
    if not isinstance(whole, Compound) or whole.subscript:
        return []
    return [(name.strip("$(,)"), (*path, name)) for name, _ in whole.parts]


def _followed(snapshot: Snapshot, path: Path) -> Path:
    part = snapshot.part_at(path)
    return snapshot.targets[part.target] if isinstance(part, Arrow) else path
