"""What compiled code takes for granted about the directives in scope, and whether it still may."""

from collections.abc import Iterable, Mapping

from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.scopes import Directive, Scope
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Item, Name


class Assumptions:
    def __init__(self, scope: Scope, local_names: set[Name]) -> None:
        self.made: dict[Name, object] = {}
        self._scope = scope
        self._local_names = local_names

    def find(self, name: Name) -> Directive | None:
        if name not in self.made:
            self.made[name] = self._about(name)
        return self._scope.find_directive(name)

    def agree_with(self, earlier: Mapping[Name, object]) -> bool:
        return all(self._about(name) == assumed for name, assumed in earlier.items())

    def is_local(self, name: Name) -> bool:
        """Whether the directive may not be the module's. `@context` can see a second module's."""
        return name in self._local_names or name not in self._scope.body.module.directives

    def last_the_epoch(self, names: Iterable[Name]) -> bool:
        return not any(map(self.is_local, names))

    def _about(self, name: Name) -> object:
        directive = self._scope.find_directive(name)
        return directive and (directive.shape, self.is_local(name))

    def declares_openly(self, statement: Item) -> bool:
        """False if a `@var` in it has a computed name, or is not a statement of its own."""
        pending = [(statement, True)]
        while pending:
            item, is_statement = pending.pop()
            if isinstance(item, Call):
                is_declaration = item.directive.role == "var"
                if is_declaration and not (
                    is_statement and syntax.literal_token(item.arguments[1])
                ):
                    return False
                pending += [(each, False) for each in item.arguments]
            elif isinstance(item, syntax.Head):
                directive = self.find(item.name)
                if directive and directive.role == "var":
                    return False
            elif isinstance(item, syntax.Array | syntax.Formula):
                pending += [(each, False) for each in item.items]
        return True

    def may_change_names(self, item: Item) -> bool:
        if isinstance(item, Call):
            if item.directive.changes_names:
                return True
            parts = item.arguments
        elif isinstance(item, syntax.Head):
            directive = self.find(item.name)
            return directive is None or directive.changes_names
        else:
            parts = item.items if isinstance(item, syntax.Array | syntax.Formula) else ()
        # A loop, because `any` would recurse on the C stack.
        for part in parts:  # noqa: SIM110
            if self.may_change_names(part):
                return True
        return False
