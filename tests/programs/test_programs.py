import pytest

from boa_kernel import Session, render
from tests.support.programs import ScriptedConsole, programs


@pytest.mark.parametrize("program", programs(), ids=str)
def test_program_does_what_its_comments_say(program):
    assert program.output or not program.is_valid, "the program expects nothing"
    console = ScriptedConsole(program.answers)
    result = program.run(Session(program.dialect, console=console))

    errors = [(each.span and each.span.position.line, each.kind) for each in result.errors]
    assert errors == program.marks("error"), "\n".join(map(render, result.errors))
    assert console.lines == program.output
    warned = [notice.span.position.line for notice in result.notices]
    assert warned == [line for line, _ in program.marks("warning")]
