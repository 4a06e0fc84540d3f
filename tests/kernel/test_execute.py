import pytest


def test_outputs_keep_their_order_and_their_cell(kernel):
    kernel.run("int x;")
    run = kernel.run('print(1 < 2 and 1); string x; print("last"); 5')
    streams = run.outputs.count("stream")
    assert run.outputs == ["display_data", *["stream"] * streams, "display_data", "execute_result"]
    assert run.text == "0\nlast\n"
    assert {content["name"] for content in run.of("stream")} == {"stdout"}


def test_error_follows_what_was_printed_and_hides_python(kernel):
    run = kernel.run("function f() = { return(1 % 0); };\nprint(1); f();")
    assert (run.outputs, run.ename) == (["stream", "error"], "ZeroDivisionError")
    traceback = "\n".join(run.reply["traceback"])
    assert f"Cell In[{run.reply['execution_count']}], line 1, column 25" in traceback
    assert ".py" not in traceback
    assert "f_g" not in traceback


def test_output_is_batched(kernel):
    run = kernel.run("int i; while (i < 50000) do { print(i); i = i + 1; }")
    assert run.text.split() == [str(number) for number in range(50_000)]
    assert len(run.outputs) < 500


def test_output_is_capped_and_the_notice_and_value_get_through(kernel):
    run = kernel.run('int i; while (i < 200000) do { print("123456789"); i = i + 1; } i')
    assert len(run.text) == 1_000_000
    assert run.outputs[-2:] == ["display_data", "execute_result"]
    assert run.value == "200000"


def test_error_stops_run_all(kernel):
    codes = ['int x = 1; input(""); 1 % 0;', "x = 2;", "x = 3;"]
    requests = [kernel.client.execute(code) for code in codes]
    kernel.prompt()
    # The kernel is waiting for this answer, so the later cells are queued by now.
    kernel.control("kernel_info_request", {})
    kernel.client.input("")
    assert [kernel.finish(r).reply["status"] for r in requests] == ["error", "aborted", "aborted"]
    assert kernel.run("x").value == "1"


@pytest.mark.parametrize("code", ["print(1); 1 < 2 and 1; 2", "print(1); 1 % 0"])
def test_silent_request_shows_nothing_and_is_not_counted(kernel, code):
    count = kernel.run("").reply["execution_count"]
    run = kernel.run(f"int x = 7; {code}", silent=True)
    assert {message["msg_type"] for message in run.messages} == {"status"}
    after = kernel.run("x")
    assert (after.value, after.reply["execution_count"]) == ("7", count + 1)


def test_request_without_history_shows_output_but_is_not_counted_or_kept(kernel):
    count = kernel.run("1").reply["execution_count"]
    run = kernel.run("print(2); 3", store_history=False)
    assert (run.text, run.value, run.reply["execution_count"]) == ("2\n", "3", count)
    tail = kernel.reply_to(kernel.client.history(hist_access_type="tail", n=1))
    assert tail["history"] == [[1, count, "1"]]
    assert kernel.run("").reply["execution_count"] == count + 1


def test_user_expressions(kernel):
    run = kernel.run("int x = 4;", user_expressions={"good": "print(1); x * x", "bad": "y"})
    answers = run.reply["user_expressions"]
    assert answers["good"] == {"status": "ok", "data": {"text/plain": "16"}, "metadata": {}}
    assert (answers["bad"]["status"], answers["bad"]["ename"]) == ("error", "NameError")
    assert run.outputs == []


def test_several_prompts_with_an_empty_answer(kernel):
    code = 'int i; while (i < 3) do { print("<" :: input("? ") :: ">"); i = i + 1; }'
    assert kernel.run(code, answers=["é𝐚", "", "c"]).text == "<é𝐚>\n<>\n<c>\n"


def test_output_is_sent_before_a_prompt(kernel):
    request = kernel.client.execute('print("first"); input("Name? ")')
    prompt = kernel.client.get_stdin_msg(timeout=60)
    kernel.client.input("Ada")
    run = kernel.finish(request)
    [stream] = [message for message in run.messages if message["msg_type"] == "stream"]
    assert stream["header"]["date"] <= prompt["header"]["date"]
    assert (prompt["content"]["prompt"], run.value) == ("Name? ", '"Ada"')


def test_end_of_input_is_an_error(kernel):
    assert kernel.run('input("")', answers=["\x04"]).ename == "RuntimeError"


def test_prompt_fails_at_once_without_stdin(kernel):
    run = kernel.run('input("")', allow_stdin=False)
    assert run.ename == "RuntimeError"
    assert "cannot prompt" in run.reply["evalue"]


def test_prompt_at_the_deepest_call(kernel):
    code = '%limit depth 1\nfunction ask() = { return(input("")); }; ask()'
    assert kernel.run(code, answers=["deep"]).value == '"deep"'


def test_half_of_a_surrogate_pair_still_gets_a_reply(kernel):
    request = kernel.client.session.msg("execute_request")
    request["content"] = rb'{"code": "length(\"a\ud800\")", "silent": false}'
    kernel.client.shell_channel.send(request)
    assert kernel.finish(request["header"]["msg_id"]).value == "2"


def test_dialect_does_not_depend_on_cell_metadata(kernel):
    content = {"code": "7 % 2", "silent": False}
    request = kernel.client.session.msg(
        "execute_request", content, metadata={"cellId": "a", "dialect": "other"}
    )
    kernel.client.shell_channel.send(request)
    assert kernel.finish(request["header"]["msg_id"]).value == "3"
