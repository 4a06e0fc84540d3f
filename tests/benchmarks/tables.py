"""The groups that measure the Python engine, the kernel and the compiler."""

from statistics import geometric_mean

from boa_kernel.dialects.registry import DIALECTS
from tests.benchmarks import compiling, kernels
from tests.benchmarks.languages import BBB, BWBASIC, LUA, PYTHON, PYTHON_ENGINE, SLOW_STYLES
from tests.benchmarks.markdown import milliseconds, table, times

# Shares of the work that takes CPython half a second.
_PROGRAMS_SHARE = 1 / 10
_SLOW_SHARE = 1 / 50
_BWBASIC_SHARE = 1 / 400


def _bwbasic_against_bbb(plan, workload):
    if len(plan.entrants(workload, (BBB, BWBASIC))) < 2:
        return None
    runs = plan.race(workload, (BBB, BWBASIC), workload.size_for(_BWBASIC_SHARE), rounds=3)
    return plan.ratio(runs[BWBASIC], runs[BBB])


def programs(plan):
    languages = plan.chosen((LUA, *PYTHON_ENGINE))
    rows, ratios = [], []
    for workload in plan.workloads:
        runs = plan.race(workload, languages, workload.size_for(_PROGRAMS_SHARE), rounds=7)
        ratios.append({each: plan.ratio(runs[each], runs[PYTHON]) for each in runs})
        figures = [*map(ratios[-1].get, languages), _bwbasic_against_bbb(plan, workload)]
        python = milliseconds(plan.typical(runs[PYTHON]))
        rows.append([workload.title, python, *map(times, figures)])
    columns = [[row[each] for row in ratios if each in row] for each in languages]
    means = [times(geometric_mean(column)) if column else "" for column in columns]
    heading = ["Workload", PYTHON.title, *(each.title for each in languages), "bwbasic / BBB"]
    return table(heading, [*rows, ["Geometric mean", "", *means, ""]])


def slow(plan):
    rows = []
    for workload in plan.workloads:
        for style in plan.entrants(workload, SLOW_STYLES):
            runs = plan.race(workload, [style], workload.size_for(_SLOW_SHARE), rounds=5)
            rows.append([style.title, workload.title, times(plan.ratio(runs[style], runs[PYTHON]))])
    return table(["Directive Boa with", "Workload", f"Against {PYTHON.title}"], rows)


def kernel(_plan):
    rows = [
        [
            f"`{name}`",
            engine and f"`{engine}`",
            f"{each.start * 1000:.0f} ms",
            f"{each.memory / 1e6:.0f} MB",
            f"{each.round_trip * 1000:.2f} ms",
            f"{each.later_round_trip * 1000:.2f} ms",
            "yes" if each.has_loaded_llvm else "no",
        ]
        for (name, engine), each in kernels.measure().items()
    ]
    later = f"After {kernels.CELLS:,} cells"
    return table(["Kernel", "Engine", "Start", "Memory", "Round trip", later, "Loads LLVM"], rows)


def compiler(plan):
    names = [name for name in compiling.SAMPLES if name not in plan.left_out]
    scalings = {DIALECTS[name].title: compiling.measure(name) for name in names}
    rows = [
        [title, f"{s.lines_per_second:,.0f}", f"{s.time_growth:.1f}x", f"{s.memory_growth:.1f}x"]
        for title, s in scalings.items()
    ]
    return table(["Dialect", "Lines a second", "Growth in time", "Growth in memory"], rows)
