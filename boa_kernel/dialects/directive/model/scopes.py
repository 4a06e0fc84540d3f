"""Scopes, and the two things that hold on to one: lambdas, and the directives made by `@def`."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.directives import Builtin, Directive, Effect
from boa_kernel.dialects.directive.model.values import Value, Variable
from boa_kernel.dialects.directive.syntax.tree import Name, argument_index

_NO_VARIABLES: Any = MappingProxyType({})

MOVED_TO_VARIABLES = object()
"""Takes an argument's place in `Scope.arguments`, once a pointer to it has been made."""


@dataclass(eq=False, slots=True)
class Lambda:
    body: Body
    scope: "Scope"
    """The scope in which it was made: its *closure*."""


@dataclass(eq=False, kw_only=True)
class Defined(Directive):
    """A directive that was made by `@def`."""

    specifications: list[Value]
    """For each parameter, a type, or a lambda that tests `$value`."""
    primitive_classes: list[type | None]
    """For each parameter of a primitive type, the Python class of its values."""
    action: Lambda

    @property
    def is_in_library(self) -> bool:
        """Whether the top level of a library module defined it. Nothing it uses can change."""
        return self.action.body.module.is_library and self.action.scope.parent is None

    @property
    def is_library_assert(self) -> bool:
        return self.name == b"assert" and self.is_in_library

    @cached_property
    def sees_caller(self) -> bool:
        """True also if it mentions a directive that is not defined yet, since that one might."""
        return self.changes_names or any(
            each is None or (isinstance(each, Builtin) and each.effect is Effect.USES_CALLER)
            for each in map(self.action.scope.find_directive, self.action.body.mentioned_directives)
        )

    @cached_property
    def shape(self) -> object:
        if self.is_in_library:
            return self
        return len(self.parameter_names), self.changes_names, self.sees_caller


class Scope:
    """One run of a lambda, or a module's top level.

    Attributes that few scopes need have their defaults on the class, so that making one is quick.
    """

    variables: dict[Name, Variable] = _NO_VARIABLES
    directives: dict[Name, Directive] | None = None
    labels: dict[Name, int] | None = None
    """The positions of labels with computed names, once they are reached."""
    directive: Defined | None = None
    """The directive that it is a call of."""
    passes_return_on = False
    """`@return` leaves the lambda around this one, as it does from a `@block`."""
    context_target: "Scope | None" = None
    """Under `@context`, the scope that receives its definitions."""
    has_called_context = False
    """It has called a directive that uses `@context`, which may add variables to it."""
    has_moved_arguments = False
    is_inlined = False
    """The optimiser made it for a block inside `body`, so the labels of `body` are not its own."""
    is_for_debugger = False
    """It runs what was typed into the debugger, whose last statement is shown as a cell's is."""

    def __init__(
        self,
        parent: "Scope | None",
        caller: "Scope | None",
        body: Body,
        arguments: list[Value],
        depth: int,
    ) -> None:
        self.parent = parent
        """The scope around it in the text. None for a module's top level."""
        self.caller = caller
        """The nearest caller with a scope. None once this run has finished, and for a module."""
        self.body = body
        self.arguments = arguments
        self.depth = depth
        """How many of the user's calls are in progress."""

    def open_block(self) -> "Scope":
        scope = Scope(self, self, self.body, [], self.depth)
        scope.passes_return_on = scope.is_inlined = True
        return scope

    def outward(self) -> Iterator["Scope"]:
        """The scopes around it in the text, then any that a `@context` among those writes to."""
        pending: list[Scope | None] = [self]
        while pending:
            scope = pending.pop(0)
            while scope:
                yield scope
                if scope.context_target:
                    pending.append(scope.context_target)
                scope = scope.parent

    @property
    def receiver(self) -> "Scope":
        """Where a `@def` or `@var` that runs in this scope takes effect."""
        return self.context_target or self

    @property
    def argument_types(self) -> list[type | None]:
        """The Python classes, where known, of the arguments that are sure to be in `arguments`."""
        return (
            self.directive.primitive_classes
            if self.directive and not self.has_moved_arguments
            else []
        )

    def add(self, variable: Variable) -> Variable:
        if self.variables is _NO_VARIABLES:
            self.variables = {}
        self.variables[variable.name] = variable
        return variable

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

    def find_variable(self, name: Name) -> Variable | None:
        """Finding an argument, such as `0`, turns it into a variable that can be pointed at."""
        index = argument_index(name)
        for scope in self.outward():
            if name in scope.variables:
                return scope.variables[name]
            if index is not None and index < len(scope.arguments):
                return scope._argument_as_variable(index)
        return None

    def _argument_as_variable(self, index: int) -> Variable:
        name = str(index).encode()
        if self.arguments[index] is not MOVED_TO_VARIABLES:
            specification = self.directive.specifications[index] if self.directive else None
            self.add(Variable(name, self.arguments[index], specification))
            self.arguments[index], self.has_moved_arguments = MOVED_TO_VARIABLES, True
        return self.variables[name]
