"""A session frees what its user can no longer reach."""

import gc
import subprocess
import sys

import psutil
import pytest

from boa_kernel import Session
from boa_kernel.text.source import Source

CYCLE = "class N { Int[10000000] d; N next; }; N n = new N(); n.next = n;"
ARRAY_MB = 80


def growth_in_mb(dialect, *cells):
    """After each cell, in a process of its own."""
    script = (
        "import sys, psutil; from boa_kernel import Session\n"
        "session, used = Session(sys.argv[1]), lambda: psutil.Process().memory_info().rss >> 20\n"
        "session.run('1'); start = used()\n"
        "for cell in sys.argv[2:]:\n"
        "    assert not session.run(cell).errors\n"
        "    print(used() - start)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, dialect, *cells], text=True)
    return [int(line) for line in output.split()]


def test_cycles_are_freed_between_cells_and_by_reset():
    *runs, after_reset = growth_in_mb("boboscript", *[CYCLE] * 8, "%reset")
    assert max(runs) < 2.5 * ARRAY_MB
    assert after_reset < ARRAY_MB / 2


def test_cycles_are_freed_within_a_cell():
    """The cell's own end would free them too, so the loop is watched through its output."""

    class Meter:
        peak = 0

        def write(self, _text):
            self.peak = max(self.peak, psutil.Process().memory_info().rss)

    start, meter = psutil.Process().memory_info().rss, Meter()
    loop = "for (Int i = 0; i < 15; i++) { n = new N(); n.next = n; print(i); }"
    assert not Session("boboscript", console=meter).run(CYCLE + loop).errors
    assert (meter.peak - start) / 10**6 < 4 * ARRAY_MB + start / 10**6 / 2


CELLS = {
    "boa": "function f(int n) = { return(n + 1); }; int x = f(1);",
    "boboscript": "class C { function m() -> Int { return 1; }; }; C c = new C(); Int x = c.m();",
    "directive": "@def f [@int] { @return ($0 + 1) } @var @int x 0 @for i 0 99 { @set x @f $i }",
    "bbb": "10 for i = 1 to 3\n20 gosub 50\n30 next i\n40 end\n50 return",
}


@pytest.mark.parametrize("dialect", CELLS)
def test_a_cell_that_is_run_again_does_not_keep_its_earlier_runs(dialect):
    session = Session(dialect)
    for run in range(20):
        assert not session.run(CELLS[dialect], name=f"run {run} of {dialect}").errors
        if run >= 17:
            gc.collect()
    kept = [o for o in gc.get_objects() if type(o) is Source and o.name.endswith(f"of {dialect}")]
    assert len(kept) <= 5, kept


def test_an_error_is_still_located_in_a_function_from_a_replaced_cell():
    session = Session("boa")
    session.run("function f(int n) = { return(1 % n); };", name="first")
    for _ in range(3):
        session.run("f(1)")
        gc.collect()
    error = session.run("f(0)").error
    assert (error.span.source.name, error.span.text) == ("first", "1 % n")
