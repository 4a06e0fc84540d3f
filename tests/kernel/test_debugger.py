"""The debug protocol, as JupyterLab speaks it, against real kernels."""

import pytest

from tests.support.debugging import Debugging
from tests.support.kernels import PATIENCE, RunningKernel

# In each, line 2 of the first cell is inside something that line 2 of the second cell calls.
SESSIONS = {
    "boa": (
        "function total([int] items) = {\n int sum = items(0);\n sum = sum + items(1);\n"
        " return(sum);\n};",
        "int n = 3;\nn = total([n, 4]);\nprint(n);",
        ("total", "items(1) * n", "12"),
    ),
    "boboscript": (
        "function total(Int[] items) -> Int {\n Int sum = items[0];\n sum += items[1];\n"
        " return sum;\n};",
        "Int n = 3;\nn = total({n, 4});\nprint(n);",
        ("total", "items[1] * n", "12"),
    ),
    "boa-directive": (
        "@def total [@any] {\n @var @int sum ($0 -> 0)\n @set sum ($sum + @abs ($0 -> 1))\n"
        " @return $sum\n}",
        "@var @int n 3\n@set n @total [$n 4]\n@print $n",
        ("@total", "($0 -> 1 * $n)", "12"),
    ),
    "bbb": (
        "100 ' adds four\n110 sum = n\n120 n = sum + 4\n130 return\nstore",
        "10 n = 3\n20 gosub 100\n30 print n",
        ("subroutine 100", "4 * n", "12"),
    ),
}


@pytest.mark.parametrize("name", SESSIONS)
def test_break_in_an_earlier_cell_look_and_step(name):
    definition, caller, (function, expression, answer) = SESSIONS[name]
    with RunningKernel(name) as kernel:
        kernel.run(definition)
        kernel.run(caller)
        debugging = Debugging(kernel)
        path = debugging.break_at(definition, 2)
        debugging.start(caller)
        assert debugging.stopped() == ("breakpoint", [(function, 2), ("top level", 2)])
        assert debugging.frames[0]["source"]["path"] == path
        assert debugging.ask("source", source=debugging.frames[1]["source"])["content"] == caller
        assert debugging.scope("Globals")["n"]["value"] == "3"
        assert debugging.evaluate(expression) == answer
        assert debugging.evaluate("(((") in ("SyntaxError", "Error")
        assert debugging.stopped("next") == ("step", [(function, 3), ("top level", 2)])
        assert debugging.scope("Globals" if name == "bbb" else "Locals")["sum"]["value"] == "3"
        assert debugging.stopped("stepIn")[1][0] == (function, 4)
        assert debugging.stopped("stepOut")[1] == [("top level", 3)]
        assert debugging.finish().text == "7\n"

        debugging.break_at(definition)
        debugging.break_at(caller, 2)
        debugging.start(caller)
        assert debugging.stopped()[1] == [("top level", 2)]
        assert debugging.stopped("next")[1] == [("top level", 3)]
        debugging.finish()
        debugging.start(caller)
        debugging.stopped()
        assert debugging.stopped("stepIn")[1][0] == (function, 2)
        assert debugging.finish("disconnect").text == "7\n"
        assert kernel.run(caller).text == "7\n"


def test_first_request_has_no_arguments_and_paths_match_the_browsers(kernel):
    info = kernel.control("debug_request", {"type": "request", "seq": 1, "command": "debugInfo"})[
        "body"
    ]
    assert (info["isStarted"], info["hashMethod"], info["stoppedThreads"]) == (False, "Murmur2", [])
    dump = {"type": "request", "seq": 2, "command": "dumpCell", "arguments": {"code": "é𝐚\n"}}
    path = kernel.control("debug_request", dump)["body"]["sourcePath"]
    assert path == f"{info['tmpFilePrefix']}651655981{info['tmpFileSuffix']}"


@pytest.mark.parametrize("command", ["next", "evaluate", "scopes", "dumpCell", "restartFrame"])
def test_request_that_makes_no_sense_is_refused(debugging, command):
    assert debugging.send(command)["success"] is False


def test_breakpoint_stops_once_for_each_pass_of_its_line(debugging):
    code = "%limit depth 5\nint i;\nwhile (i < 2) do {\n  i = i + 1; i = i +\n 0;\n};"
    for line in (4, 5):
        debugging.break_at(code, line)
        debugging.start(code)
        debugging.stopped()
        first = debugging.evaluate("i")
        debugging.stopped("continue")
        assert (first, debugging.evaluate("i")) == ("0", "1")
        assert debugging.finish().reply["status"] == "ok"


def test_objects_and_long_arrays_expand(debugging):
    code = (
        "%%boboscript\nclass Box { private Int[250] items; Box same = self;\n"
        " function poke(Int n) -> Void { items[249] = n;\n return; }; };\nnew Box().poke(9);"
    )
    debugging.break_at(code, 4)
    debugging.start(code)
    assert debugging.stopped()[1] == [("Box.poke", 4), ("top level", 5)]
    box = debugging.variables(debugging.scope("Locals")["self"]["variablesReference"])
    ranges = debugging.variables(box["items"]["variablesReference"])
    assert debugging.variables(ranges["200 to 249"]["variablesReference"])["249"]["value"] == "9"
    assert [
        debugging.evaluate(each) for each in ("same.items[249] + n", "n = 1", "items[999]")
    ] == ["18", "UsageError", "IndexError"]
    debugging.finish()


def test_evaluate_changes_a_global_for_the_rest_of_the_cell(debugging):
    code = "int n;\nwhile (n < 5) do {\nn = n + 1;\n}\nn"
    debugging.break_at(code, 3)
    debugging.start(code)
    debugging.stopped()
    assert debugging.evaluate("n = 40") == "40"
    assert debugging.finish().value == "41"


def test_endless_evaluation_is_stopped_and_the_cell_stays_paused(debugging):
    code = "function spin() = { while (1) do {} return(0); };\nprint(1);\nwhile (1) do {}"
    debugging.break_at(code, 2)
    debugging.start(code)
    debugging.stopped()
    assert "stopped after" in debugging.evaluate("spin()")
    assert debugging.evaluate("1 + 1") == "2"
    debugging.kernel.manager.interrupt_kernel()
    assert debugging.kernel.finish(debugging.request).ename == "KeyboardInterrupt"


def test_stop_on_error(debugging):
    debugging.ask("setExceptionBreakpoints", filters=["error"])
    debugging.start("function f(int n) = {\nreturn(1 % n);\n};\nf(0);")
    assert debugging.stopped() == ("exception", [("f", 2), ("top level", 4)])
    assert debugging.evaluate("f(0)") == "ZeroDivisionError"
    assert debugging.evaluate("n + 1") == "1"
    assert debugging.finish().ename == "ZeroDivisionError"


def test_pause_then_interrupt_keeps_the_state(debugging):
    kernel = debugging.kernel
    debugging.start("int n = 4; print(n);\nwhile (1) do {}")
    kernel.wait_for(debugging.request, "stream")
    assert [each["name"] for each in debugging.ask("inspectVariables")["variables"]] == ["n"]
    assert debugging.stopped("pause") == ("pause", [("top level", 2)])
    assert debugging.ask("debugInfo")["stoppedThreads"] == [1]
    kernel.manager.interrupt_kernel()
    assert kernel.finish(debugging.request).ename == "KeyboardInterrupt"
    assert (debugging.ask("debugInfo")["stoppedThreads"], kernel.run("n").value) == ([], "4")


def test_shutdown_while_paused(fresh_kernel):
    debugging = Debugging(fresh_kernel)
    debugging.break_at("1", 1)
    debugging.start("1")
    debugging.stopped()
    assert fresh_kernel.control("shutdown_request", {"restart": False})["status"] == "ok"
    assert fresh_kernel.manager.provisioner.process.wait(PATIENCE) == 0


def test_objects_keep_their_numbers_from_one_stop_to_the_next():
    code = "@var @any a [1] @var @any b $a @var @any c [1]\n@set a $c\n@print 0"
    with RunningKernel("boa-directive") as kernel:
        debugging = Debugging(kernel)
        debugging.break_at(code, 2)
        debugging.start(code)
        for step, numbers in (((), [1, 1, 2]), (("next",), [2, 1, 2])):
            debugging.stopped(*step)
            shown = [debugging.scope("Globals")[name]["value"] for name in "abc"]
            assert shown == [f"array#{number} [1]" for number in numbers]
        debugging.finish()


def test_a_local_array_that_evaluate_stores_in_a_global_is_a_copy(fresh_kernel):
    code = "[int] g; function f() = { [int] a = [0]; a(0) = 1;\na(0) = 2;\nreturn(0); }; f(); g"
    debugging = Debugging(fresh_kernel)
    debugging.break_at(code, 2)
    debugging.start(code)
    debugging.stopped()
    debugging.evaluate("g = a")
    assert debugging.finish().value == "[1]"
