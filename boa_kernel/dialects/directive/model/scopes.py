"""Where directive Boa's names live: scopes, modules, and the directives in them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import Any

from boa_kernel.dialects.directive.model.values import Lambda, Type, Value, Variable, type_of
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind

_NO_VARIABLES: Any = MappingProxyType({})
_READERS = (b"caller.variable", b"type.attempt")


@dataclass(eq=False)
class Directive:
    name: Name
    parameter_names: tuple[str, ...]
    changes_names: bool
    """Running it may change which directives its caller sees, and so how later items group."""
    role: str = ""
    """Set if the compiler knows what it does, and may do that in its place."""

    @property
    def sees_caller(self) -> bool:
        """Whether it may use its caller's variables."""
        return self.changes_names

    @property
    def shape(self) -> tuple[object, ...]:
        """All that compiled code assumes about it."""
        return (
            type(self),
            len(self.parameter_names),
            self.changes_names,
            self.role,
            self.sees_caller,
        )

    @property
    def usage(self) -> str:
        return " ".join([f"@{self.name.decode()}", *(f"<{n}>" for n in self.parameter_names)])


@dataclass(eq=False, kw_only=True)
class Builtin(Directive):
    function: Callable[..., Value]
    accepted: tuple[tuple[type, ...], ...]
    """For each argument, its Python types. Empty for any."""
    help: str


@dataclass(eq=False, kw_only=True)
class Defined(Directive):
    specifications: list[Value]
    usual_types: list[type | None]
    action: Lambda

    @property
    def sees_caller(self) -> bool:
        return self.changes_names or self.action.body.reads_caller


class Method(Defined):
    """One of `oop`'s methods, as the compiler sees it."""


@dataclass(eq=False)
class Module:
    name: Name
    is_library: bool = False
    directives: dict[Name, Directive] = field(default_factory=dict)
    exports: dict[Name, None] = field(default_factory=dict)


@dataclass(eq=False)
class Trace:
    """Compiled code for some of a run's items, and what it takes for granted."""

    run: Callable[..., Value]
    assumptions: dict[Name, object]
    end: int
    """The position after the last statement that it covers."""
    is_for_stepping: bool
    setting: object
    """The `Scope.setting` that it was compiled for."""
    directive: Defined | None = None
    """The last one whose call it was found to suit."""
    epoch: int = -1
    """The assumptions are known to hold for as long as this is the world's epoch."""
    closure: "Scope | None" = None
    definitions: int = -1
    """If some are about local directives, they hold in that closure until this count moves on."""


class Body:
    """A run of items in one module, with the code compiled for it so far."""

    def __init__(self, run: syntax.Run, module: Module, title: str = "a lambda") -> None:
        self.run = run
        self.module = module
        self.title = title
        self.traces: dict[int, Trace] = {}
        """The last one used at each position. See `Scope.mode`."""
        self.variants: dict[object, list[Trace]] = {}

    @cached_property
    def lasting_title(self) -> str:
        """For call stacks: the one that it had when it first ran, however often it is compiled."""
        return self.title

    @cached_property
    def labels(self) -> dict[Name, int]:
        """Known before they are reached, so that a jump can go forward."""
        return dict(reversed([(name, at) for at, name in syntax.named_after(self.run, b"label")]))

    @cached_property
    def uses_context(self) -> bool:
        return any(head.name == b"context" for head in syntax.heads_within(self.run))

    @cached_property
    def reads_caller(self) -> bool:
        return any(head.name.endswith(_READERS) for head in syntax.heads_within(self.run))

    @cached_property
    def points_at_arguments(self) -> bool:
        pending = [self.run]
        while pending:
            items = pending.pop().items
            if any(isinstance(each, syntax.Address) and each.name.isdigit() for each in items):
                return True
            pending += [each for each in items if isinstance(each, syntax.Run)]
        return False

    @cached_property
    def is_always_true(self) -> bool:
        items = self.run.items
        return len(items) == 1 and isinstance(items[0], syntax.Literal) and bool(items[0].value)


class Scope:
    """One activation of a lambda, or a module's top level. What few need is a class default."""

    variables: dict[Name, Variable] = _NO_VARIABLES
    directives: dict[Name, Directive] | None = None
    labels: dict[Name, int] | None = None
    """Those with computed names, once they are reached."""
    directive: Defined | None = None
    lands_in: "Scope | None" = None
    """Under `@context`, the scope that receives its definitions."""
    has_promoted = False
    is_inlined = False
    is_question = False
    """It is the debugger's, and wants the last statement's value as a cell does."""
    mode = 0
    """1 if `@return` does not stop here, but goes on outward. It is added to twice a position."""

    def __init__(
        self,
        parent: "Scope | None",
        caller: "Scope | None",
        body: Body,
        arguments: list[Value],
        depth: int,
    ) -> None:
        self.parent = parent
        self.caller = caller
        """None once it has finished, and for a module."""
        self.body = body
        self.arguments = arguments
        self.depth = depth

    def at_depth(self, depth: int) -> "Scope":
        """As the caller of something, on behalf of the calls since that have no scope."""
        if depth == self.depth:
            return self
        scope = self.open_block()
        scope.depth = depth
        return scope

    def open_block(self) -> "Scope":
        scope = Scope(self, self, self.body, [], self.depth)
        scope.mode, scope.is_inlined = 1, True
        return scope

    def outward(self) -> Iterator["Scope"]:
        """The scopes around it in the text, then any that a `@context` among those writes to."""
        pending: list[Scope | None] = [self]
        while pending:
            scope = pending.pop(0)
            while scope:
                yield scope
                if scope.lands_in:
                    pending.append(scope.lands_in)
                scope = scope.parent

    @property
    def receiver(self) -> "Scope":
        return self.lands_in or self

    @property
    def argument_types(self) -> list[type | None]:
        """Of the arguments that are certain to be in `arguments`."""
        return self.directive.usual_types if self.directive and not self.has_promoted else []

    @property
    def setting(self) -> object:
        """All that compiled code assumes about it."""
        return self.argument_types, self.lands_in is None

    def add(self, variable: Variable) -> None:
        if self.variables is _NO_VARIABLES:
            self.variables = {}
        self.variables[variable.name] = variable

    def find_directive(self, name: Name) -> Directive | None:
        nearest: Scope | None = self
        # The usual case, without the cost of a generator.
        while nearest:
            if nearest.directives and name in nearest.directives:
                return nearest.directives[name]
            nearest = nearest.parent
        for scope in self.outward():
            if scope.directives and name in scope.directives:
                return scope.directives[name]
        return None

    def find_variable(self, name: Name, also_known: bytes = b"") -> Variable:
        for scope in self.outward():
            if name in scope.variables:
                return scope.variables[name]
            if name.isdigit() and len(name) < 9 and int(name) < len(scope.arguments):
                return scope._promote(int(name))
        raise self._unknown_variable(name, also_known)

    def _promote(self, index: int) -> Variable:
        """An argument becomes a real variable only when something wants its address."""
        variable = Variable(str(index).encode(), self.arguments[index])
        if self.directive:
            variable.specification = self.directive.specifications[index]
        self.arguments[index], self.has_promoted = PROMOTED, True
        self.add(variable)
        return variable

    def _unknown_variable(self, name: Name, also_known: bytes) -> Fault:
        """`also_known` lists the variables that compiled code keeps to itself."""
        text = name.decode()
        known = [each.decode() for scope in self.outward() for each in scope.variables]
        known += also_known.decode().split()
        guess = wording.did_you_mean(f"${text}", [f"${each}" for each in known])
        if name.isdigit():
            guess = "Arguments are numbered from `$0`, inside a directive or lambda that has them."
        elif self.find_directive(name):
            guess = f"For the directive, write `@{text}`."
        elif (owner := text.partition(".")[0]) in known:
            guess = f"To read a field, write `(${owner} -> {wording.shorten(text.split('.')[1])})`."
        hint = guess or f"Make it first, as in `@var @any {wording.shorten(text)} 0`."
        return Fault(Kind.NAME, f"there is no variable {wording.code('$' + text)}", hint)

    def unknown_directive(self, head: syntax.Head) -> Fault:
        text = f"@{head.name.decode()}"
        known = [f"@{n.decode()}" for scope in self.outward() for n in scope.directives or ()]
        hint = wording.did_you_mean(text, known) or "Define it with `@def`, or import its module."
        if head.name == b"class":
            hint = "Classes are in a module of the library. Put `@expand oop` first."
        if any(head.name in scope.variables for scope in self.outward()):
            hint = f"For the variable, write `${text[1:]}`."
        return Fault(Kind.NAME, f"there is no directive {wording.code(text)}", hint, head.span)


def is_sure_to_satisfy(specification: Value, value: Value) -> bool:
    """False also if only running the specification would tell."""
    if type(specification) is Type:
        return type(value) is specification.python or type_of(value).descends_from(specification)
    return specification is None or specification.body.is_always_true


PROMOTED = object()
"""Stands in a scope's arguments for one that has moved to its variables."""
