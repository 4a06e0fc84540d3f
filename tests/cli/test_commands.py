import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from boa_kernel import __version__
from tests.support.kernels import PATIENCE

COMMAND = [sys.executable, "-m", "boa_kernel"]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def boa_kernel(*arguments, stdin="", env=None, **files):
    """Each keyword makes a file: `a_boa="..."` is a.boa."""
    for name, text in files.items():
        Path(name.replace("_", ".")).write_text(text, encoding="utf-8")
    done = subprocess.run(
        [*COMMAND, *arguments],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **(env or {})},
        timeout=PATIENCE,
    )
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout, done.stderr


def test_files_run_in_order_as_one_program():
    outcome = boa_kernel("run", "a.boa", "B.BOA", a_boa="int x = 6;", B_BOA="print(x * 7); x")
    assert outcome == (0, "42\n", "")


def test_nothing_runs_if_a_later_file_is_wrong():
    assert boa_kernel("run", "a.boa", "b.boa", a_boa="print(1);", b_boa="nope;")[:2] == (1, "")


def test_bbb_error_is_one_line_on_a_line_of_its_own():
    outcome = boa_kernel("run", "A.BAS", A_BAS='90 print "open";\n100 print 1 / 0')
    assert outcome == (1, "open\n", "Error: (line 100) division by zero\n")


def test_bbb_files_merge_and_read_standard_input():
    files = {"a_bbb": "100 print n * 2\n110 return", "b_bbb": "10 input n\n20 gosub 100\n30 end"}
    assert boa_kernel("run", "a.bbb", "b.bbb", stdin="21\n", **files) == (0, "? 42\n", "")


def test_check_warns_of_a_missing_bbb_line():
    status, _, errors = boa_kernel("check", "--dialect", "bbb", "-", stdin="10 goto 99")
    assert status == 0
    assert "line 10 goes to line 99, which is missing" in errors


def test_build_then_run_gives_mains_result_as_the_exit_status():
    main = "module MAIN {}; function main() -> Int { print(1); return 42; };"
    assert boa_kernel("build", "a.bs", a_bs=main) == (0, "", "")
    assert boa_kernel("run", "a.bobj") == (42, "1\n", "")
    assert boa_kernel("build", "a.boa", a_boa="")[0] == 2


@pytest.mark.parametrize(
    ("program", "output"),
    [
        ("  @print 1", "1\n"),
        ("\\ a comment \\ @print 2", "2\n"),
        ('print("\n@ stays typed");', "\n@ stays typed\n"),
    ],
)
def test_two_kinds_of_boa_file_are_told_apart(program, output):
    assert boa_kernel("run", "a.boa", a_boa=program) == (0, output, "")
    assert boa_kernel("run", "-", stdin=program) == (0, output, "")


def test_one_program_cannot_mix_dialects():
    assert boa_kernel("run", "a.boa", "b.bbb", a_boa="", b_bbb="")[0] == 2


def test_program_from_standard_input():
    assert boa_kernel("run", "-", stdin="print(1);") == (0, "1\n", "")


def test_prompts_read_standard_input():
    program = 'print(input("? ") :: input("? "));'
    assert boa_kernel("run", "a.boa", stdin="a\r\nb", a_boa=program) == (0, "? ? ab\n", "")


def test_error_goes_to_stderr_without_colour():
    status, output, errors = boa_kernel("run", "a.boa", a_boa="print(1);\nprint(1 % 0);")
    assert (status, output) == (1, "1\n")
    assert errors.startswith("ZeroDivisionError: division by zero\n  --> a.boa, line 2, column 7")
    assert "\x1b" not in errors


def test_check_runs_nothing():
    assert boa_kernel("check", "a.boa", a_boa="print(1 % 0);") == (0, "", "")
    status, output, errors = boa_kernel("check", "a.boa", a_boa="print(1 < 2 and 3); nope;")
    assert (status, output) == (1, "")
    assert "Warning" in errors
    assert "NameError" in errors


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "COMMAND"),
        (["run"], "FILE"),
        (["run", "missing.boa"], "cannot read missing.boa"),
        (["run", "."], "cannot read ."),
        (["run", "a.txt"], "--dialect"),
        (["run", "a.txt", "--dialect", "cobol"], "boa"),
        (["run", "a.txt", "--max-depth", "0"], "whole number"),
    ],
)
def test_wrong_usage(arguments, complaint):
    status, output, errors = boa_kernel(*arguments, a_txt="print(1);")
    assert (status, output) == (2, "")
    assert complaint in errors


def test_dialect_and_limit_flags():
    status, _, errors = boa_kernel("run", "--dialect=boa", "--max-size=1", "a.txt", a_txt="[1, 2]")
    assert (status, errors.split(":")[0]) == (1, "LimitError")


def test_output_has_no_cap():
    program = 'int i; while (i < 200000) do { print("123456789"); i = i + 1; }'
    assert len(boa_kernel("run", "-", stdin=program)[1]) == 2_000_000


def test_output_survives_an_ascii_terminal():
    outcome = boa_kernel("run", "a.boa", env={"PYTHONIOENCODING": "ascii"}, a_boa='print("é");')
    assert outcome == (0, "\\xe9\n", "")


def test_version_and_help():
    assert boa_kernel("--version") == (0, f"boa-kernel {__version__}\n", "")
    assert all(word in boa_kernel("--help")[1] for word in ("run", "check", "repl", "install"))


@pytest.mark.parametrize("command", ["run", "check"])
def test_jupyter_is_not_imported(command):
    imports = boa_kernel(command, "-", stdin="1", env={"PYTHONPROFILEIMPORTTIME": "1"})[2]
    assert "parsimonious" in imports
    assert "ipykernel" not in imports
    assert "jupyter" not in imports


@pytest.fixture
def endless_printer(tmp_path):
    (tmp_path / "a.boa").write_text("while (1) do { print(1); }")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "run", "a.boa"], **pipes) as process:
        assert process.stdout.readline().strip() == b"1"
        yield process
        process.kill()


def test_closed_pipe_ends_the_program_quietly(endless_printer):
    endless_printer.stdout.close()
    assert (endless_printer.wait(PATIENCE), endless_printer.stderr.read()) == (0, b"")


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_interrupt(endless_printer):
    endless_printer.send_signal(signal.SIGINT)
    errors = endless_printer.communicate(timeout=PATIENCE)[1]
    assert (endless_printer.returncode, errors.split(b":")[0]) == (130, b"KeyboardInterrupt")


@pytest.mark.parametrize(
    ("flags", "folder"), [([], "kernels"), (["--prefix", "p"], "p/share/jupyter/kernels")]
)
def test_install_names_this_python(tmp_path, flags, folder):
    assert boa_kernel("install", *flags, env={"JUPYTER_DATA_DIR": str(tmp_path)})[0] == 0
    installed = tmp_path / folder / "boa"
    assert json.loads((installed / "kernel.json").read_text())["argv"][0] == sys.executable
    assert (installed / "logo-svg.svg").exists()


def test_install_reports_a_folder_it_cannot_make():
    status, _, errors = boa_kernel("install", "--prefix", "a.txt", a_txt="")
    assert status == 1
    assert "cannot install" in errors


def test_repl_reads_a_pipe():
    typed = "function f() = {\n  return(6);\n};\nnope\nf() * 7\n"
    status, output, errors = boa_kernel("repl", stdin=typed)
    assert (status, output, errors.split(":")[0]) == (0, "42\n", "NameError")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_repl_in_a_terminal(tmp_path):
    import pexpect

    env = {**os.environ, "JUPYTER_DATA_DIR": str(tmp_path), "TERM": "xterm-256color"}
    env |= {"PROMPT_TOOLKIT_NO_CPR": "1", "NO_COLOR": ""}
    terminal = pexpect.spawn(COMMAND[0], [*COMMAND[1:], "repl"], env=env, timeout=PATIENCE)

    def enter(keys, expected):
        terminal.expect("boa> ?")
        terminal.send(keys)
        terminal.expect(expected)

    enter("int n = 40; function f() = {\rreturn(n = n + 2);\r}; f()\r", rb"\x1b\[[0-9;]+mfunction")
    terminal.expect(rb"42\r\n")
    enter("f()\r", rb"44\r\n")
    enter("\x1b[A\r", rb"46\r\n")
    enter("stringofn\t", "um")
    terminal.send("?\r")
    terminal.expect("Example:")
    enter("nope\r", rb"\x1b\[1;31mNameError")
    enter("print(7 * 11); while (1) do {}\r", rb"77\r\n")
    terminal.sendintr()
    terminal.expect("KeyboardInterrupt")
    enter("\x04", pexpect.EOF)
    assert terminal.wait() == 0
    assert "+nope" in (tmp_path / "boa-kernel-history").read_text()


def test_pipes_carry_utf8_whatever_the_locale():
    ascii_locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    program = 'string s = input(""); print(s); print(length(s)); intofstring(s);'
    _, out, err = boa_kernel("run", "a.boa", stdin="\ufeffé→\n", env=ascii_locale, a_boa=program)
    assert (out, "é→" in err) == ("é→\n2\n", True)


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_einval_means_a_closed_pipe_only_on_windows(platform, status):
    simulation = f"""
import errno, sys
from boa_kernel.cli.terminal import TerminalConsole
def write(text): raise OSError(errno.EINVAL, "Invalid argument")
console = TerminalConsole()
sys.platform, sys.stdout.write = {platform!r}, write
console.write("1")
sys.exit(9)
"""
    done = subprocess.run([sys.executable, "-c", simulation], capture_output=True, timeout=PATIENCE)
    assert done.returncode == status


@pytest.mark.parametrize(
    ("dialect", "text", "output"),
    [
        ("boa", "1\nexit\n2\n", "1\n"),
        ("boboscript", "1\nquit\n2\n", "1\n"),
        ("boa", "int exit = 7;\nexit\n2\n", "7\n2\n"),
        ("bbb", "exit\n2\n", "0\n2\n"),
    ],
)
def test_exit_ends_piped_cells_unless_it_has_a_value(dialect, text, output):
    assert boa_kernel("repl", "--dialect", dialect, stdin=text) == (0, output, "")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("dialect", ["boa", "directive", "boboscript", "bbb"])
def test_exit_leaves_the_prompt(dialect, tmp_path):
    pexpect = pytest.importorskip("pexpect")
    env = {**os.environ, "JUPYTER_DATA_DIR": str(tmp_path), "PROMPT_TOOLKIT_NO_CPR": "1"}
    arguments = [*COMMAND[1:], "repl", "--dialect", dialect]
    with pexpect.spawn(COMMAND[0], arguments, env=env, timeout=PATIENCE) as terminal:
        terminal.expect_exact(f"{dialect}>")
        terminal.send("exit\r")
        terminal.expect(pexpect.EOF)
        assert terminal.wait() == 0
