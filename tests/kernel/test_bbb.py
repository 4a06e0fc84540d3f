import pytest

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
