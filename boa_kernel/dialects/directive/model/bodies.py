"""The code of a lambda, cell or file, and what has been compiled for it so far."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from boa_kernel.dialects.directive.model.directives import Module
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Name


@dataclass(slots=True)
class Resume:
    """Given instead of a result, to say that the body goes on from the item at this position."""

    position: int


@dataclass(eq=False, slots=True)
class Segment:
    """Compiled code for some consecutive statements of a body.

    `run` takes the scope, and gives the body's result, a `NoResult` or a `Resume`.
    """

    run: Callable[..., Value]
    end: int
    """The position after the last statement that it covers."""
    assumptions: dict[Name, object]
    """For each directive that it mentions, the shape that it had and whether it was local."""
    setting: object
    """The limits, argument types and so on that it was compiled for. It suits only equal ones."""

    # The rest records when the assumptions were last checked, to save checking them each time.
    directive: object = None
    """The directive whose call it was checked for."""
    passes_return_on: bool = False
    epoch: int = -1
    """If it mentions no local directive, it is right while `Definitions.epoch` is this."""
    closure: object = None
    definitions: int = -1
    """If it mentions local ones, it is right inside `closure` while `Definitions.count` is this."""


class Body:
    """A run of items in one module. All lambdas made from the same text share one."""

    def __init__(self, run: tree.Run, module: Module, title: str = "a lambda") -> None:
        self.run = run
        self.module = module
        self.title = title
        self.latest: dict[int, Segment] = {}
        """The segment that was last used at each position."""
        self.variants: dict[object, list[Segment]] = {}
        """At each position, the segments that were compiled under different assumptions."""
        self.functions: dict[object, Callable[..., Value]] = {}
        """The optimiser's functions for the whole body, by extra variables and argument count."""
        self._in_same_text: dict[tree.Run, Body] = {}

    def inner(self, run: tree.Run) -> "Body":
        """The body for a run inside this one. It is freed with the cell that it is written in."""
        if run not in self._in_same_text:
            title = "a lambda" if isinstance(run, tree.Lambda) else self.title
            body = self._in_same_text[run] = Body(run, self.module, title)
            body._in_same_text = self._in_same_text
        return self._in_same_text[run]

    def forget_code(self) -> None:
        self.latest, self.variants, self.functions = {}, {}, {}

    @cached_property
    def first_title(self) -> str:
        """The name that call stacks show. A second `@def` of the same lambda does not change it."""
        return self.title

    @cached_property
    def labels(self) -> dict[Name, int]:
        """The positions of labels with literal names, so that a jump can go forward to one."""
        return dict(reversed([(name, at) for at, name in tree.named_after(self.run, b"label")]))

    @cached_property
    def mentioned_directives(self) -> frozenset[Name]:
        return frozenset([head.name for head in tree.heads_within(self.run)])

    @cached_property
    def points_at_arguments(self) -> bool:
        """Whether it has a pointer such as `&0`, through which an argument could be changed."""
        items = [item for run in tree.runs_within(self.run) for item in run.items]
        return any(isinstance(each, tree.Address) and each.name.isdigit() for each in items)

    @cached_property
    def is_always_true(self) -> bool:
        """Whether it is one true literal. `@any` is such a lambda: `{ 1 }`."""
        items = self.run.items
        return len(items) == 1 and isinstance(items[0], tree.Literal) and bool(items[0].value)
