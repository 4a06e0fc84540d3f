"""Choosing an engine, and what users are told about it."""

import subprocess
import sys

import pytest

from boa_kernel import Session
from tests.support.engines import engine, needs_native, ran_natively

pytestmark = needs_native

FIB = """function fib(int n) = {
    if (n < 2) then { return(n); } else {};
    return(fib(n - 1) + fib(n - 2));
};"""
LOOP = "int i = 0;\nwhile (i < 50) do { i = i + 1; };\ni"


def current(session):
    return next(
        line.split()[1] for line in session.run("%engine").output.split("\n") if "*" in line
    )


def python(code, **options):
    return subprocess.run([sys.executable, *code], capture_output=True, text=True, **options)


def test_engine_lasts_until_a_reset():
    session = Session(engine="python")
    assert session.run("%engine native").ok
    assert current(session) == "native"
    session.run("%reset")
    assert current(session) == "python"


def test_error_before_running_undoes_the_choice(boa):
    assert not boa.run("%engine native\nunknown;").ok
    assert current(boa) == "auto"


def test_unknown_engine(boa):
    message = "there is no engine `fast`; the choices are `auto`, `python` and `native`"
    assert boa.run("%engine fast").error.message == message
    with pytest.raises(ValueError, match=message):
        Session(engine="fast")


def test_environment_chooses_unless_the_caller_does(monkeypatch):
    monkeypatch.setenv("BOA_ENGINE", "native")
    assert (current(Session()), current(Session(engine="python"))) == ("native", "python")


def test_bad_environment_is_told_once_and_ignored(monkeypatch):
    monkeypatch.setenv("BOA_ENGINE", "turbo")
    session = Session()
    [notice] = session.run("1").notices
    assert notice.message.startswith("BOA_ENGINE is ignored: there is no engine `turbo`")
    assert (session.run("2").notices, current(session)) == ([], "auto")


@pytest.mark.parametrize(("name", "is_native"), [("native", True), ("python", False)])
def test_command_line_flag(name, is_native, tmp_path):
    script = (
        "import sys; from boa_kernel.cli.main import main; main(); print('llvmlite' in sys.modules)"
    )
    (tmp_path / "a.boa").write_text("print(6 * 7);")
    done = python(["-c", script, "run", "--engine", name, "a.boa"], cwd=tmp_path)
    assert (done.stdout, done.stderr) == (f"42\n{is_native}\n", "")


def test_without_llvmlite_native_says_so_and_runs_anyway():
    with engine("plain"):
        result = Session().run(f"%engine native\n{LOOP}")
    assert result.value == 50
    assert [each.message for each in result.notices] == [
        "programs run in Python, because native code is not available: hidden"
    ]


def test_small_cells_never_load_llvm():
    script = f"""
import sys
from boa_kernel import Session
session = Session()
session.run({FIB!r})
assert all(session.run("fib(6)").value == 8 for _ in range(300))
print([name for name in ("llvmlite", "ctypes") if name in sys.modules])
"""
    assert python(["-c", script]).stdout == "[]\n"


def test_auto_compiles_a_running_loop_and_what_it_calls(boa):
    boa.run("function next(int n) = { return(n + 1); };")
    assert boa.run("int i = 0;\nwhile (i < 200000000) do { i = next(i); };\ni").value == 200_000_000
    assert ran_natively(boa) == ["the loop at line 2", "`next`"]


@pytest.mark.parametrize("first", ["python", "auto", "native"])
def test_earlier_function_is_compiled_whichever_engine_defined_it(first):
    with engine("midway"):
        session = Session(engine=first)
        session.run(FIB)
        assert session.run("%engine auto\nfib(15)").value == 610
    assert ran_natively(session) == ["`fib`"]


def test_python_engine_runs_nothing_natively_even_if_it_was_compiled():
    with engine("midway") as name:
        session = Session(engine=name)
        session.run(f"{FIB} fib(15)")
        assert session.run("%engine python\nfib(15)").value == 610
    assert ran_natively(session) == []


def test_time_says_what_ran_natively():
    session = Session(engine="native")
    session.run(FIB)
    lines = session.run("%%time\nfib(10)").output.splitlines()
    assert lines[2] == "Ran natively: the code from line 2 and `fib`"
    assert lines[3].startswith("Compiling to native code: ")
    assert len(session.run("%engine python\n%%time\nfib(10)").output.splitlines()) == 2


def test_native_says_what_it_could_not_compile(monkeypatch):
    monkeypatch.setattr("boa_kernel.backend.llvm.machine._LARGEST_GROUP", 12)
    result = Session(engine="native").run(f"{FIB}\nfib(10)")
    assert result.value == 55
    assert [each.message for each in result.notices] == [
        "the code from line 5 runs in Python, because it is too large",
        "`fib` runs in Python, because it is too large",
    ]


def test_first_record_is_defined_under_a_low_depth_limit():
    """It takes a new process, since the first one imports ctypes."""
    script = """from boa_kernel import Limits, Session
print(Session("boboscript", limits=Limits(depth=1)).run("struct P { Int x; }; P p; p.x").text)"""
    assert python(["-c", script]).stdout == "0\n"


def test_one_huge_function_stays_in_python():
    """LLVM would take about ten seconds over it."""
    result = Session(engine="native").run("int v = 1;" + " + ".join(["v"] * 6000))
    assert result.value == 6000
    assert result.notices[0].message.endswith("because it is too large")


@pytest.mark.parametrize(
    "step", ["jit.MachineCode", "native_code.Start", "stack.Stack._map", "cpython.check_layout"]
)
@pytest.mark.parametrize("name", ["native", "midway"])
def test_program_goes_on_in_python_if_compiling_fails(step, name, monkeypatch):
    def fail(*_):
        if step.endswith("_map"):
            return False
        raise RuntimeError("no luck")

    monkeypatch.delenv("BOA_VERIFY_IR")
    monkeypatch.setattr(f"boa_kernel.backend.llvm.{step}", fail)
    with engine(name) as chosen:
        session = Session(engine=chosen)
        result = session.run(f"{FIB}\nfib(15)")
    assert (result.value, ran_natively(session)) == (610, [])
    assert bool(result.notices) == (name == "native")


@pytest.mark.parametrize(("phase", "text"), [("llvm", "smul.with.overflow"), ("asm", "imul")])
@pytest.mark.parametrize(
    ("dialect", "code"),
    [
        ("boa", "function square(int n) = { return(n * n); };"),
        ("boboscript", "class A { function square(Int n) -> Int { return n * n; }; };"),
        ("boboscript", "IntList a = new IntList(); a.add(3); print(a.get(0) * a.size());"),
        ("bbb", "10 input n\n20 print n * n"),
    ],
)
def test_show_compiles_without_running(dialect, code, phase, text):
    session = Session(dialect)
    result = session.run(f"%%show {phase}\n{code}")
    assert text in result.output, result.errors
    assert "Py_BuildValue" not in result.output
    assert "%eax" not in result.output
    assert [each.name for each in session.complete("squa")[1]] == []


def test_show_leaves_an_earlier_class_as_it_was():
    session = Session("boboscript")
    session.run("class A { function f() -> Int { return 1; }; }; A a = new A();")
    assert session.run("%%show asm\nclass A { function f() -> Int { return 2; }; }; a.f();").ok
    assert session.run("a.f()").value == 1


def test_show_explains_directive_boa():
    message = "there is no native code to show: Boa (directive) always runs in Python"
    assert Session("directive").run("%%show asm\n@print 1").error.message == message
