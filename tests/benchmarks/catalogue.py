"""The workloads, and what counts as a right answer."""

import math
from dataclasses import dataclass
from pathlib import Path

from tests.benchmarks.runners import WrongAnswer


@dataclass(frozen=True)
class Workload:
    folder: str
    title: str
    busy_size: int
    """The size that takes CPython about half a second."""
    tiny_size: int
    has_floats: bool = False
    growth: int = 1
    """The work grows as this power of the size."""

    def size_for(self, share):
        """The size that does this share of the work of `busy_size`."""
        return max(self.tiny_size, round(self.busy_size * share ** (1 / self.growth)))

    def path(self, language):
        return Path(__file__).parent / "workloads" / self.folder / language.file_name

    def is_written_in(self, language):
        return self.path(language).exists()

    def check(self, language, size, answer, expected):
        if self.has_floats:
            # Boa rounds to 32 bits, and the differences add up over a long run.
            boas = max(1e-3, 1e-2 * size / self.busy_size)
            tolerance = boas if language.name == "boa" else 1e-12
            is_right = math.isclose(float(answer), float(expected), rel_tol=tolerance)
        else:
            is_right = answer == expected
        if not is_right:
            raise WrongAnswer(f"{self.path(language)} gives {answer!r}, not {expected!r}")


WORKLOADS = (
    Workload("calls", "Recursive calls", 1000, 1),
    Workload("loops", "Integer loops at top level", 7000, 2),
    Workload("sieve", "Sieve", 4_000_000, 100),
    Workload("sorting", "Insertion sort", 5600, 30, growth=2),
    Workload("mandelbrot", "Mandelbrot", 440, 8, has_floats=True, growth=2),
    Workload("nbody", "N-body", 80_000, 50, has_floats=True),
    Workload("trees", "Binary trees with methods", 7000, 1),
    Workload("strings", "String building", 16_000, 3),
    Workload("matrices", "Matrix products", 350, 2),
    Workload("heat", "Heat across a grid", 2000, 3, has_floats=True),
    Workload("edits", "Edit distance", 550, 2),
    Workload("lookups", "Lookups in a search tree", 750, 3),
    Workload("queens", "Queens, by backtracking", 900, 2),
    Workload("shapes", "Virtual calls", 3500, 2, has_floats=True),
    Workload("balls", "Structs as values", 5000, 60, has_floats=True),
    Workload("words", "Word count in a map", 5000, 1),
    Workload("builtins", "Library calls in a loop", 2_800_000, 700),
    Workload("callbacks", "Map, filter and fold", 10_000, 2),
    Workload("lambdas", "Recursion through a lambda", 950, 1),
)
