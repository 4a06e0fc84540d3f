"""Native code takes interrupts, lets other threads run, and frees what it makes."""

import gc
import itertools
import signal
import subprocess
import sys
import threading
import traceback
import tracemalloc
import weakref
from array import array
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from boa_kernel import Session
from boa_kernel.backend.llvm.group import Group, Unsupported
from boa_kernel.runtime.recursion import restorer
from boa_kernel.text.diagnostics import ProgramError
from tests.support.engines import needs_native, ran_natively
from tests.support.programs import ScriptedConsole

pytestmark = needs_native


class Interrupting(ScriptedConsole):
    """Another thread interrupts the program, once it has printed."""

    def write(self, text):
        super().write(text)
        threading.Timer(0.02, signal.raise_signal, [signal.SIGINT]).start()


DOUBLING = "".join(f"function f{n + 1}() -> Void {{ f{n}(); f{n}(); }};" for n in range(50))
BIG = 'String a = pad("", 9000000) + "a"; String b = pad("", 9000000) + "b";'


@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", 'int n; n = 7; print("go"); while (1) do { };'),
        ("bbb", '10 let n = 7 : print "go"\n20 goto 20'),
        ("bbb", '10 let n = 7 : print "go"\n20 gosub 30 : goto 20\n30 return'),
        ("boboscript", f'function f0() -> Void {{}}; {DOUBLING} Int n = 7; print("go"); f50();'),
        ("boboscript", f'{BIG} Int n = 7; print("go"); while (a != b) {{}}'),
        ("boboscript", 'Int n = 7; print("go"); while (true) { Int[9000000] a; }'),
    ],
    ids=["loop", "goto", "gosub", "calls", "long strings", "large arrays"],
)
def test_interrupt_keeps_the_state(dialect, code):
    session = Session(dialect, console=Interrupting(), engine="native")
    assert session.run(code).error.kind == "KeyboardInterrupt"
    assert ran_natively(session)
    assert session.run("n").value == 7
    assert gc.isenabled()


def test_interrupt_gives_the_calls_and_consistent_variables():
    session = Session(console=Interrupting(), engine="native")
    code = """[int] a; string s; int n;
    function spin() = {
        while (1) do { n = remainder(n + 1, 9); a(0) = n; s = stringofint(n); };
        return(0);
    };
    print("go"); spin();"""
    stack = session.run(code).error.stack
    assert [frame.function for frame in stack] == ["spin", None]
    assert session.run("(a(0) == n) and (s == stringofint(n))").value == 1


def interrupt_at_step(number):
    """A step is a call or a return in the hand-over code, where Python looks for an interrupt."""
    steps = itertools.count()

    def watch(frame, event, _):
        is_handing_over = frame.f_code.co_filename.endswith(("llvm/native_code.py", "recursion.py"))
        is_step = is_handing_over and event in ("call", "c_return") and has_begun(frame)
        if is_step and next(steps) == number:
            raise KeyboardInterrupt

    def has_begun(frame):
        return any(each.f_code.co_name == "_run_native" for each, _ in traceback.walk_stack(frame))

    sys.setprofile(watch)


def test_interrupt_at_any_step_of_the_hand_over_loses_nothing():
    session = Session(engine="native")
    session.run(
        """[int] a; string s; int n;
        function f() = { a(n) = n; s = s :: "x"; n = n + 1; return(0); };
        f();"""
    )
    machine = session._workspace.machine(session._workspace.dialect)
    [f] = [value for key, value in machine.namespace.items() if key.startswith("f_g")]
    machine.run([f])
    kinds = []
    for step in itertools.count():
        restore = restorer()
        try:
            machine.run([lambda step=step: interrupt_at_step(step), f])
            break
        except ProgramError as failure:
            kinds.append(failure.diagnostics[0].kind)
        finally:
            sys.setprofile(None)
            restore()
            a, s, n = [session.variables()[name] for name in "asn"]
            assert a.size == len(s.value) == n.value > 1
    assert len(kinds) > 10
    assert set(kinds) == {"KeyboardInterrupt"}


CHURN = {
    "boboscript": """
struct P { Double x; }; struct Q { P p; Int[2] v; };
class N {
    N(String s) { self.s = s; };
    function f(Q q) -> Q { q.p.x += length(s + "!"); return q; };
    String s; N next;
};
class M : N { M(String s) { super(s); }; function f(Q q) -> Q { return super.f(q); }; };
N kept; Q[3] qs;
function maybe(Int k) -> String { if (k > 0) return String(k) + "!"; };
function work(Int k) -> Void {
    String local = "x" + String(k);
    function inner(String more = "d" + local) -> String { local += more; return local; };
    N n = k % 2 == 0 ? new N(inner()) : new M(upper(inner("e" + local)));
    n.next = new N(local); kept = n; maybe(0);
    Q q = {{k}, {length(substring(local, 0, 2))}};
    Q[2][2] grid = {{q}};
    qs[1] = n.f(grid[0][0]); qs[0].p = q.p;
    StringList words = split(local + " z", " ");
    words.add(join(words, "-") + fixed(q.p.x, 1));
    if (k == 1) print(local + String(M(n.next).s));
    if (k == 2) print(String(n.f(q).p.x) + maybe(0));
    if (k == 3) print(inner(local + "a") + String(qs[k].v[0]));
    if (k == 4) print(n.f(q).v[Int(local + "b")]);
};""",
    "boa": """
[string] kept; string log;
function put([string] a, int i) = { a(i) = stringofint(i + 300) :: "!"; return(a); };
function work(int k) = {
    [string] a = ["p" :: stringofint(k)]; [float] b = sorted([2.5, k]);
    a = put(a, 3); kept = put(a, 0); b(7) = 1.5; log = a(3); log = log :: kept(0);
    if (k == 1) then { a = put(a, 0 - 1); } else {};
    if (k == 2) then { print(join(put(a, 1), ",") :: a(9)); } else {};
    if (k == 3) then { kept = [log :: "x", substring(log, 9, 1)]; } else {};
    if (k == 4) then { b(intofstring(log :: "y")) = 1; } else {};
    return(0);
};""",
}


@pytest.mark.parametrize("dialect", CHURN)
@pytest.mark.parametrize("k", [1, 2, 3, 4, 10, 11])
def test_no_reference_is_leaked_or_lost(dialect, k):
    """Up to 4, `k` chooses a place at which the call fails."""
    session = Session(dialect, engine="native")
    assert session.run(CHURN[dialect]).errors == ()
    assert session.run(f"work({k});").ok == (k > 4)
    machine = session._workspace.machine(session._workspace.dialect)
    [work] = [value for key, value in machine.namespace.items() if key.startswith("work_g")]

    def measure():
        for _ in range(300):
            try:
                machine.run([lambda: work(k)])
            except Exception:
                assert k <= 4
        gc.collect()
        return sys.getallocatedblocks(), sys.getrefcount(None), sys.getrefcount("")

    before, after = measure(), measure()
    assert all(abs(now - then) < 150 for now, then in zip(after, before, strict=True))


@pytest.mark.parametrize(
    "work",
    [
        "function put([int] x, int n) = { x(n) = n; return(x); }; a = put(a, 1);",
        """function put([int] x, int n) = {
            if (n) then { x(n) = n; x = put(x, n - 1); } else {};
            return(x);
        }; a = put(a, 1);""",
        "function put(int n) = { a(n) = n; return(0); }; put(1);",
    ],
    ids=["parameter", "recursive", "captured"],
)
def test_list_is_handed_over_without_a_copy(work, monkeypatch):
    """A copy at each entry would make a caller that is still in Python take quadratic time."""
    add = Group._add

    def add_all_but_the_caller(group, function):
        if function.variable.name == "caller":
            raise Unsupported("this test says so")
        add(group, function)

    monkeypatch.setattr(Group, "_add", add_all_but_the_caller)
    session = Session(engine="native")
    session.run(f"function caller([int] a) = {{ {work} return(a(1)); }};")
    assert session.run("caller([0])").value == 1
    assert "`put`" in ran_natively(session)
    machine = session._workspace.machine(session._workspace.dialect)
    [caller] = [value for key, value in machine.namespace.items() if key.startswith("caller_g")]
    tracemalloc.start()
    try:
        assert machine.run([lambda: caller(array("i", [0]) * 500_000)]) == 1
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.5 * 4 * 500_000


def test_cycles_are_freed_while_native_code_runs():
    process = psutil.Process()
    peak = start = process.memory_info().rss

    class Meter(ScriptedConsole):
        def write(self, _):
            nonlocal peak
            peak = max(peak, process.memory_info().rss)

    session = Session("boboscript", engine="native", console=Meter())
    code = "for (Int i = 0; i < 400; i++) { N n = new N(); n.me = n; write(i); }"
    assert session.run("class N { Int[1000000] d; N me; };" + code).ok
    # Keeping them all would take 1,600 MB.
    assert peak < 2 * start + 500 * 2**20


@pytest.mark.parametrize(
    "code",
    [
        "struct P { Int x; }; P kept = {1};",
        "struct P { Int x; }; struct Q { P p; }; function f() -> Void { Q dropped; }; f();",
        "class C { Int x; }; C kept = new C();",
    ],
)
def test_reset_frees_the_globals_although_native_code_made_records(code):
    session = Session("boboscript", engine="native")
    assert session.run(code).ok
    assert ran_natively(session)
    machine = weakref.ref(session._workspace.machine(session._workspace.dialect))
    session.reset()
    assert machine() is None


def test_string_of_a_subclass_is_read_rightly():
    """Such as NumPy's. Its characters are not where a plain string has them."""

    class Text(str):
        pass

    session = Session("boboscript", engine="native", console=ScriptedConsole([Text("abc")]))
    code = 'String s = input(""); String(s[1]) + substring(s, 2, 3) + String(s == "abc")'
    assert session.run(code).value == "bctrue"


def test_sessions_run_on_other_threads_in_turn():
    session = Session(engine="native")
    session.run("function f(int n) = { return(n and f(n - 1) + 1); };")

    def errors():
        return [each.kind for code in ("f(90000)", "f(0 - 1)") for each in session.run(code).errors]

    for _ in range(2):
        with ThreadPoolExecutor(1) as thread:
            assert thread.submit(errors).result() == ["RecursionError"]
    assert "`f`" in ran_natively(session)


def test_program_goes_on_if_no_thread_can_be_started(monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    result = Session(engine="native").run("6 * 7")
    assert result.value == 42
    assert "no further thread" in result.notices[0].message


@pytest.mark.parametrize(("megabytes", "compiles"), [(300, False), (700, True)])
def test_running_out_of_memory_under_a_cap_is_an_error(megabytes, compiles):
    script = f"""
import resource
from boa_kernel import Session
resource.setrlimit(resource.RLIMIT_AS, ({megabytes} << 20, {megabytes} << 20))
session = Session("boboscript", engine="native", warnings=False)
session.run("class N {{ N next; Int[500000] load; }}; N head; Int kept = 7;")
error = session.run("while (true) {{ N n = new N(); n.next = head; head = n; }}").error
print(bool(session._workspace.engine.ran_natively), error.kind, session.run("kept").value)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == [str(compiles), "LimitError", "7"], done.stderr


def test_recursion_stays_in_python_if_python_cannot_be_told_of_a_stack(monkeypatch):
    monkeypatch.setattr("boa_kernel.backend.llvm.cpython.WATCHES_THE_STACK", True)
    monkeypatch.setattr("boa_kernel.backend.llvm.cpython.CAN_BE_TOLD_OF_A_STACK", False)
    session = Session(engine="native")
    result = session.run("function f(int n) = { return(n and f(n - 1) + 1); }; f(9)")
    assert result.value == 1
    assert "later release of Python 3.14" in result.notices[0].message


def test_replaced_code_is_forgotten():
    session = Session(engine="native")
    for _ in range(8):
        session.run("function f(int n) = { if (n) then { f(n - 1); } else {}; return(n); }; f(3)")
        gc.collect()
    machine = session._workspace.machine(session._workspace.dialect)
    assert len(machine._entries) <= 3
    assert len(machine.checkpoints.by_number) <= 9
