import signal
import subprocess
import sys
import threading

import pytest

from boa_kernel import Limits, Session
from boa_kernel.runtime.interrupts import Interrupts
from tests.support.programs import ScriptedConsole


def test_importing_the_api_imports_nothing_of_jupyter():
    code = "import sys, boa_kernel; boa_kernel.Session().run('1'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "boa_kernel.session.session" in loaded
    assert not [
        name for name in loaded if name.startswith(("IPython", "ipykernel", "jupyter", "zmq"))
    ]


def test_result(boa):
    result = boa.run("print(1); [int] a = [1, 2]; a")
    assert (result.ok, result.output, result.text, result.value) == (True, "1\n", "[1, 2]", [1, 2])


def test_value_is_a_snapshot_that_python_may_change(boa):
    result = boa.run("[int] a; a(0) = 1; a")
    result.value.append("foreign")
    assert boa.run("a(0) = 2; a").value == [2]
    assert result.value == [1]


def test_sessions_share_nothing():
    limits = Limits(size=3)
    first, second = Session(limits=limits), Session(limits=limits)
    first.run("%limit size 9\nint x;")
    assert second.run("x").error.kind == "NameError"
    assert second.run("[1, 2, 3, 4]").error.kind == "LimitError"


def test_unknown_dialect():
    with pytest.raises(ValueError, match="`boa`"):
        Session("cobol")


def test_checking_files_leaves_the_session_alone(boa, tmp_path):
    (tmp_path / "a.boa").write_text("int x = 1 % 0;")
    (tmp_path / "b.boa").write_text("print(x);")
    assert boa.check_files(tmp_path / "a.boa", tmp_path / "b.boa").ok
    assert boa.run("x").error.kind == "NameError"


def test_session_runs_off_the_main_thread(boa):
    results = []
    thread = threading.Thread(target=lambda: results.append(boa.run("6 * 7").value))
    thread.start()
    thread.join()
    assert results == [42]


def test_bug_of_ours_says_so_and_the_session_survives(boa, monkeypatch):
    boa.run("int x = 1;")
    with monkeypatch.context() as patch:
        patch.setattr("boa_kernel.dialects.boa.interpreter.check", lambda *_: {}["missing"])
        error = boa.run("x").error
    assert error.kind == "InternalError"
    assert "bug in boa-kernel" in error.message
    assert boa.run("x").value == 1


def test_held_interrupt_waits_for_a_safe_moment():
    handler, interrupts, steps = signal.getsignal(signal.SIGINT), Interrupts(), []

    def work():
        with interrupts.allowed():
            with interrupts.deferred():
                signal.raise_signal(signal.SIGINT)
                steps.append("protected step finished")
            steps.append("too far")

    interrupts.hold()
    with pytest.raises(KeyboardInterrupt):
        work()
    signal.raise_signal(signal.SIGINT)
    with pytest.raises(KeyboardInterrupt), interrupts.allowed():
        steps.append("too far")
    interrupts.release()
    assert steps == ["protected step finished"]
    assert signal.getsignal(signal.SIGINT) is handler


def test_an_interrupt_lost_in_a_finalizer_does_not_block_the_next():
    class Litter:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    class Interrupting(ScriptedConsole):
        def write(self, text):
            super().write(text)
            Litter() if text == "1\n" else signal.raise_signal(signal.SIGINT)

    console = Interrupting([])
    result = Session(console=console).run("print(1); print(2); print(3);")
    assert (result.error.kind, console.text) == ("KeyboardInterrupt", "1\n2\n")
