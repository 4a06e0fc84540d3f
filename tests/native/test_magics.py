"""The magics that time and show code, where they meet native code."""

import time

import pytest

from boa_kernel import Session
from tests.support.engines import needs_native

pytestmark = needs_native


@pytest.mark.parametrize(
    ("dialect", "setup", "step"),
    [
        ("boa", "int n;", "n = n + 1;"),
        ("boboscript", "Int n;", "n++;"),
        ("bbb", "n = 0", "n = n + 1"),
    ],
)
def test_timeit_leaves_out_the_wait_for_the_compiler(dialect, setup, step, monkeypatch):
    from boa_kernel.backend.llvm import jit

    delays, real_clock, real_compile = [], time.perf_counter, jit.MachineCode

    def compile_for_an_hour(*arguments):
        delays.append(3600)
        return real_compile(*arguments)

    session = Session(dialect, engine="python")
    session.run(setup)
    monkeypatch.setattr(time, "perf_counter", lambda: real_clock() + sum(delays))
    monkeypatch.setattr(jit, "MachineCode", compile_for_an_hour)
    mean, unit, *_ = session.run(f"%engine native\n%%timeit -n 2 -r 2\n{step}").output.split()
    assert delays
    assert unit != "s" or float(mean.replace(",", "")) < 600
    assert session.run("n").value == 4


@pytest.mark.parametrize("phase", ["llvm", "asm", "c"])
def test_show_needs_code(phase):
    error = Session("boboscript").run(f"%%show {phase}\n").error
    assert error.message == "there is no code below `%%show`"
