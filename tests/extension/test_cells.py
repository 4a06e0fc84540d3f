"""Our cells, in a Python notebook."""

import re

import pytest

from tests.support.kernels import PATIENCE

SETTINGS = """(
    sys.getrecursionlimit(), sys.gettrace(), sys.unraisablehook, gc.isenabled(), gc.get_threshold(),
    gc.get_freeze_count(), signal.getsignal(signal.SIGINT), random.getstate(), os.getcwd(),
    dict(os.environ), sys.stdout, get_ipython().custom_exceptions,
)"""


def shown_error(run):
    [error] = run.of("error")
    assert run.reply["traceback"] == error["traceback"]
    return re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error["traceback"]))


def interrupted(python, code):
    request = python.client.execute(code, stop_on_error=False)
    python.wait_for(request, "stream")
    python.manager.interrupt_kernel()
    return python.finish(request)


@pytest.mark.parametrize(
    ("dialect", "first", "second"),
    [
        ("boa", 'int n = 6; print("hi");', "n * 7;"),
        ("directive", '@var @int n 6 @print "hi"', "($n * 7)"),
        ("boboscript", 'Int n = 6; print("hi");', "n * 7"),
        ("bbb", 'let n = 6 : print "hi"', "n * 7"),
    ],
)
def test_each_dialect_prints_keeps_its_state_and_gives_a_value(python, dialect, first, second):
    python.run("n = 'untouched'")
    run = python.run(f"%%{dialect}\n{first}")
    assert (run.outputs, run.text) == (["stream"], "hi\n")
    assert python.run(f"%%{dialect}\n{second}").value == "42"
    assert python.run("n").value == "'untouched'"


def test_an_array_is_shown_as_a_table(python):
    [result] = python.run('%%boa\n[string] a = ["<b>"]; a').of("execute_result")
    assert result["data"]["text/plain"] == '["<b>"]'
    assert "&lt;b&gt;" in result["data"]["text/html"]


def test_ipython_does_not_rewrite_our_text(python):
    text = "a\n   \n>>> b\n... {n} $n"
    python.run("n = 1")
    assert python.run(f'%%boa\nprint("{text}");').text == text + "\n"
    python.run("%%directive\n@var @int n 5")
    assert python.run("%share $n --from directive --as five\nfive").value == "5"


def test_an_error_is_ours_and_counts_the_lines_as_typed(python):
    run = python.run("\n%%boa\nint score = 1;\nscor + 1")
    assert run.ename == "NameError"
    assert shown_error(run).splitlines()[:4] == [
        "NameError: `scor` is not declared",
        f"  --> Cell In[{run.reply['execution_count']}], line 4, column 1",
        " 4 | scor + 1",
        "   | ^^^^",
    ]
    assert run.reply["evalue"] == "`scor` is not declared"


@pytest.mark.parametrize(
    ("cell", "ename"),
    [
        ("%%boa\nint = ;", "SyntaxError"),
        ("%%boa extra\n1", "UsageError"),
        ("%%bbb\n%nonsense", "UsageError"),
        ("%%boboscript\nInt z = 0; 1 / z", "ZeroDivisionError"),
        ("%%time\n%%boa\nassert(1 == 2);", "AssertionError"),
        ("for _ in range(2):\n    get_ipython().run_cell_magic('boa', '', 'x')", "NameError"),
        ("%share nothing --from boa", "NameError"),
    ],
)
def test_no_error_has_a_python_traceback(python, cell, ename):
    run = python.run(cell)
    assert run.ename == ename
    assert shown_error(run).startswith(f"{ename}: ")
    assert not re.search(r"Traceback|\.py|get_ipython", shown_error(run))
    assert "stderr" not in [each["name"] for each in run.of("stream")]


def test_an_error_stops_run_all(python):
    python.run("reached = False")
    # The prompt holds the first cell back until the second has been sent.
    first = python.client.execute('%%boa\nintofstring(input("n? "))')
    second = python.client.execute("reached = True")
    python.prompt()
    python.client.input("no number")
    assert python.finish(first).ename == "ValueError"
    assert python.finish(second).reply["status"] == "aborted"
    assert python.run("reached").value == "False"


def test_input(python):
    cell = '%%boa\nprint(2 * intofstring(input("n? ")));'
    assert python.run(cell, answers=["21"]).text == "42\n"
    assert "cannot prompt" in shown_error(python.run(cell, allow_stdin=False))
    assert python.run("%%boa\nhasinput()", allow_stdin=False).value == "0"


def test_an_interrupt_keeps_both_states(python):
    python.run("kept = [1, 2]")
    run = interrupted(python, '%%boa\nint n = 5; print("go"); while (1) do { n = 7; };')
    assert run.ename == "KeyboardInterrupt"
    assert "Traceback" not in shown_error(run)
    assert (python.run("%%boa\nn").value, python.run("kept").value) == ("7", "[1, 2]")
    assert interrupted(python, "print('go')\nwhile True: pass").ename == "KeyboardInterrupt"


def test_an_interrupt_ends_a_prompt(python):
    request = python.client.execute('%%boa\ninput("?")', stop_on_error=False)
    python.prompt()
    python.manager.interrupt_kernel()
    assert python.finish(request).ename == "KeyboardInterrupt"


def test_an_interrupt_ends_a_python_loop_of_magics(python):
    python.run("%%boa\nint n = 1;")
    loop = "print('go')\nwhile True:\n  try:\n    %share n --from boa\n  except Exception: pass"
    assert interrupted(python, loop).ename == "KeyboardInterrupt"


def test_displays_keep_their_place_among_printed_text(python):
    run = python.run('%%boa\nint n = 1; print("a"); show([1, 2]); print("b");\n%draw')
    assert run.outputs == ["stream", "display_data", "stream", "display_data"]
    assert "<svg" in str(run.of("display_data")[1]["data"])
    assert python.run("%%boa\n%clear").outputs == ["clear_output"]


def test_an_animation_updates_one_display(python):
    run = python.run("%%boa\nforward(10); sleep(0.05); forward(10); sleep(0.05); forward(10);")
    [first], updates = run.of("display_data"), run.of("update_display_data")
    assert {each["transient"]["display_id"] for each in updates} == {
        first["transient"]["display_id"]
    }
    assert updates[-1]["data"] != first["data"]


def test_the_deepest_call_can_show(python):
    code = "function f(int n) = { if (n > 1) then { f(n - 1); } else { show(n); }; return(0); };"
    run = python.run(f"%%boa\n%limit depth 3000\n{code} f(3000)")
    assert (run.reply["status"], run.outputs) == ("ok", ["display_data", "execute_result"])


def test_help_is_paged_and_a_loaded_file_keeps_its_magic(python):
    [page] = python.run("%%boa\nsqrt?").reply["payload"]
    assert page["data"]["text/plain"].startswith("sqrt(")
    python.run("%%bbb\n%%writefile one.bbb\n10 print 1")
    for dialect in ("bbb", "boa"):
        [loaded] = python.run(f"%%{dialect}\n%load one.bbb").reply["payload"]
        assert (loaded["text"], loaded["replace"]) == ("%%bbb\n10 print 1", True)


def test_a_reset_stays_in_the_cells_dialect_and_spares_python(python):
    python.run("kept = 1")
    python.run("%%boa\nint n = 1;")
    assert python.run('%%bbb\n%reset\nprint "basic"').text == "basic\n"
    assert (python.run("%%boa\nn").ename, python.run("kept").value) == ("NameError", "1")


def test_a_second_cell_cannot_start_inside_the_first(python):
    python.run("""class Nosy:
    def tolist(self):
        try:
            get_ipython().run_cell_magic("boa", "", "1")
        except Exception as refusal:
            return refusal.diagnostics[0].message
x = Nosy()""")
    assert "still running" in python.run("%%boa\n%share x --from python\nx").value


def test_capture(python):
    assert python.run("%%capture taken\n%%boa\nprint(1); show(2)").outputs == []
    assert python.run("taken.stdout, len(taken.outputs)").value == "('1\\n', 1)"


def test_completion(python):
    python.run("scores_in_python = 1")
    python.run("%%directive\n@var @int score 1")

    def matches(code):
        reply = python.client.complete(code, reply=True, timeout=PATIENCE)["content"]
        return [code[: reply["cursor_start"]] + each for each in reply["matches"]]

    assert matches("%%directive\n@print $sco") == ["%%directive\n@print $score"]
    assert matches("%%boa\n%share scores") == ["%%boa\n%share scores_in_python"]


def test_python_is_left_as_it_was(python):
    python.run("import gc, os, random, signal, sys\nopen('a.csv', 'w').write('x\\n1\\n')")
    python.run("gc.disable(); sys.setrecursionlimit(2345); sys.settrace(lambda *_: None)")
    python.run(f"before = {SETTINGS}")
    assert python.run("%%boa\n%csv a.csv\nseed(1); random()").reply["status"] == "ok"
    assert python.run("%%boa\n%%trace\nint n = 1; n = 2;").outputs == ["display_data"]
    endless = "%%boa\n%limit depth 500\nfunction f() = { return(1 + f()); }; f();"
    assert python.run(endless).ename == "RecursionError"
    assert interrupted(python, '%%bbb\n10 print "go"\n20 goto 20').ename == "KeyboardInterrupt"
    try:
        assert python.run(f"[(a, b) for a, b in zip(before, {SETTINGS}) if a != b]").value == "[]"
    finally:
        python.run("gc.enable(); sys.settrace(None)")


def test_unloading_takes_back_all_that_loading_added(python):
    added = """(lambda shell: (
        {kind: dict(table) for kind, table in shell.magics_manager.magics.items()},
        {event: list(each) for event, each in shell.events.callbacks.items()},
        list(shell.Completer.custom_matchers),
    ))(get_ipython())"""
    python.run("%%boa\nint n = 1;")
    python.run("%load_ext boa_kernel")
    assert python.run("%%boa\nn").value == "1"
    python.run("%unload_ext boa_kernel")
    assert python.run("%%boa\n1").reply["status"] == "error"
    python.run("get_ipython().register_magic_function(lambda line: 'other', 'line', 'share')")
    python.run(f"before = {added}")
    python.run("%load_ext boa_kernel")
    assert python.run("%%boa\nn").ename == "NameError"
    python.run("%unload_ext boa_kernel")
    assert python.run(f"before == {added}").value == "True"
    assert python.run("%share").value == "'other'"
