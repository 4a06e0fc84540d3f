import pytest

from tests.support.debugging import Debugging
from tests.support.kernels import RunningKernel


@pytest.fixture(scope="module")
def bbb():
    with RunningKernel("bbb") as running:
        yield running


def test_input_prompts_in_the_notebook(bbb):
    assert bbb.run("10 input a, b$\n20 print b$; a", answers=["4", "x"]).text == "x4\n"


def test_error_line_comes_first(bbb):
    run = bbb.run("100 print 1 / 0")
    assert run.ename == "ZeroDivisionError"
    assert "Error: (line 100) division by zero" in run.reply["traceback"][0]


def test_interrupt_keeps_the_program_and_the_variables(bbb):
    request = bbb.client.execute("10 x = 9\n20 print x\n30 goto 30", stop_on_error=False)
    bbb.wait_for(request, "stream")
    bbb.manager.interrupt_kernel()
    assert bbb.finish(request).reply["evalue"].startswith("(line 30) ")
    run = bbb.run("list 30\nx")
    assert (run.text, run.value) == ("30 goto 30\n", "9")


def test_debugger_with_arrays_and_several_statements_on_a_line():
    cell = (
        "10 dim a(1), b(1) : a = 1\n20 a(1) = 5 : gosub 100 : print a(1) : print b(0)\n"
        "30 end\n100 a(1) = a(1) * 2 : return"
    )
    with RunningKernel("bbb") as kernel:
        debugging = Debugging(kernel)
        debugging.break_at(cell, 2)
        debugging.start(cell)
        assert debugging.stopped() == ("breakpoint", [("top level", 2)])
        assert debugging.stopped("stepIn")[1] == [("subroutine 100", 4), ("top level", 2)]
        values = {name: each["value"] for name, each in debugging.scope("Globals").items()}
        assert values == {"a": "1", "a()": "[0, 5]", "b": "[0, 0]"}
        asked = ["a", "a()", "b", "a(a) + 1", "let b(0) = 3", "c(1)"]
        answers = ["1", "[0, 5]", "[0, 0]", "6", "3", "NameError"]
        assert list(map(debugging.evaluate, asked)) == answers
        assert debugging.stopped("stepOut")[1] == [("top level", 2)]
        assert debugging.stopped("next")[1] == [("top level", 3)]
        debugging.finish()
        assert kernel.run("a(1) + b(0)").value == "13"
