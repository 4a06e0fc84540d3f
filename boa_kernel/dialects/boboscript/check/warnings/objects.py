"""Objects and lists that are used as if they were plain values."""

from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.patterns import is_call, same, variable
from boa_kernel.dialects.mistakes.rewriting import quoted, warning
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import insert_after


def compared_with_new_object(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations("==", "!="):
        if is_call(each.right, "new", "split") and isinstance(each.left, o.Name):
            message = (
                f"`{each.operator}` asks if two objects are one, and {quoted(each.right)} is new"
            )
            yield warning(message, each.span, "To compare their contents, compare the members.")


def removed_while_counting(survey: Survey) -> Iterator[Diagnostic]:
    for call in survey.calls("list.remove"):
        list_, index = call.arguments
        loop, counter = next(survey.loops_around(call), None), variable(index)
        if not (loop and counter and isinstance(loop.condition, o.Binary)) or survey.has_exit(loop):
            continue
        size = loop.condition.right
        if not (
            isinstance(size, o.Call) and size.name == "length" and same(size.arguments[0], list_)
        ):
            continue
        steps = within(survey.stores[counter], loop.repeated)
        is_plain = list(steps) == list(loop.steps) and [e.span.text[-2:] for e in steps] == ["++"]
        # Removing on every turn is a way to thin out a list.
        if is_plain and survey.parent[call] is not loop.body:
            message = "the next element moves into this place, and the loop then steps past it"
            hint = f"Step back after removing, with `{counter.name}--`."
            yield warning(message, call.span, hint, insert_after(index.span, "--"))
