import random
import time

import pytest

ENDLESS = {
    "empty loop": "while (1) do {}",
    "busy loop": "int i; while (1) do { i = 1 - i; }",
    "printing loop": "while (1) do { print(1); }",
    "recursion": "function f(int n) = { return(n and (f(n - 1) + f(n - 1) + 1)); }; f(99)",
}


def interrupt(kernel, request):
    kernel.manager.interrupt_kernel()
    return kernel.finish(request).ename


@pytest.mark.parametrize("code", ENDLESS.values(), ids=ENDLESS)
def test_running_program_streams_output_and_can_be_interrupted(kernel, code):
    request = kernel.client.execute(f'int kept = 5; print("running"); {code}', stop_on_error=False)
    assert kernel.wait_for(request, "stream")["text"].startswith("running\n")
    assert interrupt(kernel, request) == "KeyboardInterrupt"
    assert kernel.run("kept").value == "5"


def test_interrupted_loop_keeps_its_variables(kernel):
    code = "int n; print(0); while (1) do { n = 7; }"
    request = kernel.client.execute(code, stop_on_error=False)
    kernel.wait_for(request, "stream")
    assert interrupt(kernel, request) == "KeyboardInterrupt"
    assert kernel.run("n").value == "7"


def test_prompt_can_be_interrupted(kernel):
    kernel.run('string s = "old";')
    request = kernel.client.execute('string s = input("");', stop_on_error=False)
    kernel.prompt()
    assert interrupt(kernel, request) == "KeyboardInterrupt"
    assert kernel.run('s :: input("")', answers=["!"]).value == '"old!"'


def test_long_parse_can_be_interrupted_and_changes_nothing(kernel):
    kernel.run("int n = 1;")
    request = kernel.client.execute("n = n + 1;\n" * 400_000, stop_on_error=False)
    kernel.wait_for(request, "execute_input")
    assert interrupt(kernel, request) == "KeyboardInterrupt"
    assert kernel.run("n").value == "1"


def test_interrupt_while_idle_is_forgotten(kernel):
    kernel.manager.interrupt_kernel()
    time.sleep(0.2)
    assert kernel.run("1 + 1").value == "2"


def test_every_request_gets_one_reply_in_a_storm_of_interrupts(kernel):
    rng = random.Random(0)
    kernel.run("int n = 1;")
    for _ in range(60):
        request = kernel.client.execute(
            "int n = 1; print(n); [int] a; a(9) = n; a", stop_on_error=False
        )
        for _ in range(3):
            time.sleep(rng.random() / 500)
            kernel.manager.interrupt_kernel()
        assert kernel.finish(request).reply.get("ename") in (None, "KeyboardInterrupt")
    time.sleep(0.2)
    assert kernel.run("n").value == "1"
