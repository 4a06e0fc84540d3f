"""Records what compiled code assumes about the directives in scope, and checks it again later."""

from collections.abc import Iterable, Mapping

from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.directives import Directive
from boa_kernel.dialects.directive.model.scopes import Defined, Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item, Name


class Assumptions:
    def __init__(self, scope: Scope, local_names: set[Name]) -> None:
        self.made: dict[Name, object] = {}
        self.scope = scope
        self._local_names = local_names

    def find(self, name: Name) -> Directive | None:
        """Finds a directive, and records that the code depends on what was found."""
        if name not in self.made:
            self.made[name] = self._about(name)
        return self.scope.find_directive(name)

    def agree_with(self, earlier: Mapping[Name, object]) -> bool:
        return all(self._about(name) == assumed for name, assumed in earlier.items())

    def is_local(self, name: Name) -> bool:
        """Whether the name could mean something other than a directive of the code's module.

        A name that the module lacks counts too, since code under `@context` also sees the caller's
        directives. The library's own names never do: it defines them only at its top levels.
        """
        module = self.scope.body.module
        return name not in module.directives or (
            name in self._local_names and not module.is_library
        )

    def hold_in_every_scope(self, names: Iterable[Name]) -> bool:
        """Whether assumptions about these names hold anywhere, for the rest of this epoch."""
        return not any(map(self.is_local, names))

    def _about(self, name: Name) -> object:
        directive = self.scope.find_directive(name)
        asserts = isinstance(directive, Defined) and directive.is_library_assert
        return directive and (directive.shape, self.is_local(name), asserts)

    def may_change_names(self, item: Item) -> bool:
        """Whether evaluating the item could define a directive, or uses an undefined one."""
        if isinstance(item, Call):
            if item.directive.changes_names:
                return True
            parts = item.arguments
        elif isinstance(item, tree.Head):
            directive = self.find(item.name)
            return directive is None or directive.changes_names
        else:
            parts = item.items if isinstance(item, tree.Array | tree.Formula) else ()
        # A loop, because `any` would recurse on the C stack.
        for part in parts:  # noqa: SIM110
            if self.may_change_names(part):
                return True
        return False
