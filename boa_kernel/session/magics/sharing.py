"""`%share`, which copies a value between two dialects, or between a dialect and the host."""

from collections.abc import Callable

from boa_kernel.dialects.inspection import Data, EmptyArray, does_not_fit
from boa_kernel.dialects.registry import dialect_named
from boa_kernel.runtime.views import Form, View
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.host import DEEPEST_SHARED, HOST_NAME, TOO_LARGE, Host
from boa_kernel.session.magics.plan import Plan
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span


def plan_share(plan: Plan, call: MagicCall, receiver: Host | None = None) -> None:
    """Without a `receiver`, the copy goes to the cell's dialect."""
    [name], options = plan.arguments(call, 1, 1, valued=["--from", "--as"])
    if "--from" not in options:
        raise plan.usage_error(call, "`%share` needs to know which dialect the variable is in")
    workspace, dialect, source = plan.workspace, plan.dialect, options["--from"]
    if receiver and source.text == HOST_NAME:
        hint = f"To copy from Python, put this line in a cell that starts with `%%{dialect.name}`."
        raise error(Kind.USAGE, "this cell is in Python already", source.span, hint=hint)
    read = _reader(plan, name, source)

    def share() -> None:
        own_name, data = read()
        new_name = options["--as"].span if "--as" in options else own_name
        target = receiver or workspace.interpreter(dialect).inspector
        with workspace.interrupts.deferred():
            target.receive(new_name.skip(new_name.text.startswith("$")), data)

    plan.can_be_undone = False
    plan.actions.append(share)


def _reader(plan: Plan, name: Word, source: Word) -> Callable[[], tuple[Span, Data]]:
    """What it gives is the name for the copy, and the copy."""
    host, limits = plan.workspace.host, plan.workspace.limits
    if source.text == HOST_NAME and host:
        return lambda: host.give(name.span, limits.size)
    if source.text == HOST_NAME:
        hint = "In a Python notebook, `%load_ext boa_kernel` adds these languages beside Python."
        raise error(Kind.USAGE, "there is no Python to share with here", source.span, hint=hint)
    dialect = dialect_named(source.text, source.span)
    bare_name = name.span.prefix(len(name.span.text.removesuffix("$")))
    return lambda: (bare_name, _as_data(name.span, plan.variable(dialect, name), [limits.size]))


def _as_data(name: Span, view: View, elements_left: list[int], depth: int = 0) -> Data:
    """`elements_left` holds one number, which the recursive calls count down together."""
    elements_left[0] -= view.size
    if depth > DEEPEST_SHARED or elements_left[0] < 0:
        raise does_not_fit(name, TOO_LARGE)
    if view.form is Form.ARRAY and not view.size and view.element_class:
        return EmptyArray(view.element_class)
    if view.form is Form.ARRAY:
        return [_as_data(name, part, elements_left, depth + 1) for _, part in view.parts()]
    if view.form not in (Form.NUMBER, Form.STRING):
        what = wording.with_article(view.type)
        raise does_not_fit(name, f"only numbers, strings and arrays can be shared, not {what}")
    data: Data = view.value
    return data
