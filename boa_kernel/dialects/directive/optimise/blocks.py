"""Decides which blocks need a scope, and which variables must be put in it.

A variable goes into a scope only if a lambda or pointer names it, or something could look for it
by a computed name. So a closure captures only what it uses, and most blocks have no scope at all.

    before:  { @var @int a 1  @var @int b 2  @keep { $b } }
    after:   a = 1;  scope = open_block(outer);  b = add_variable(scope, "b", 2);  keep(...)

That a variable must be in a scope may be found only after its declaration was lowered. The need is
then added to `Unit.needs_found`, and the code is lowered again.

It assumes that no directive that a lambda calls is redefined to use `@caller.variable` after the
lambda is made. If one is, it finds only the variables that the lambda captured.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from typing import TypeVar

from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.grouping import Call, Grouper
from boa_kernel.dialects.directive.lower.lowering import Lowering, gives_result
from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.directives import Builtin
from boa_kernel.dialects.directive.optimise.links import Links
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import DYNAMIC, I64
from boa_kernel.text.source import Span

_Code = TypeVar("_Code")


class NotOptimisable(Exception):
    """The code that is being lowered must be left to run in the ordinary way."""


class Need(Enum):
    """Something that a block, or one of its variables, cannot do without."""

    SCOPE = auto()
    """Something in the block refers to the current scope, so that must be a real object."""
    VARIABLE_IN_SCOPE = auto()
    """The variable must be a `Variable` in the block's scope, and not just a Python local."""
    ALL_IN_SCOPE = auto()
    """The same, for every variable of the block."""
    SEARCH = auto()
    """The block may gain variables that the compiler does not see, so all are searched for."""
    ANY_KIND = auto()
    """The variable is assigned to, so its first value says nothing about its kind."""


@dataclass
class Unit:
    """What is shared by all the code of one compilation, inlined directives included."""

    links: Links
    body: Body
    needs_found: set[tuple[object, Need, Name]] = field(default_factory=set)
    """What each block is known to need, for one of its variables or as a whole."""
    inlined_items: int = 0
    """How many items have been copied from other directives, to limit the size of the code."""

    def lower_until_stable(self, lower: Callable[[], _Code]) -> _Code:
        """Lowers the code again and again, until doing so finds no new need."""
        while True:
            known, self.inlined_items = len(self.needs_found), 0
            code = lower()
            if len(self.needs_found) == known:
                return code


@dataclass(frozen=True)
class Place:
    """Where compiled code keeps a variable that it declared itself."""

    local: ir.Local
    is_in_scope: bool
    """If so, the local holds a `Variable`. Otherwise it holds the value."""
    kind: type | None
    specification: ir.Expression | None
    """None if only the `Variable` knows it."""
    inferred_in: "Block | None" = None
    """Its block, if `kind` was taken from its first value."""


@dataclass(eq=False)
class Block:
    """What the compiler knows of one pair of braces that it is lowering in place.

    The outermost block stands for the scope that already exists when the code starts.
    """

    key: object
    """Identifies the block from one lowering of the code to the next."""
    outer: "Block | None"
    unit: Unit
    is_searched: bool
    """Its variables are looked up by name when the code runs, as in the plain lowering."""
    places: dict[Name, Place] = field(default_factory=dict)

    def needs(self, need: Need, name: Name = b"") -> bool:
        if need is Need.SEARCH and self.is_searched:
            return True
        if need not in (Need.SEARCH, Need.ANY_KIND) and (self.is_searched or not self.outer):
            return True
        is_covered = need is Need.VARIABLE_IN_SCOPE and self.needs(Need.ALL_IN_SCOPE)
        return is_covered or (self.key, need, name) in self.unit.needs_found

    def require(self, need: Need, name: Name = b"") -> None:
        if not self.needs(need, name):
            self.unit.needs_found.add((self.key, need, name))

    def outward(self) -> Iterator["Block"]:
        block: Block | None = self
        while block:
            yield block
            block = block.outer


class BlockLowering(Lowering):
    is_busy = False
    """The code is likely to run often, so longer code for the usual cases pays off."""
    arguments: Sequence[ir.Expression] | None = None
    """Code for `$0`, `$1` and so on. None in a segment, which reads them from its scope."""

    def __init__(self, unit: Unit, body: Body, assumptions: Assumptions, is_observed: bool) -> None:
        super().__init__(body, assumptions, is_observed)
        self.unit, self.engine = unit, unit.links.engine
        self.block = Block(body, None, unit, is_observed or bool(assumptions.scope.context_target))
        self.outer_scope = self.scope
        """The scope of the outermost block."""
        self.caller: dynamic.Operand = None
        """The nearest caller with a scope. None if the current scope is that."""
        self.depth: dynamic.Operand = dynamic.member(
            body.run.span.prefix(0), self.scope, "depth", I64
        )
        self.host: BlockLowering | None = None
        """For an inlined directive, the code that it is inlined in."""
        self.call_span: Span | None = None
        """For an inlined directive, the call in the host's source, where its errors are shown."""
        self.early_result: ir.Local | None = None
        """For an inlined directive, where a `@return` before its end leaves the result."""
        self.nesting = self.inlined_calls = 0
        """How many inlined directives this is inside, and how many of those are the user's."""
        self.must_be_pure = False
        """It is inside an inlined directive of the user's, which may have no effects."""
        self.loops = self.control_depth = 0
        """How many inlined loops, and inlined control directives of any sort, are open."""

    @property
    def caller_and_depth(self) -> tuple[dynamic.Operand, dynamic.Operand]:
        """The caller and the depth, for anything that may run code."""
        return self.caller or self.scope, self.depth

    def span_of(self, item: Item) -> Span:
        return self.call_span or item.span

    def leave(self, span: Span, result: ir.Expression) -> ir.Body:
        if not self.host:
            return super().leave(span, result)
        self.early_result = self.early_result or ir.Local("result", DYNAMIC)
        return dynamic.store(span, self.early_result, result), ir.Break(span)

    def split_result(self, statements: list[Item]) -> tuple[list[Item], Item | None]:
        """Separates the item, if any, that a whole body ends by giving as its result."""
        last = statements[-1] if statements else None
        if isinstance(last, Call) and last.builtin == b"return":
            return statements[:-1], last.arguments[0]
        is_result = last and gives_result(self.assumptions.scope, last)
        return ([], last) if is_result else (statements, None)

    def note_effect(self) -> None:
        """Call this for code that changes something or may run the user's code.

        Raises NotOptimisable inside an inlined directive of the user's, which must do neither.
        """
        if self.must_be_pure:
            raise NotOptimisable

    @contextmanager
    def inside(self, key: object) -> Iterator[Block]:
        """Makes a new block the current one, while its statements are lowered."""
        outer, scope = self.block, self.scope
        self.block = Block(key, outer, self.unit, outer.needs(Need.SEARCH))
        self.block.is_searched = self.block.needs(Need.SEARCH)
        if self.block.needs(Need.SCOPE):
            self.scope = ir.Local("scope", DYNAMIC)
        try:
            yield self.block
        finally:
            self.block, self.scope = outer, scope

    def open_scope(self, span: Span, outer: dynamic.Operand) -> ir.Body:
        """Code that makes the block's scope. If no variable goes in it, `outer` is used instead."""
        if self.scope is outer:
            return ()
        assert isinstance(self.scope, ir.Local)
        if self.block.is_searched or any(each.is_in_scope for each in self.block.places.values()):
            outer = dynamic.call_helper(span, DYNAMIC, "open_block", outer)
        return (dynamic.store(span, self.scope, outer),)

    def require_scope(self, names: set[Name] | None = None) -> None:
        """Requires the current scope to exist, and to hold these variables. None means all."""
        if self.host:
            raise NotOptimisable
        for block in self.block.outward():
            block.require(Need.SCOPE)
            if names is None:
                block.require(Need.ALL_IN_SCOPE)
            for name in names or ():
                block.require(Need.VARIABLE_IN_SCOPE, name)

    def reference(self, item: tree.Address | tree.Lambda) -> ir.Expression:
        # A segment's arguments are in a scope already.
        is_argument = isinstance(item, tree.Address) and item.name.isdigit()
        if self.block.outer and not (is_argument and self.arguments is None):
            self.require_scope(self._variables_used_by(item))
        return super().reference(item)

    def _variables_used_by(self, item: tree.Address | tree.Lambda) -> set[Name] | None:
        """The names to capture. None means all: it could use any, or it names an unknown variable,
        and then the NameError needs the others for its "did you mean"."""
        tokens, variables = set[Name](), set[Name]()
        runs = [each.items for each in tree.runs_within(item)] if isinstance(item, tree.Run) else []
        for items in runs or [(item,)]:
            for each, following in pairwise([*items, item]):
                if isinstance(each, tree.Variable | tree.Address):
                    variables.add(each.name)
                elif token := tree.literal_token(each):
                    tokens.add(token)
                elif isinstance(each, tree.Head):
                    found = self.assumptions.find(each.name)
                    builtin = found.name if isinstance(found, Builtin) else None
                    if builtin == b"set" and (token := tree.literal_token(following)):
                        variables.add(token)
                    elif found is None or (found.sees_caller and builtin != b"var"):
                        return None
        outside = [n for n in variables - tokens if not n.isdigit() and not self.place(n)]
        return variables if all(map(self.assumptions.scope.find_variable, outside)) else None

    def place(self, name: Name) -> Place | None:
        """None if the variable must be searched for when the code runs."""
        if not self.block.needs(Need.SEARCH):
            for block in self.block.outward():
                if name in block.places:
                    return block.places[name]
        return None

    def statements_of(self, item: Item) -> list[Item]:
        """The statements of a lambda that is written here, if none of them may change names."""
        if not isinstance(item, tree.Lambda):
            raise NotOptimisable
        grouper, statements = Grouper(item, 0, self.assumptions.find), []
        while not grouper.is_done:
            statements.append(grouper.expression())
            if self.assumptions.may_change_names(statements[-1]):
                raise NotOptimisable
        return statements
