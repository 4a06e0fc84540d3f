"""Takes each group of measurements, and lays it out as docs/performance.md has it."""

from statistics import geometric_mean, median

from boa_kernel.dialects.registry import DIALECTS
from tests.benchmarks import compiling, kernels
from tests.benchmarks.programs import WORKLOADS, race, ratio
from tests.benchmarks.runners import (
    BBB,
    BWBASIC,
    PYTHON,
    RIVALS,
    SLOW_STYLES,
)

_SLOW_SHARE = 5
_BWBASIC_SHARE = 40
"""bwbasic is slow, so it and BBB race on this fraction of each workload."""


def table(heading, rows):
    lines = ["| " + " | ".join(row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(heading), *lines[1:]])


def programs():
    rows, ratios = [], {language: [] for language in RIVALS}
    for workload in WORKLOADS:
        times = race(workload, RIVALS, workload.size)
        row = [workload.title, f"{median(times[PYTHON]) * 1000:.0f} ms"]
        for language in RIVALS:
            if language in times:
                ratios[language].append(ratio(times, language))
            row.append(f"{ratios[language][-1]:.1f}x" if language in times else "")
        times = race(workload, (BBB, BWBASIC), workload.size // _BWBASIC_SHARE, rounds=3)
        rows.append([*row, f"{ratio(times, BWBASIC, BBB):.0f}x" if BWBASIC in times else ""])
    means = [f"{geometric_mean(each):.1f}x" if each else "" for each in ratios.values()]
    heading = ["Workload", "Python", *(each.title for each in RIVALS), "bwbasic / BBB"]
    return table(heading, [*rows, ["Geometric mean", "", *means, ""]])


def slow():
    rows = [
        [style.title, workload.title, f"{ratio(times, style):.0f}x"]
        for style in SLOW_STYLES
        for workload in WORKLOADS
        if workload.is_written_in(style)
        for times in [race(workload, [style], workload.size // _SLOW_SHARE, rounds=5)]
    ]
    return table(["Directive Boa with", "Workload", "Against Python"], rows)


def kernel():
    costs = kernels.measure()
    rows = [
        [
            f"`{name}`",
            f"{each.start * 1000:.0f} ms",
            f"{each.memory / 1e6:.0f} MB",
            f"{each.round_trip * 1000:.2f} ms",
            f"{each.later_round_trip * 1000:.2f} ms",
        ]
        for name, each in costs.items()
    ]
    later = f"After {kernels.CELLS:,} cells"
    return table(["Kernel", "Start", "Memory", "Round trip", later], rows)


def compiler():
    scalings = {DIALECTS[name].title: compiling.measure(name) for name in compiling.SAMPLES}
    rows = [
        [title, f"{s.lines_per_second:,.0f}", f"{s.time_growth:.1f}x", f"{s.memory_growth:.1f}x"]
        for title, s in scalings.items()
    ]
    return table(["Dialect", "Lines a second", "Growth in time", "Growth in memory"], rows)


GROUPS = {"programs": programs, "slow": slow, "kernel": kernel, "compiler": compiler}
