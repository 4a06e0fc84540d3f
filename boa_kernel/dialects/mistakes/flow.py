"""Whether control can get past a statement."""

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.patterns import number
from boa_kernel.dialects.mistakes.survey import Survey


def is_unconditional(loop: o.Loop) -> bool:
    return loop.condition is None or bool(number(loop.condition))


def completes(survey: Survey, statement: o.Node, known: dict[o.Node, bool]) -> bool:
    """False if the next statement surely does not run. `known` saves working it out again."""
    if isinstance(statement, o.Call) and statement.name == "assert":
        return number(statement.arguments[0]) != 0
    if isinstance(statement, o.Expression):
        return True
    if statement not in known:
        known[statement] = _completes(survey, statement, known)
    return known[statement]


def _completes(survey: Survey, statement: o.Node, known: dict[o.Node, bool]) -> bool:
    # These are lists, because recursion through a generator uses up the C stack.
    match statement:
        case o.Block():
            return False not in [completes(survey, each, known) for each in statement.statements]
        case o.If(otherwise=o.Block() as otherwise):
            bodies = [*(arm.body for arm in statement.arms), otherwise]
            return True in [completes(survey, each, known) for each in bodies]
        case o.Loop():
            jumps = survey.jumps_of(statement)
            if is_unconditional(statement):
                return any(isinstance(each, o.Break) for each in jumps)
            return (
                not statement.tests_last or bool(jumps) or completes(survey, statement.body, known)
            )
    return not isinstance(statement, o.Return | o.Break | o.Continue)
