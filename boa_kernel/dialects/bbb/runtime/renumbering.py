"""The `renum` command."""

from collections.abc import Sequence

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, LAST_LINE, LONGEST_LINE
from boa_kernel.text.diagnostics import Kind, error

_USUAL_STEPS = (10, 5, 2, 1)


def new_numbers(lines: Sequence[tree.Line], command: tree.Command) -> dict[int, int]:
    """By tens, unless the command says otherwise or the program is too long for that."""
    given = command.arguments
    for step in given[1:] or _USUAL_STEPS:
        start = given[0] if given else step
        if step and start >= FIRST_LINE and start + step * (len(lines) - 1) <= LAST_LINE:
            return {line.number: start + step * index for index, line in enumerate(lines)}
    message = f"the new numbers must rise, and lie from {FIRST_LINE} to {LAST_LINE}"
    raise error(Kind.VALUE, message, command.span)


def renumbered_text(lines: Sequence[tree.Line], numbers: dict[int, int]) -> str:
    """Only the numbers change: spelling, spacing and comments stay as they were."""
    taken = set(numbers.values())
    return "".join(f"{numbers[line.number]}{_retarget(line, numbers, taken)}\n" for line in lines)


def _retarget(line: tree.Line, numbers: dict[int, int], taken: set[int]) -> str:
    if not isinstance(line.statement, tree.Jump):
        return line.text.text
    target = line.statement.target
    if target.number not in numbers and target.number in taken:
        message = f"cannot renumber: line {line.number} goes to {target.number}, which is missing"
        hint = "Renumbering would send that jump to an unrelated line. Correct it first."
        raise error(Kind.RUNTIME, message, target.span, hint=hint)
    source = line.span.source.text
    text = source[line.text.start : target.span.start]
    text += f"{numbers.get(target.number, target.number)}{source[target.span.end : line.text.end]}"
    if len(text) > LONGEST_LINE:
        message = f"cannot renumber: line {line.number} would pass {LONGEST_LINE} characters"
        raise error(Kind.RUNTIME, message, line.span, hint="Shorten it first.")
    return text
