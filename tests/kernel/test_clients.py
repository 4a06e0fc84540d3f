"""What consoles, widget managers and nbval expect."""

import pytest
from jupyter_client import BlockingKernelClient

from boa_kernel.dialects.registry import DIALECTS
from tests.support.kernels import PATIENCE


def send(kernel, kind, content, **options):
    message = kernel.client.session.msg(kind, content, **options)
    kernel.client.shell_channel.send(message)
    return message["header"]["msg_id"]


def test_comm_is_closed_at_once(kernel):
    request = send(kernel, "comm_open", {"comm_id": "c", "target_name": "any", "data": {}})
    assert kernel.wait_for(request, "comm_close") == {"comm_id": "c", "data": {}}
    send(kernel, "comm_msg", {"comm_id": "c", "data": {}})
    assert kernel.run("1").value == "1"


@pytest.mark.parametrize("word", ["exit", "quit", "exit()"])
@pytest.mark.parametrize("dialect", DIALECTS)
def test_exit_asks_a_console_to_leave(kernel, dialect, word):
    kernel.run(f"%dialect {dialect}")
    run = kernel.run(word)
    assert run.reply["payload"] == [{"source": "ask_exit", "keepkernel": False}]
    assert not run.of("error")


@pytest.mark.parametrize("code", ["int exit = 3;", "%dialect bbb\nEXIT = 3"])
def test_exit_that_the_user_has_declared_is_theirs(kernel, code):
    kernel.run(code)
    run = kernel.run("exit")
    assert (run.value, run.reply["payload"]) == ("3", [])


def test_exit_in_a_notebook_is_an_ordinary_word(kernel):
    kernel.run("int kept = 5;")
    content = {"code": "exit", "silent": False, "allow_stdin": True, "stop_on_error": False}
    request = send(kernel, "execute_request", content, metadata={"cellId": "a"})
    assert kernel.finish(request).ename == "NameError"
    assert kernel.run("exit", allow_stdin=False).ename == "NameError"
    assert kernel.run("kept").value == "5"
    kernel.run("%dialect bbb")
    run = kernel.run("exit", allow_stdin=False)
    assert (run.value, run.reply["payload"]) == ("0", [])


def test_exit_keeps_a_kernel_that_another_client_uses(fresh_kernel):
    fresh_kernel.run("int kept = 5;")
    console = BlockingKernelClient()
    console.load_connection_file(fresh_kernel.manager.connection_file)
    try:
        reply = console.execute("exit", reply=True, timeout=PATIENCE)
    finally:
        console.stop_channels()
    assert reply["content"]["payload"] == [{"source": "ask_exit", "keepkernel": True}]


def test_error_is_sent_well_before_its_reply(kernel):
    request = kernel.client.execute("nope", stop_on_error=False)
    while (message := kernel.client.get_iopub_msg(timeout=PATIENCE))["msg_type"] != "error":
        pass
    reply = kernel.client.get_shell_msg(timeout=PATIENCE)
    assert reply["parent_header"]["msg_id"] == request
    assert (reply["header"]["date"] - message["header"]["date"]).total_seconds() >= 0.005


def test_cells_without_history_are_named_as_in_a_notebook(fresh_kernel):
    for code in ("1", "", "2"):
        fresh_kernel.run(code, store_history=False)
    fresh_kernel.run("3", silent=True)
    assert "Cell In[3]" in str(fresh_kernel.run("nope", store_history=False).reply["traceback"])
    assert "Cell In[1]" in str(fresh_kernel.run("nope").reply["traceback"])
