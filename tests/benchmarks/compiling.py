"""Measures parsing, checking and compiling, on programs of two lengths."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from time import process_time

from boa_kernel import Session
from tests.benchmarks.runners import WrongAnswer

SHORT, LONG = 1000, 10_000

# Each sample is ten lines, and adds 1 to `total`. It runs once, since two dialects compile only
# what is reached. `#` stands for a number that keeps its copies apart.
_BOA = """function step#(int n) = {
    int sum = 0;
    while (n > 0) do {
        if (n > 1) then { sum = sum + n * 2; } else { sum = sum - 3; };
        n = n - 1;
    };
    return(sum);
};
int result# = step#(2);
total = total + result#;
"""
_BOBOSCRIPT = """function step#(Int n) -> Int {
    Int sum = 0;
    while (n > 0) {
        if (n > 1) { sum += n * 2; } else { sum -= 3; }
        n--;
    }
    return sum;
};
Int result# = step#(2);
total += result#;
"""
_DIRECTIVE = """@def step# [@int] {
    @var @int sum 0
    @while { ($0 > 0) } {
        @ifelse ($0 > 1) { @set sum ($sum + $0 * 2) } { @set sum ($sum - 3) }
        @set &0 ($0 - 1)
    }
    @return $sum
}
@var @int result# @step# 2
@set total ($total + $result#)
"""
_BBB = """#0 let sum = 0
#1 for n = 2 to 1 step -1
#2 if n > 1 goto #5
#3 let sum = sum - 3
#4 goto #6
#5 let sum = sum + n * 2
#6 next n
#7 let result = sum
#8 let name$ = "step " + str(result)
#9 let total = total + result
"""
SAMPLES = {
    "boa": ("int total = 0;\n", _BOA, "total"),
    "boboscript": ("Int total = 0;\n", _BOBOSCRIPT, "total"),
    "bbb": ("", _BBB, "run\ntotal"),
    "directive": ("@var @int total 0\n", _DIRECTIVE, "$total"),
}


@dataclass(frozen=True)
class Scaling:
    lines_per_second: float
    time_growth: float
    memory_growth: float


def program_of(dialect, lines):
    """The code, and the value that it should have."""
    opening, sample, closing = SAMPLES[dialect]
    copies = [sample.replace("#", str(number + 1)) for number in range(lines // 10)]
    return opening + "".join(copies) + closing, str(len(copies))


def _kilobytes(field):
    return int(Path("/proc/self/status").read_text().partition(f"{field}:")[2].split()[0])


def _cost(dialect, lines):
    """CPU seconds, and how far resident memory rose."""
    code, expected = program_of(dialect, lines)
    session = Session(dialect)
    session.run(program_of(dialect, 10)[0])
    session.reset()
    session.run("1")
    resident, started = _kilobytes("VmRSS"), process_time()
    result = session.run(code)
    seconds = process_time() - started
    if result.text != expected:
        raise WrongAnswer(f"{lines} lines of {dialect} give {result.text or result.error}")
    return seconds, _kilobytes("VmHWM") - resident


def measure(dialect):
    """Each run has a new process, since a process keeps the memory that Python frees."""
    costs = {SHORT: [], LONG: []}
    for lines in (SHORT, LONG, SHORT) * 3:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            costs[lines].append(pool.submit(_cost, dialect, lines).result())
    short_time, short_memory = map(median, zip(*costs[SHORT], strict=True))
    long_time, long_memory = map(median, zip(*costs[LONG], strict=True))
    return Scaling(LONG / long_time, long_time / short_time, long_memory / short_memory)
