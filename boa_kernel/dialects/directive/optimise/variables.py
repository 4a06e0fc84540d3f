"""Lowers the reading and writing of variables, so that most need no search through the scopes.

A variable that the code itself declares is found while compiling, and may have a known type. If
nothing else could ever see it, it is a plain local. Any other is looked up once for a whole loop.
"""

from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, Type
from boa_kernel.text.source import Span

_MOST_SUGGESTIONS = 50
Helper = Callable[..., ir.Expression]
"""Makes a call from a span, the name of one of the engine's helpers, and its arguments."""


@dataclass(frozen=True)
class Place:
    local: ir.Local
    type: Type
    is_plain: bool = False
    """The local holds the value itself, and not a `Variable`."""
    specification: ir.Expression | None = None
    """For a plain one. None accepts anything."""


class Variables:
    def __init__(self) -> None:
        self.declared = ChainMap[Name, Place]()
        self.outside_loop: dict[Name, ir.Local] | None = None
        """What to look up before the outermost loop that is being lowered."""
        self.need_scopes: set[Item] = set()
        """The blocks that were tried without one."""
        self.arguments: dict[int, ir.Local] = {}
        """Those to fetch before anything else."""
        self.inside_loop: dict[Name, None] = {}
        """The plain variables of that loop, for "did you mean"."""

    def place(self, name: Name) -> Place | None:
        if name in self.declared:
            return self.declared[name]
        if self.outside_loop is None:
            return None
        self.inside_loop.update(dict.fromkeys(self.in_blocks()))
        local = self.outside_loop.setdefault(name, ir.Local(name.decode(), DYNAMIC))
        return Place(local, DYNAMIC)

    def in_blocks(self) -> list[Name]:
        return [*islice(chain.from_iterable(self.declared.maps[:-1]), _MOST_SUGGESTIONS)]

    def fetch_arguments(self, span: Span, scope: ir.Local) -> ir.Body:
        given = dynamic.Member(span, DYNAMIC, building.operand(span, scope), "arguments")
        return tuple(
            store(span, local, Element(span, local.type, given, building.operand(span, index), ""))
            for index, local in self.arguments.items()
        )

    def look_up(self, span: Span, scope: ir.Local) -> ir.Body:
        found, self.outside_loop = self.outside_loop or {}, None
        known = b" ".join(self.inside_loop)
        self.inside_loop = {}
        return tuple(
            store(span, local, dynamic.call_helper(span, DYNAMIC, "locate", scope, name, known))
            for name, local in found.items()
        )


def read(span: Span, place: Place) -> ir.Expression:
    held = building.operand(span, place.local)
    return held if place.is_plain else dynamic.Member(span, place.type, held, "value")


def write(span: Span, run: Helper, name: Name, place: Place, value: ir.Expression) -> ir.Body:
    is_right_type = place.type is not DYNAMIC and value.type == place.type
    if place.is_plain:
        if place.specification and not is_right_type:
            value = building.holding([value], partial(_accepted, span, run, name, place))
        return (store(span, place.local, value),)
    if is_right_type:
        return (dynamic.StoreMember(span, place.local, "value", value),)
    return (ir.Evaluate(span, run(span, "store", place.local, value)),)


def _accepted(
    span: Span, run: Helper, name: Name, place: Place, value: ir.Expression
) -> ir.Expression:
    check = run(span, "accepted", name, place.specification, value)
    if place.type is DYNAMIC:
        return check
    is_usual = dynamic.HasKind(span, BOOL, value, "int" if place.type == I64 else "float")
    return ir.Choose(span, place.type, is_usual, value, check)


def store(span: Span, variable: ir.Local, value: building.Operand) -> ir.Statement:
    return ir.Evaluate(span, ir.Store(span, variable.type, variable, building.operand(span, value)))
