"""BBB prescribes the form of its errors: `Error: (line 100) division by zero`."""

from dataclasses import replace

from boa_kernel.text.diagnostics import ProgramError


def in_bbb_form(failure: ProgramError, line: int | None) -> ProgramError:
    problem = failure.diagnostics[0]
    if problem.brief_prefix:
        return failure
    where = "" if line is None else f"(line {line}) "
    return ProgramError(replace(problem, message=where + problem.message, brief_prefix="Error"))
