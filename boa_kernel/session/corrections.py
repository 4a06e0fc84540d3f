"""Follows an error's correction through, so that the corrected lines have no error left in them.

    System.out.println("n: " + n);   =>   print("n: " + n);   =>   print("n: " + String(n));

Each step is one error's own correction, found by checking the corrected cell without running it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import accumulate

from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError
from boa_kernel.text.edits import Edit, edited
from boa_kernel.text.source import Source, Span

_MOST_STEPS, _MOST_HINTS = 16, 3
_LONGEST_CELL = 5000
"""In characters. Each step checks the whole cell again."""


def followed_through(
    failure: ProgramError, code: Span, check: Callable[[Span], object]
) -> Diagnostic:
    """The first of the errors."""
    problem = failure.diagnostics[0]
    source, fix = code.source, problem.fix
    is_too_much = len(source.text) > _LONGEST_CELL or len(failure.diagnostics) > _MOST_STEPS
    if not fix or is_too_much or fix[0].span.source is not source:
        return problem
    # The lines that the first correction touches, by the amount of text before and after them.
    before = source.line(min(each.span.position.line for each in fix)).start
    after = len(source.text) - source.line(max(e.span.end_position.line for e in fix)).end
    below_code = len(source.text) - code.end
    texts, hints = [edited(source.whole(), fix)], [problem.hint or ""]
    for _ in range(_MOST_STEPS):
        trial = Source(source.name, texts[-1], source.path, source.lines_above)
        lines = Span(trial, before, len(trial.text) - after)
        errors = _errors(Span(trial, code.start, len(trial.text) - below_code), check)
        found = next((each for each in errors if _is_corrected_within(each, lines)), None)
        if not found and len(texts) == 1 and (left := _in_new_text(errors, fix, trial)):
            return _with_remaining_error(problem, left)
        if found is None or (text := edited(trial.whole(), found.fix)) in texts:
            break
        texts.append(text)
        if found.hint and found.hint not in "".join(hints):
            hints.append(found.hint)
    # If there was no second step, or the steps did not end, the first correction stands alone.
    if not 1 < len(texts) <= _MOST_STEPS:
        return problem
    hint = "\n".join(filter(None, hints[:_MOST_HINTS])) or None
    for each in errors:
        is_here = each.span and each.span.source is trial and lines.contains(each.span)
        if is_here and each.kind is Kind.TYPE and not each.fix:
            hint = "\n".join(filter(None, [hint, f"Even then, {each.message}."]))
            return replace(problem, hint=hint, fix=())
    return replace(problem, hint=hint, fix=_differences(source, texts[-1]))


def _errors(code: Span, check: Callable[[Span], object]) -> Sequence[Diagnostic]:
    try:
        check(code)
    except ProgramError as failure:
        return failure.diagnostics
    return ()


def _is_corrected_within(problem: Diagnostic, lines: Span) -> bool:
    spans = [each.span for each in problem.fix if each.span.source is lines.source]
    return bool(spans) and all(map(lines.contains, spans))


def _in_new_text(
    errors: Sequence[Diagnostic], fix: Sequence[Edit], trial: Source
) -> Diagnostic | None:
    """The first error in the text that a correction of one edit has written."""
    start = fix[0].span.start
    for each in errors if len(fix) == 1 else ():
        span = each.span
        if span and span.source is trial and start <= span.start < start + len(fix[0].text):
            return each
    return None


def _with_remaining_error(problem: Diagnostic, remaining: Diagnostic) -> Diagnostic:
    """An unknown name is a second mistake. A wrong type shows that the correction does not fit."""
    if remaining.kind is Kind.NAME:
        lines, fix = [problem.hint, f"Also, {remaining.message}.", remaining.hint], problem.fix
    elif remaining.kind is Kind.TYPE:
        attempt = wording.code(problem.fix[0].text)
        lines, fix = [problem.hint, f"Here {attempt} would not work: {remaining.message}."], ()
    else:
        return problem
    return replace(problem, hint="\n".join(filter(None, lines)), fix=fix)


def _differences(source: Source, text: str) -> tuple[Edit, ...]:
    """One edit for each run of lines that differ."""
    old, new = source.text.split("\n"), text.split("\n")
    starts = [0, *accumulate(len(line) + 1 for line in old)]
    edits = []
    for action, first, last, start, stop in SequenceMatcher(None, old, new, False).get_opcodes():
        lines = new[start:stop]
        if action == "insert":
            # It goes on the end of the line above, which is then shown with it.
            at = max(starts[first] - 1, 0)
            added = "\n".join(["", *lines] if first else [*lines, ""])
            edits.append(Edit(Span(source, at, at), added))
        elif action != "equal":
            edits.append(Edit(Span(source, starts[first], starts[last] - 1), "\n".join(lines)))
    return tuple(edits)
