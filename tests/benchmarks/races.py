"""Times languages side by side, and holds every answer to Python's."""

from dataclasses import dataclass
from statistics import median

from tests.benchmarks.catalogue import WORKLOADS
from tests.benchmarks.languages import PYTHON

_SECONDS_EACH = 1.2
"""A program that has had this long sits out the remaining rounds."""


@dataclass(frozen=True)
class Plan:
    """What the command line chose."""

    workloads: tuple = WORKLOADS
    left_out: frozenset = frozenset()
    """Names of languages."""
    rounds: int | None = None
    """In place of each group's own number."""
    use_cpu_time: bool = False

    def chosen(self, languages):
        return [each for each in languages if each.name not in self.left_out and not each.missing]

    def entrants(self, workload, languages):
        return [each for each in self.chosen(languages) if workload.is_written_in(each)]

    def seconds(self, run):
        return run.cpu if self.use_cpu_time else run.wall

    def typical(self, runs):
        return median(map(self.seconds, runs))

    def compiling(self, runs):
        """A session counts it in elapsed time, so CPU time gets the same share of the run."""
        return median(run.compiling * self.seconds(run) / run.wall for run in runs)

    def ratio(self, runs, others):
        """The median over the rounds that both ran. Least times would favour the shorter run, if
        the machine's speed varies: it more often fits inside a fast spell."""
        pairs = zip(runs, others, strict=False)
        return median(self.seconds(ours) / self.seconds(theirs) for ours, theirs in pairs)

    def race(self, workload, languages, size, rounds):
        """The runs of each language, and of Python. They take turns, so that a busy spell falls
        on all of them."""
        runs = {each: [] for each in (PYTHON, *self.entrants(workload, languages))}
        for _ in range(self.rounds or rounds):
            for language, so_far in runs.items():
                if self.rounds or sum(map(self.seconds, so_far)) < _SECONDS_EACH:
                    so_far.append(language.run(workload.path(language), size))
                    workload.check(language, size, so_far[-1].answer, runs[PYTHON][0].answer)
        return runs
