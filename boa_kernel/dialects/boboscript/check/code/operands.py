"""What the checks of calls and of `{ }` lists need, to check the expressions inside them.

`ExpressionChecker` provides it. It calls those checks, so they cannot import it.
"""

from collections.abc import Sequence
from typing import Protocol

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.scopes import Scopes
from boa_kernel.dialects.boboscript.check.types import Qualified
from boa_kernel.dialects.boboscript.syntax import tree


class OperandChecker(Protocol):
    scopes: Scopes

    def value(self, node: tree.Expression) -> typed.Expression:
        """Checks an expression that must not be `Void`."""

    def values(self, nodes: Sequence[tree.Expression]) -> list[typed.Expression]:
        """The same for several. It reports the errors in all of them."""

    def converted(
        self,
        node: tree.Expression,
        target: Qualified,
        subject: str,
        computed: typed.Sizes = (),
        *,
        by_reference: bool = False,
    ) -> typed.Expression:
        """Checks an expression, or a `{ }` list, and converts it as `conversions.convert` does."""
