"""The `renum` command."""

from collections.abc import Sequence

from boa_kernel.dialects.bbb.check.numbering import name_of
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
    labels = {line.label: numbers[line.number] for line in lines if line.label}
    taken = set(numbers.values())
    return "".join(f"{numbers[line.number]}{_retarget(line, labels, taken)}\n" for line in lines)


def _retarget(line: tree.Line, labels: dict[int, int], taken: set[int]) -> str:
    source, text, position = line.span.source.text, "", line.text.start
    for target in tree.targets(line):
        if not isinstance(target, tree.Target):
            message = f"cannot renumber: {name_of(line)} computes the line that it goes to"
            hint = "Write it as `on n goto 100, 200`, whose numbers can be changed."
            raise error(Kind.RUNTIME, message, target.span, hint=hint)
        if target.number not in labels and target.number in taken:
            message = f"cannot renumber: {name_of(line)} goes to {target.number}, which is missing"
            hint = "Renumbering would send that jump to an unrelated line. Correct it first."
            raise error(Kind.RUNTIME, message, target.span, hint=hint)
        text += f"{source[position : target.span.start]}{labels.get(target.number, target.number)}"
        position = target.span.end
    text += source[position : line.text.end]
    if line.label is None:
        text = " " + text.strip()
    if len(text) > LONGEST_LINE:
        message = f"cannot renumber: {name_of(line)} would pass {LONGEST_LINE} characters"
        raise error(Kind.RUNTIME, message, line.span, hint="Shorten it first.")
    return text
