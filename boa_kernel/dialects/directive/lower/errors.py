"""Words the errors that are found while items are grouped."""

from dataclasses import replace

from boa_kernel.dialects.directive.model.directives import Directive
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.parsing.failure import syntax_error
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error


def short_of_arguments(head: tree.Head, directive: Directive, given: list[str]) -> ProgramError:
    name, wanted = f"@{head.name.decode()}", directive.parameter_names
    grouped = " ".join([name, *given, *["?"] * (len(wanted) - len(given))])
    return error(
        Kind.TYPE,
        f"`{name}` takes {wording.count(len(wanted), 'argument')}, but gets only {len(given)}",
        head.span,
        hint=(
            f"Its signature is `{replace(directive, name=head.name).usage}`.\n"
            f"The items were grouped as `{grouped[:300]}`. A line's end does not end a directive."
        ),
    )


def missing_operator(item: Item) -> ProgramError:
    hint = "Round brackets hold one formula. Several directives in a row go in `{ }`."
    return syntax_error("an operator is missing before this", item.span, hint)
