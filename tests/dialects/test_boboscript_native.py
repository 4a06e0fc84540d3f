"""Where C's output goes, and how variadic functions are called."""

import ctypes
import subprocess
import sys

import pytest

from boa_kernel import Session
from boa_kernel.runtime import foreign
from tests.support.toolchain import c_compiler

PRINTF = 'extern "c" function printf(String format, ...) -> Int;'
DPRINTF = 'extern "c" function dprintf(Int descriptor, String format, ...) -> Int;'


def test_standard_error_joins_the_output_where_it_would_not_be_seen(capsys):
    """Like a kernel, `capsys` replaces `sys.stderr`."""
    result = Session("boboscript").run(DPRINTF + 'print(1); dprintf(2, "%d\\n", 2); print(3);')
    assert (result.output, capsys.readouterr().err) == ("1\n2\n3\n", "")


def test_standard_error_stays_apart_on_the_command_line(tmp_path):
    main = 'function main() -> Void { dprintf(1, "out"); dprintf(2, "err"); };'
    (tmp_path / "main.bs").write_text("module MAIN {};" + DPRINTF + main)
    command = [sys.executable, "-m", "boa_kernel", "run", tmp_path / "main.bs"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (done.stdout.strip(), done.stderr) == ("out", "err")


@pytest.mark.parametrize("rest", ["...", "Int n, Float x", "Int n, ..."])
def test_ctypes_is_told_only_of_the_fixed_parameters(rest, monkeypatch):
    """That is what makes it follow Apple Silicon's convention for the others."""
    seen, call = [], foreign._capturing_output

    def spy(write, interrupts, function, arguments):
        seen.append((list(function.argtypes), [type(each) for each in arguments[1:]]))
        return call(write, interrupts, function, arguments)

    monkeypatch.setattr(foreign, "_capturing_output", spy)
    code = PRINTF.replace("...", rest) + 'printf("%d %.1f", 1, Float(2));'
    assert Session("boboscript").run(code).output == "1 2.0"
    assert seen == [([ctypes.c_char_p], [ctypes.c_int, ctypes.c_double])]


def test_functions_of_the_users_own_library(tmp_path):
    """Its `warn` is not the C library's, so the Float must not be promoted."""
    (tmp_path / "mine.c").write_text(
        """#include <stdarg.h>
        float warn(int n, float x) { return n * x; }
        double sum(float first, int count, ...) {
            va_list rest; va_start(rest, count);
            double total = first;
            while (count--) total += va_arg(rest, double);
            va_end(rest); return total;
        }"""
    )
    command = [c_compiler(), "-shared", "-fPIC", "-o", "mine.so", "mine.c"]
    subprocess.run(command, cwd=tmp_path, check=True)
    result = Session("boboscript").run(
        f'extern "{tmp_path}/mine.so" function warn(Int n, Float x) -> Float;'
        f'extern "{tmp_path}/mine.so" function sum(Float first, Int count, ...) -> Double;'
        "print(warn(3, 0.5), sum(0.5, 2, Float(1), 2.0));"
    )
    assert result.output == "1.5 3.5\n"


def test_help_and_completion_show_the_dots():
    session, signature = Session("boboscript"), "printf(String format, ...) -> Int"
    assert [each.name for each in session.complete(PRINTF + '\nprintf("%d", printf')[1]] == [
        "printf"
    ]
    assert session.run(PRINTF).ok
    assert signature in session.inspect("printf", 6)


def test_adding_the_dots_makes_earlier_callers_stale():
    session = Session("boboscript")
    assert session.run(PRINTF.replace(", ...", "")).ok
    assert session.run('function greet() -> Void { printf("hi"); };').ok
    assert session.run(PRINTF).ok
    assert "out of date" in session.run("greet()").error.message
