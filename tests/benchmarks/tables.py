"""Takes each group of measurements, and lays it out as docs/performance.md has it."""

from statistics import geometric_mean, median

from boa_kernel.dialects.registry import DIALECTS
from tests.benchmarks import compiling, kernels
from tests.benchmarks.programs import WORKLOADS, race, ratio
from tests.benchmarks.runners import BBB, BOA, BOBOSCRIPT, BWBASIC, DIRECTIVE, PYTHON, RIVALS

_BWBASIC_SHARE = 40
"""bwbasic is slow, so it and BBB race on this fraction of each workload."""


def table(heading, rows):
    lines = ["| " + " | ".join(row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(heading), *lines[1:]])


def _at_most(measure, limit, value, digits=1):
    return measure, f"at most {limit}x", f"{value:.{digits}f}x", _verdict(value <= limit)


def _verdict(is_met):
    return "met" if is_met else "**missed**"


def programs():
    """Like the other groups, gives its table and its rows of the table of targets."""
    rows, ratios, leads = [], {language: {} for language in RIVALS}, []
    for workload in WORKLOADS:
        times = race(workload, RIVALS, workload.size)
        row = [workload.title, f"{median(times[PYTHON]) * 1000:.0f} ms"]
        for language in RIVALS:
            if language in times:
                ratios[language][workload] = ratio(times, language)
            row.append(f"{ratios[language][workload]:.1f}x" if language in times else "")
        times = race(workload, (BBB, BWBASIC), workload.size // _BWBASIC_SHARE, rounds=3)
        if BWBASIC in times:
            leads.append(ratio(times, BWBASIC, BBB))
        rows.append([*row, f"{leads[-1]:.0f}x" if BWBASIC in times else ""])
    heading = ["Workload", "Python", *(each.title for each in RIVALS), "bwbasic / BBB"]
    return table(heading, rows), [*_ratio_targets(ratios), _lead_target(leads)]


def _ratio_targets(ratios):
    on_ints = [each for workload, each in ratios[BOA].items() if not workload.has_floats]
    on_floats = [each for workload, each in ratios[BOA].items() if workload.has_floats]
    for title, each in (("Boboscript", ratios[BOBOSCRIPT].values()), ("Boa on ints", on_ints)):
        yield _at_most(f"{title}, geometric mean", 2, geometric_mean(each), digits=2)
        yield _at_most(f"{title}, worst", 4, max(each))
    yield _at_most("Boa on floats, worst", 5, max(on_floats))
    yield _at_most("Directive Boa, geometric mean", 10, geometric_mean(ratios[DIRECTIVE].values()))
    yield _at_most("Directive Boa, worst", 10, max(ratios[DIRECTIVE].values()))
    yield _at_most("BBB, worst", 3, max(ratios[BBB].values()))


def _lead_target(leads):
    outcome = (f"{min(leads):.0f}x", _verdict(min(leads) >= 30)) if leads else ("", "not measured")
    return "BBB's lead over bwbasic, least", "at least 30x", *outcome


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
    python, *ours = costs.values()
    later = f"after {kernels.CELLS:,} cells"
    worst = {
        ("Kernel start", 1.15): max(each.start for each in ours) / python.start,
        ("Memory when idle", 1.15): max(each.memory for each in ours) / python.memory,
        ("Round trip", 1): max(each.round_trip for each in ours) / python.round_trip,
        (f"Round trip {later}, against a new session's", 1.1): max(
            each.later_round_trip / each.round_trip for each in ours
        ),
    }
    targets = [_at_most(f"{name}, worst", limit, v, 2) for (name, limit), v in worst.items()]
    return table(["Kernel", "Start", "Memory", "Round trip", later.capitalize()], rows), targets


def compiler():
    scalings = {DIALECTS[name].title: compiling.measure(name) for name in compiling.SAMPLES}
    rows = [
        [title, f"{s.lines_per_second:,.0f}", f"{s.time_growth:.1f}x", f"{s.memory_growth:.1f}x"]
        for title, s in scalings.items()
    ]
    growth, each = f"{compiling.LONG:,} lines against {compiling.SHORT:,}", scalings.values()
    slowest = min(s.lines_per_second for s in each)
    targets = [
        _at_most(f"Time for {growth}, worst", 12, max(s.time_growth for s in each)),
        _at_most(f"Memory for {growth}, worst", 12, max(s.memory_growth for s in each)),
        ("Lines a second, least", "at least 3,000", f"{slowest:,.0f}", _verdict(slowest >= 3000)),
    ]
    return table(["Dialect", "Lines a second", "Growth in time", "Growth in memory"], rows), targets


GROUPS = {"programs": programs, "kernel": kernel, "compiler": compiler}
