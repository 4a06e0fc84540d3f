import pytest

from boa_kernel.dialects.registry import DIALECTS
from tests.tools.server import RemoteKernel, jupyter_server

# Read a name; show it; print once and never end.
CELLS = {
    "boa": ('string who = input("? ");', "who", "print(1); while (1) do {}"),
    "directive": ('@var @string who @input "? "', "$who", "@print 1 @while { 1 } {}"),
    "boboscript": ('String who = input("? ");', "who", "print(1); while (true) {}"),
    "bbb": ("input who$", "who$", "10 print 1\n20 goto 20"),
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with jupyter_server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.mark.parametrize("dialect", DIALECTS)
def test_input_interrupt_and_reload_over_a_websocket(server, dialect):
    read, show, endless = CELLS[dialect]
    name = DIALECTS[dialect].kernel_name
    listed = server.request("GET", "kernelspecs")["kernelspecs"][name]
    assert listed["spec"]["display_name"] == DIALECTS[dialect].title
    with RemoteKernel(server, name) as kernel:
        assert kernel.run(read, answer="Zoë 𝐚").reply["status"] == "ok"
        assert kernel.run(")").ename == "SyntaxError"
        assert kernel.run(endless, on_output=kernel.interrupt).ename == "KeyboardInterrupt"
        kernel.reconnect()
        assert kernel.run(show).value == '"Zoë 𝐚"'


def test_one_students_trouble_does_not_reach_another(server):
    with RemoteKernel(server, "boa") as careless, RemoteKernel(server, "boa") as careful:
        careless.run("int x = 1;")
        careful.run("int x = 2;")
        answers = []

        def ask_the_other():
            answers.append(careful.run("x").value)
            careless.interrupt()

        assert careless.run(CELLS["boa"][2], on_output=ask_the_other).ename == "KeyboardInterrupt"
        careless.restart()
        assert careless.run("x").ename == "NameError"
        assert [*answers, careful.run("x").value] == ["2", "2"]


def test_flood_of_output_stays_under_the_servers_rate_limits(server):
    with RemoteKernel(server, "boa") as kernel:
        run = kernel.run('int i; while (i < 200000) do { print("123456789"); i = i + 1; } i')
    assert {content["name"] for content in run.of("stream")} == {"stdout"}
    assert (len(run.text), run.value) == (1_000_000, "200000")
