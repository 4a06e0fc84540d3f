"""Native code, through a real kernel."""

import re

import pytest

from tests.support.debugging import Debugging
from tests.support.engines import needs_native

pytestmark = needs_native

SPIN = """[int] a; string s; int n;
function spin(int passes) = {
    int i = 0;
    while (i != passes) do {
        n = remainder(n + 1, 1000); a(0) = n; s = stringofint(n);
        if (i < 3000000) then { i = i + 1; } else {};
        if (i == 2000000) then { print("busy"); } else {};
    };
    return(n);
};"""


def is_native(kernel, code):
    return bool(re.search("Ran natively: .*`spin`", kernel.run(f"%%time\n{code}").text))


@pytest.mark.parametrize("engine", ["native", "auto"])
def test_output_streams_and_an_interrupt_keeps_the_state(kernel, engine):
    """Nothing is printed after the one line, so only a poll can let the sending thread run."""
    kernel.run(f"%engine {engine}\n{SPIN}")
    assert any(is_native(kernel, "spin(300000);") for _ in range(50))
    request = kernel.client.execute('print("first"); spin(0 - 1);', stop_on_error=False)
    text = ""
    while "busy" not in text:
        text += kernel.wait_for(request, "stream")["text"]
    kernel.manager.interrupt_kernel()
    stopped = kernel.finish(request)
    assert stopped.ename == "KeyboardInterrupt"
    assert "in spin" in "\n".join(stopped.reply["traceback"])
    assert kernel.run("(a(0) == n) and (s == stringofint(n))").value == "1"


def test_debugger_stops_in_a_function_that_has_been_compiled(kernel):
    code = "%engine native\n" + SPIN
    kernel.run(code)
    assert is_native(kernel, "spin(5);")
    debugging = Debugging(kernel)
    try:
        debugging.break_at(code, 7, condition="i == 2")
        debugging.start("spin(4)")
        assert debugging.stopped() == ("breakpoint", [("spin", 7), ("top level", 1)])
        assert [debugging.evaluate(each) for each in ("i", "n", "a(0)")] == ["2", "8", "8"]
        assert debugging.finish().value == "9"
    finally:
        debugging.ask("disconnect")
    assert is_native(kernel, "spin(1);")
    assert kernel.run("s").value == '"10"'
