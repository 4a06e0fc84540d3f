"""`hasinput` lets a program be a filter, and `show` displays a value at once."""

import subprocess
import sys
from collections import Counter

import pytest

from boa_kernel import Limits, Session
from scripts.generate import ROOT
from tests.support.library import in_each_dialect, run, value_of
from tests.support.programs import ScriptedConsole

FILTERS = sorted(ROOT.glob("examples/filters/*/count.*"))
each_filter = pytest.mark.parametrize("program", FILTERS, ids=lambda path: path.parent.name)


def command(program):
    return [sys.executable, "-m", "boa_kernel", "run", program]


@each_filter
@pytest.mark.parametrize("text", ["", "The cat\r\n\n  saw the other\tcat"])
def test_counting_words(program, text):
    done = subprocess.run(command(program), input=text.encode(), capture_output=True)
    counts = sorted(Counter(text.lower().split()).items())
    assert done.stdout.decode().splitlines() == [f"{n:7} {word}" for word, n in counts]
    assert (done.returncode, done.stderr) == (0, b"")


@each_filter
def test_a_reader_that_stops_early_is_no_error(program):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command(program), **pipes) as process:
        process.stdin.write(" ".join(f"{n:0100}" for n in range(2000)).encode())
        process.stdin.close()
        assert process.stdout.readline().split() == [b"1", b"0" * 100]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@in_each_dialect
def test_asking_does_not_use_up_a_line(dialect):
    console = ScriptedConsole(["", "b"])
    code = 'hasinput(); hasinput(); print(input("1?")); print(input("2?")); hasinput()'
    assert not value_of(dialect, code, console=console)
    assert console.text == "1?\nb\n"


@in_each_dialect
def test_there_is_no_input_without_a_console(dialect):
    assert not value_of(dialect, "hasinput()")


@in_each_dialect
@pytest.mark.parametrize("value", ['"a"', "2.5", 'split("<b> c", "")'])
def test_show_displays_what_a_cell_would(dialect, value):
    [shown] = run(dialect, f"show({value})").displays
    assert shown["text/plain"] == run(dialect, value).text
    assert "<b>" not in shown.get("text/html", "")


def test_show_prints_where_there_are_no_displays():
    console = ScriptedConsole()
    Session(console=console).run('write("a"); show([1, 2]); show([]); print("b");')
    assert console.lines == ["a", "[1, 2]", "[]", "b"]


def test_show_counts_toward_the_output_limit():
    code = "int n = 0; while (n < 5000) do { show([n]); n = n + 1; }; n"
    result = Session(limits=Limits(output=10_000)).run(code)
    assert 0 < len(result.displays) < 100
    assert (result.text, len(result.notices)) == ("5000", 1)
