import os
import sys

import pytest

from boa_kernel.dialects.registry import DIALECTS
from tests.tools.helpers import PATIENCE

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")

# No line but the last completes the first entry. The second prints 1111 times what it reads.
CONVERSATIONS = {
    "boa": (
        "function f(int n) = {\rreturn(n * 1111);\r};",
        'print(f(intofstring(input("n" :: "? "))));',
    ),
    "directive": (
        "@def f [@int] {\r($0 * 1111)\r}",
        '@print @f @intofstring @input ("n" + "? ")',
    ),
    "boboscript": (
        "function f(Int n) -> Int {\rreturn n * 1111;\r};",
        'print(f(Int(input("n" + "? "))));',
    ),
    "bbb": (
        "for i = 1 to 11\rf = f + 101\rnext i",
        'for i = 1 to 1\rprint "n";\rinput n\rprint n * f\rnext i',
    ),
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_several_lines_make_one_cell_and_input_is_prompted_for(dialect):
    arguments = ["-m", "jupyter_console", f"--kernel={DIALECTS[dialect].kernel_name}"]
    arguments += ["--no-confirm-exit", "--ZMQTerminalInteractiveShell.banner={kernel_banner}"]
    arguments += [
        f"--ZMQTerminalInteractiveShell.{name}={PATIENCE}"
        for name in ("kernel_is_complete_timeout", "kernel_timeout")
    ]
    env = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    definition, use = CONVERSATIONS[dialect]
    with pexpect.spawn(sys.executable, arguments, env=env, timeout=PATIENCE) as terminal:

        def wait_for_prompt(number):
            terminal.expect(rf"In \[(\x1b\[[0-9;]*m)*{number}\b")

        terminal.expect_exact(DIALECTS[dialect].title)
        wait_for_prompt(1)
        terminal.send(definition + "\r")
        wait_for_prompt(2)
        terminal.send(use + "\r")
        terminal.expect(r"n\? ")
        terminal.send("7\r")
        terminal.expect("7777")
        wait_for_prompt(3)
        terminal.send("exit\r")
        terminal.expect(pexpect.EOF)
        assert terminal.wait() == 0
