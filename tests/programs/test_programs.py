import pytest

from boa_kernel import Session, render
from tests.support.engines import (
    COMPILED_DIALECTS,
    ENGINES,
    engine,
    needs_native,
    observed,
    variables,
)
from tests.support.programs import ScriptedConsole, programs


def run(program, engine_name):
    console = ScriptedConsole(program.answers)
    with engine(engine_name) as chosen:
        session = Session(program.dialect, console=console, engine=chosen)
        return program.run(session), console, session


@pytest.mark.parametrize("program", programs(), ids=str)
def test_program_does_what_its_comments_say(program):
    assert program.output or not program.is_valid, "the program expects nothing"
    result, console, _ = run(program, "plain")

    errors = [(each.span and each.span.position.line, each.kind) for each in result.errors]
    assert errors == program.marks("error"), "\n".join(map(render, result.errors))
    assert console.lines == program.output
    warned = [notice.span.position.line for notice in result.notices]
    assert warned == [line for line, _ in program.marks("warning")]


@needs_native
@pytest.mark.parametrize(
    "program", [each for each in programs() if each.dialect in COMPILED_DIALECTS], ids=str
)
def test_every_engine_does_the_same(program):
    """A notice would differ too, so `native` must also have compiled everything."""

    def seen(engine_name):
        result, console, session = run(program, engine_name)
        # Addresses and times differ from run to run.
        is_steady = "extern" not in program.text and "clock" not in program.text
        return observed(result), console.text, is_steady and variables(session)

    assert {name: seen(name) for name in ENGINES} == dict.fromkeys(ENGINES, seen("plain"))
