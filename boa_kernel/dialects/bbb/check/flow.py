"""Warns of jumps that cannot do what was meant: lines that never run, loops that never end, and
subroutines that are entered or left in the wrong way.

It sees one run of lines. What depends on other lines, or on a computed jump, draws no warning.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from boa_kernel.dialects.bbb.check.names import names_stored, reads
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import Edit, insert_after

_LONGEST_LOOP = 60
"""Statements. Longer loops made of jumps are not examined, so that the work stays linear."""
_ELSEWHERE = -1
_PLAIN = (tree.Let, tree.Print, tree.Input, tree.Read, tree.Goto, tree.If, tree.Draw, tree.Data)


class Step(NamedTuple):
    line: tree.Line
    statement: tree.Statement
    is_guarded: bool
    """An `if` stands before it on its line."""
    next_line: int
    """The index of the first step of a later line."""


class Flow:
    def __init__(self, lines: Sequence[tree.Line]) -> None:
        self.steps: list[Step] = []
        self._lines = lines
        self._starts: dict[int | None, int] = {}
        for line in lines:
            self._starts[line.label] = len(self.steps)
            end, is_guarded = len(self.steps) + len(line.statements), False
            for statement in line.statements:
                self.steps.append(Step(line, statement, is_guarded, end))
                is_guarded |= isinstance(statement, tree.If)
        self.targets = [self._targets_of(step.statement) for step in self.steps]
        self.entered = {target for targets in self.targets for target in targets}
        """The steps that a jump goes to."""
        self.is_closed = not any(
            _ELSEWHERE in targets and not (_is_call(step) and _is_fixed(step.statement))
            for step, targets in zip(self.steps, self.targets, strict=True)
        )
        """Control leaves these lines only by a `gosub` that comes back."""

    def opening(self) -> Iterator[tree.Statement]:
        """The statements that run first, and once each."""
        for index, step in enumerate(self.steps if self.is_closed else ()):
            if index in self.entered or not isinstance(
                step.statement, (*_PLAIN, tree.For, tree.Dim)
            ):
                return
            yield step.statement
            if isinstance(step.statement, tree.For | tree.Goto):
                return

    def from_the_top(self) -> Iterator[Diagnostic]:
        """For lines that are about to run from the first."""
        if self.is_closed and self.steps:
            misuses = list(self._subroutines())
            yield from misuses or self._never_run()

    def anywhere(self) -> Iterator[Diagnostic]:
        for index, (line, statement, _, next_line) in enumerate(self.steps):
            if not isinstance(statement, tree.Goto) or not _is_fixed(statement):
                continue
            [target] = self.targets[index]
            if not statement.condition and index + 1 < next_line:
                message = "this never runs, because the `goto` before it has jumped away"
                hint = "Put it before the `goto`, or on a line of its own."
                yield warning(message, self.steps[index + 1].statement, hint)
            elif statement.condition and target == next_line and line.label:
                message = "this `if` jumps to the next line, so that line runs either way"
                hint = "To skip the line, write the opposite test, and jump past it."
                yield warning(message, statement, hint)
            elif 0 <= target <= index < target + _LONGEST_LOOP:
                yield from self._endless(target, index)

    def _targets_of(self, statement: tree.Statement) -> list[int]:
        targets: Sequence[tree.Node] = statement.targets if isinstance(statement, tree.On) else ()
        if isinstance(statement, tree.Jump):
            targets = [statement.target]
        return [self._starts.get(getattr(each, "number", 0), _ELSEWHERE) for each in targets]

    def _following(self, index: int, *, enters_calls: bool) -> Iterator[int]:
        step = self.steps[index]
        statement = step.statement
        if enters_calls or not _is_call(step):
            yield from self.targets[index]
        if isinstance(statement, tree.If):
            yield step.next_line
        match statement:
            case tree.End() | tree.Return() | tree.Goto(condition=None) | tree.On(is_gosub=False):
                return
        yield index + 1

    def _reach(self, starts: Iterable[int], *, enters_calls: bool = False) -> dict[int, int]:
        """Each step that can be reached, and the one before it. One past the last is the end."""
        before = dict.fromkeys(starts, _ELSEWHERE)
        pending = list(before)
        for index in pending:
            is_step = 0 <= index < len(self.steps)
            for each in self._following(index, enters_calls=enters_calls) if is_step else ():
                if each not in before:
                    before[each] = index
                    pending.append(each)
        return before

    def _never_run(self) -> Iterator[Diagnostic]:
        reached = self._reach([0], enters_calls=True)
        for is_reached, run in groupby(range(len(self.steps)), reached.__contains__):
            first, *rest = run
            steps = [self.steps[index] for index in (first, *rest)]
            kinds = {type(step.statement) for step in steps}
            # Another cell may call a subroutine, and an empty loop skips to its `next`.
            if is_reached or kinds & {tree.Return, tree.Next}:
                continue
            idle = tree.Data | tree.End | tree.Goto
            work = [step.statement for step in steps if not isinstance(step.statement, idle)]
            cause = self.steps[first - 1]
            if work and not (isinstance(cause.statement, tree.Goto) and cause.next_line > first):
                hint = "Move it above that, jump to it, or remove it."
                also = Label(cause.statement.span, "control does not pass this")
                yield warning("this never runs, because nothing jumps to it", work[0], hint, also)

    def _subroutines(self) -> Iterator[Diagnostic]:
        calls = [index for index, step in enumerate(self.steps) if _is_call(step)]
        entries = {target for index in calls for target in self.targets[index]} - {_ELSEWHERE}
        main, inside = self._reach([0]), self._reach(sorted(entries))
        kinds = {index: type(step.statement) for index, step in enumerate(self.steps)}
        stray = next((index for index in main if kinds.get(index) is tree.Return), None)
        if stray is not None:
            yield from self._stray_return(stray, main, entries)
        elif tree.Return not in kinds.values() and len(self.steps) in inside and entries - {*main}:
            last = self._lines[-1]
            hint = "End it with `return`, or with `end` if the program should stop there."
            added = insert_after(last.span, f"\n{last.number + 10} return")
            message = "this subroutine has no `return`, so the program stops at its end"
            fix = [added] if last.label == last.number < tree.LAST_LINE - 10 else []
            yield warning(message, self.steps[-1].statement, hint, fix=fix)

    def _stray_return(
        self, stray: int, before: dict[int, int], entries: set[int]
    ) -> Iterator[Diagnostic]:
        """Follows the way to a `return` backwards. A condition on it may never hold."""
        index, entry = stray, None
        while (previous := before[index]) != _ELSEWHERE:
            line, statement, is_guarded, _ = self.steps[previous]
            is_jump = isinstance(statement, tree.Goto) and index != previous + 1
            if index in entries and not is_jump:
                entry = index
                break
            if is_jump and index > previous and not is_guarded and isinstance(statement, tree.Goto):
                if statement.condition is None:
                    message = (
                        "this `goto` leads to a `return`, which then has nowhere to go back to"
                    )
                    fix = [Edit(statement.span, f"gosub {statement.target.span.text}")]
                    yield warning(message, statement, "Call a subroutine with `gosub`.", fix=fix)
                return
            if is_jump or isinstance(statement, tree.If):
                return
            index = previous
        if entry is not None and not isinstance(statement, tree.Goto):
            first = self.steps[entry]
            is_free = line.label and line.label + 1 not in self._starts
            fix = [insert_after(line.span, f"\n{line.number + 1} end")] if is_free else []
            message = "the program runs on into this subroutine, without a `gosub`"
            hint = "Put `end` before it."
            yield warning(message, first.statement, hint, fix=fix)

    def _endless(self, first: int, last: int) -> Iterator[Diagnostic]:
        """For the loop from `first` to the `goto` at `last`, if one comparison decides its end."""
        steps = self.steps[first : last + 1]
        tests = [s for _, s, _, _ in steps if getattr(s, "condition", None)]
        jumps = [s for _, s, _, _ in steps if isinstance(s, tree.Goto)]
        if len(tests) != 1 or not all(isinstance(step.statement, _PLAIN) for step in steps):
            return
        test, closing = tests[0], jumps[-1]
        if not isinstance(test, tree.Goto) or not test.condition or {*jumps} != {test, closing}:
            return
        exit_ = self._targets_of(test)[0]
        is_left_alone = any(isinstance(n, tree.Element | tree.Call) for n in tree.walk(test))
        names = {each.name for each in reads(test.condition)}
        if is_left_alone or not names or (test is not closing and first <= exit_ <= last):
            return
        changes = [step.statement for step in steps if names & {*names_stored(step.statement)}]
        if not changes:
            listed = wording.listing([wording.code(each) for each in sorted(names)], "or")
            message = f"nothing in this loop changes {listed}, so once it repeats it never ends"
            hint = "Change the variable between the line that is jumped to and the `goto`."
            yield warning(message, test.condition, hint)
        elif _counts_from_the_start(changes, steps[0]) and (label := steps[1].line.label):
            message = "this jumps back to where the count starts, so the count never goes on"
            hint = f"Jump to the line after it: `goto {label}`."
            also = Label(changes[0].span, "this runs on every pass")
            fix = [Edit(closing.target.span, str(label))]
            yield warning(message, closing.target, hint, also, fix)


def _counts_from_the_start(changes: Sequence[tree.Statement], first: Step) -> bool:
    match changes:
        case [
            tree.Let(variable=tree.Variable(name=name), value=tree.Literal()) as start,
            tree.Let(value=tree.Binary(left=tree.Variable() as old, right=tree.Literal())) as step,
        ]:
            return first.line.statements == (start,) and [old.name] == names_stored(step) == [name]
    return False


def _is_call(step: Step) -> bool:
    statement = step.statement
    return isinstance(statement, tree.Gosub) or getattr(statement, "is_gosub", False)


def _is_fixed(statement: tree.Statement) -> bool:
    return not isinstance(statement, tree.Jump) or isinstance(statement.target, tree.Target)


def warning(
    message: str, node: tree.Node, hint: str, also: Label | None = None, fix: Iterable[Edit] = ()
) -> Diagnostic:
    return diagnostic(Kind.WARNING, message, node.span, hint=hint, also=also, fix=fix)
