"""Finds variables and arguments by searching the scopes outward."""

from boa_kernel.dialects.directive.model.scopes import MOVED_TO_VARIABLES, Scope
from boa_kernel.dialects.directive.model.values import Pointer, Value, Variable
from boa_kernel.dialects.directive.runtime.errors import unknown_variable
from boa_kernel.dialects.directive.syntax.tree import Name


def find(scope: Scope, name: Name, other_names: bytes = b"") -> Variable:
    """Raises a NameError if there is none. `other_names` are only for its "did you mean"."""
    holder: Scope | None = scope
    # The usual case, without the cost of a generator.
    while holder:
        if name in holder.variables:
            return holder.variables[name]
        holder = holder.parent
    if variable := scope.find_variable(name):
        return variable
    raise unknown_variable(scope, name, other_names)


def read(scope: Scope, name: Name) -> Value:
    return find(scope, name).value


def read_or_null(scope: Scope | None, name: Name) -> Value:
    """Searches only the scopes around this one in the text."""
    while scope and name not in scope.variables:
        scope = scope.parent
    return scope.variables[name].value if scope else None


def argument(scope: Scope, index: int) -> Value:
    holder: Scope | None = scope
    while holder and index >= len(holder.arguments):
        holder = holder.parent
    if holder and (value := holder.arguments[index]) is not MOVED_TO_VARIABLES:
        return value
    return _find_argument(scope, str(index).encode()).value


def address(scope: Scope, name: Name) -> Pointer:
    return Pointer(_find_argument(scope, name) if name.isdigit() else find(scope, name))


def _find_argument(scope: Scope, name: Name) -> Variable:
    """`find` could pass this scope's argument, and meet an outer one that is a variable already."""
    if variable := scope.find_variable(name):
        return variable
    raise unknown_variable(scope, name, b"")
