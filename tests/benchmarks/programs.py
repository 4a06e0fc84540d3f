"""Times the workloads, and holds every answer to Python's."""

import math
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from tests.benchmarks.runners import BOA, PYTHON, WrongAnswer

_ROUNDS = 11
_SECONDS_EACH = 5
"""A program that has had this long sits out the remaining rounds."""
_FLOAT32_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Workload:
    folder: str
    title: str
    size: int
    tiny_size: int
    has_floats: bool = False

    def path(self, language):
        return Path(__file__).parent / "workloads" / self.folder / language.file_name

    def is_written_in(self, language):
        return self.path(language).exists()

    def check(self, language, answer, expected):
        if self.has_floats:
            tolerance = _FLOAT32_TOLERANCE if language is BOA else 1e-12
            is_right = math.isclose(float(answer), float(expected), rel_tol=tolerance)
        else:
            is_right = answer == expected
        if not is_right:
            raise WrongAnswer(f"{self.path(language)} gives {answer!r}, not {expected!r}")


WORKLOADS = (
    Workload("calls", "Recursive calls", 120, 1),
    Workload("loops", "Integer loops at top level", 5000, 3),
    Workload("sieve", "Sieve", 500_000, 100),
    Workload("sorting", "Insertion sort", 2000, 30),
    Workload("mandelbrot", "Mandelbrot", 170, 8, has_floats=True),
    Workload("nbody", "N-body", 8000, 50, has_floats=True),
    Workload("trees", "Binary trees with methods", 1000, 1),
    Workload("strings", "String building", 12_000, 3),
    Workload("callbacks", "Map, filter and fold", 1500, 2),
    Workload("lambdas", "Recursion through a lambda", 100, 1),
    Workload("builtins", "Library calls in a loop", 400_000, 700),
)


def ratio(times, language, other=PYTHON):
    """The median over the rounds. Least times would favour the shorter run, if the machine's
    speed varies: it more often fits inside a fast spell."""
    return median(
        ours / theirs for ours, theirs in zip(times[language], times[other], strict=False)
    )


def race(workload, languages, size, rounds=_ROUNDS):
    """The languages take turns, so that a busy spell falls on all of them. Python is added."""
    present = [each for each in languages if workload.is_written_in(each) and not each.missing]
    times = {language: [] for language in (PYTHON, *present)}
    for _ in range(rounds):
        answers = {}
        for language, taken in times.items():
            if language is PYTHON or sum(taken) < _SECONDS_EACH:
                seconds, answers[language] = language.run(workload.path(language), size)
                workload.check(language, answers[language], answers[PYTHON])
                taken.append(seconds)
    return times
