"""Magics that stand below a cell's code, and run after it. `Magic.may_follow_code` allows that.

`%` is also an operator, and may be inside a string or a comment. So that no program changes its
meaning, a cell that is correct as code is read as code.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from boa_kernel.dialects.protocol import Program
from boa_kernel.runtime.views import View
from boa_kernel.session.cells import MagicCall, Word, completeness_of, magics_at_end
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, diagnostic
from boa_kernel.text.source import Span

_MOST_PARTS_COMPARED = 100_000


def followers(magics: Mapping[str, Magic]) -> list[str]:
    return [name for name, magic in magics.items() if magic.may_follow_code]


def plan_below(top: Plan, calls: Sequence[MagicCall]) -> Plan:
    """They are in the same dialect as the code."""
    plan = Plan(top.workspace, top.dialect, top.magics, calls, is_below_code=True)
    for call in calls:
        plan.magics[call.head.text].plan(plan, call)
    return plan


def split_below(
    plan: Plan, code: Span, prepare: Callable[[Span], Program] | None = None
) -> tuple[Span, list[MagicCall]]:
    """The code, and the magics below it.

    `7` above `%vars` parses both ways, and is a division only if the user has declared `vars`.
    `prepare` finds that out. Without it, whatever parses as code is code.
    """
    workspace, dialect = plan.workspace, plan.dialect
    if not (calls := magics_at_end(code, dialect, followers(plan.magics))):
        return code, []

    def parses(part: Span) -> bool:
        with workspace.interrupts.allowed():
            return completeness_of(part, dialect) == "complete"

    def above(number: int) -> Span:
        return Span(code.source, code.start, calls[number].head.start)

    # What looks like the first of them may be the last line of a string or a comment.
    first = next((n for n in range(len(calls)) if parses(above(n))), None)
    if not parses(code):
        return above(first or 0), calls[first:]
    if first is None or prepare is None:
        return code, []
    try:
        with workspace.output.without_notices():
            prepare(code)
    except ProgramError:
        return above(first), calls[first:]
    return code, []


@contextmanager
def warning_of_old_values(plan: Plan, below: Sequence[MagicCall]) -> Iterator[None]:
    """Surrounds the code, and warns if it changes a variable that a magic above it has shown.

    The same magic both above and below is taken to be a deliberate before and after.
    """
    repeated = {call.head.text for call in below}
    before = {
        (call, word): _fingerprint(plan, word)
        for call, word in plan.variables_read
        if plan.magics[call.head.text].may_follow_code and call.head.text not in repeated
    }
    yield
    for (call, word), old in before.items():
        if old is not None and _fingerprint(plan, word) != old:
            name = wording.code(call.head.text)
            message = f"{name} ran before this cell's code, which changed {wording.code(word.text)}"
            hint = f"To see the new values, move {name} below the code."
            plan.workspace.output.report(diagnostic(Kind.WARNING, message, word.span, hint=hint))
            return


def _fingerprint(plan: Plan, name: Word) -> int | None:
    """A hash of all that the variable leads to, or of the nearest parts if there are very many."""
    if (view := plan.find_variable(plan.dialect, name)) is None:
        return None
    queue: list[View] = [view]
    seen: set[int] = set()
    with plan.workspace.interrupts.allowed():
        for each in queue:
            if each.layout and id(each.value) not in seen:
                seen.add(id(each.value))
                queue += [part for _, part in each.parts(0, _MOST_PARTS_COMPARED - len(queue))]
    return hash(tuple((each.scalar, each.size) for each in queue))
