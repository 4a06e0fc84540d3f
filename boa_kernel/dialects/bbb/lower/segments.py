"""What the lowering of one line needs to know of the lines that are compiled with it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

from boa_kernel.dialects.bbb.lower.addresses import Site, sites
from boa_kernel.dialects.bbb.syntax import tree


class SegmentLines:
    def __init__(self, lines: Sequence[tree.Line]) -> None:
        self.lines = lines
        self.labelled = {line.label: line for line in lines if line.label}
        self._kinds = {type(statement) for line in lines for statement in line.statements}

    def has(self, kind: type[tree.Statement]) -> bool:
        return kind in self._kinds

    def line_named(self, target: tree.Target | tree.Expression) -> tree.Line | None:
        """None if the line is computed, or is not in this segment."""
        return self.labelled.get(target.number) if isinstance(target, tree.Target) else None

    def closing(self, opening: Site) -> Site | None:
        return closing_next(opening, self.lines[self.lines.index(opening.line) + 1 :])

    @cached_property
    def openings(self) -> dict[tree.Next, tuple[tree.For, int]]:
        """For each `next`, the `for` that it is likely to continue, and the address after that."""
        found: dict[tree.Next, tuple[tree.For, int]] = {}
        nearest: dict[str, tuple[tree.For, int]] = {}
        unclosed: list[str] = []
        for site in chain.from_iterable(map(sites, self.lines)):
            if isinstance(node := site.statement, tree.For):
                nearest[node.variable.name] = node, site.address_after
                unclosed.append(node.variable.name)
            elif isinstance(node, tree.Next):
                name = node.variable.name if node.variable else "".join(unclosed[-1:])
                if name in nearest:
                    found[node] = nearest[name]
                _close(unclosed, name)
        return found


def closing_next(opening: Site, later_lines: Iterable[tree.Line]) -> Site | None:
    """The first `next` that names the loop's variable, or has no name and closes no inner loop."""
    assert isinstance(opening.statement, tree.For)
    counter, inner = opening.statement.variable.name, list[str]()
    same_line = sites(opening.line)[opening.position + 1 :]
    for site in chain(same_line, chain.from_iterable(map(sites, later_lines))):
        match site.statement:
            case tree.For(variable=variable):
                inner.append(variable.name)
            case tree.Next(variable=tree.Variable(name=name)) if name != counter:
                _close(inner, name)
            case tree.Next(variable=None) if inner:
                inner.pop()
            case tree.Next():
                return site
    return None


def _close(unclosed: list[str], name: str) -> None:
    """Removes the innermost loop on this variable, if there is one, and the loops inside it."""
    if name in unclosed:
        while unclosed.pop() != name:
            pass
