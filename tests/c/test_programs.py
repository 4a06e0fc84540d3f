"""Every Boboscript program in tests/programs/ does in C what it does in the kernel."""

import pytest

from boa_kernel import Session
from boa_kernel.text.diagnostics import ProgramError
from tests.support.c_programs import assert_agree, c_files, in_kernel, run
from tests.support.programs import programs


@pytest.mark.parametrize("program", programs("boboscript"), ids=str)
def test_program_agrees_with_the_kernel(program, builder):
    is_cell = program.path.suffix == ".cell"
    code = program.text if is_cell else {program.path.name: program.text}
    try:
        c_files(code)
    except ProgramError as failure:
        found = [(each.span.position.line, each.kind) for each in failure.diagnostics]
        assert found == program.marks("error")
        assert not program.run(Session("boboscript")).output
        return
    typed = "".join(f"{each}\n" for each in program.answers)
    if "random()" not in program.text:
        assert_agree(builder, code, typed)
        return
    # The numbers differ, and a failed assertion would show one.
    found, expected = run(builder.build(code), typed), in_kernel(code, typed)
    assert (found.output, found.status) == (expected.output, expected.status)
    assert (found.error[0], found.error[3]) == (expected.error[0], expected.error[3])
