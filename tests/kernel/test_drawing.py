from tests.support.pictures import repeated

FILM = repeated(3, "forward(30); frame()")


def test_a_live_picture_is_one_display_that_is_then_updated(kernel):
    run = kernel.run(f"print(1); {FILM}")
    assert run.outputs[:2] == ["stream", "display_data"]
    assert set(run.outputs[2:]) == {"update_display_data"}
    [shown], updates = run.of("display_data"), run.of("update_display_data")
    assert {each["transient"]["display_id"] for each in updates} == {
        shown["transient"]["display_id"]
    }
    assert updates[-1]["data"]["text/plain"].startswith("An animation of 3 frames")
    assert kernel.run(FILM).of("display_data")[0]["transient"] != shown["transient"]


def test_an_interrupted_animation_is_kept(kernel):
    request = kernel.client.execute("while (1) do { forward(30); left(50); frame(); };")
    kernel.wait_for(request, "update_display_data")
    kernel.manager.interrupt_kernel()
    run = kernel.finish(request)
    assert run.ename == "KeyboardInterrupt"
    assert "text/html" in run.of("update_display_data")[-1]["data"]


def test_a_terminal_console_is_sent_only_the_finished_picture(fresh_kernel):
    fresh_kernel.finish(fresh_kernel.client.is_complete(FILM))
    assert fresh_kernel.run(FILM).outputs == ["display_data"]
