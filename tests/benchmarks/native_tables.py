"""The groups that measure native code: once compiled, on a first run, and where `auto` loses."""

from dataclasses import dataclass
from statistics import geometric_mean, median

from tests.benchmarks import cold
from tests.benchmarks.catalogue import Workload
from tests.benchmarks.languages import COMPILED, LUAJIT, NATIVE_ENGINE, PYTHON, C, Language
from tests.benchmarks.markdown import milliseconds, table, times


@dataclass(frozen=True)
class _Result:
    workload: Workload
    language: Language
    details: list
    ratios: list


def _summary(title, combine, results):
    ratios = zip(*(each.ratios for each in results), strict=True)
    return [*title, *[""] * len(results[0].details), *(times(combine(each)) for each in ratios)]


def _table(heading, results):
    """A row for each result, then each language's mean, and the engine's mean and worst."""
    rows = [
        [each.workload.title, each.language.title, *each.details, *map(times, each.ratios)]
        for each in results
    ]
    for title in dict.fromkeys(each.language.title for each in results):
        its_own = [each for each in results if each.language.title == title]
        rows.append(_summary(["Geometric mean", title], geometric_mean, its_own))
    engine = [each for each in results if each.language in NATIVE_ENGINE]
    but_strings = [each for each in engine if each.workload.folder != "strings"]
    for title, combine, among in (
        ("Geometric mean", geometric_mean, engine),
        ("Worst", max, engine),
        ("Worst, string building aside", max, but_strings),
    ):
        if among:
            rows.append(_summary([f"**{title}**", "The native engine"], combine, among))
    return table(["Workload", "Dialect", *heading], rows)


def native(plan):
    rivals, results = [PYTHON, *plan.chosen([LUAJIT, C])], []
    for workload in plan.workloads:
        if ours := plan.entrants(workload, COMPILED):
            runs = plan.race(workload, [*rivals[1:], *ours], workload.busy_size, rounds=5)
            for each in ours:
                compiling = plan.compiling(runs[each])
                details = [milliseconds(plan.typical(runs[each]))]
                details.append(milliseconds(compiling) if compiling else "")
                ratios = [plan.ratio(runs[each], runs[rival]) for rival in rivals]
                results.append(_Result(workload, each, details, ratios))
    return _table(["Running", "Compiling", *(f"Against {each.title}" for each in rivals)], results)


def first(plan):
    results = []
    for workload in plan.workloads:
        if ours := {each: cold.first_run(each) for each in plan.entrants(workload, NATIVE_ENGINE)}:
            runs = plan.race(workload, ours.values(), workload.busy_size, rounds=3)
            for each, first_run in ours.items():
                compiling = plan.compiling(runs[first_run])
                seconds = [plan.typical(runs[PYTHON]), plan.typical(runs[first_run]), compiling]
                ratio = plan.ratio(runs[first_run], runs[PYTHON])
                results.append(_Result(workload, each, [*map(milliseconds, seconds)], [ratio]))
    return _table(["CPython", "First run", "Of that, compiling", "Against CPython"], results)


def auto_against_python(plan, climbs):
    """The ratio at the smallest size, and at the worst. Each is a median over the climbs."""
    ratios = [[plan.ratio([rung.auto], [rung.python]) for rung in rungs] for rungs in climbs]
    return [median(each[0] for each in ratios), median(map(max, ratios))]


def auto(plan):
    results = []
    for workload in plan.workloads:
        for each in plan.entrants(workload, NATIVE_ENGINE):
            climbs = cold.climbs(workload, each, plan.rounds or 3)
            firsts = [next((r for r in rungs if r.auto.compiling), None) for rungs in climbs]
            compiled = [rung.python for rung in firsts if rung]
            start = milliseconds(plan.typical(compiled)) if compiled else "never"
            results.append(_Result(workload, each, [start], auto_against_python(plan, climbs)))
    return _table(["Compiles a cell of", "Smallest size", "Worst size"], results)
