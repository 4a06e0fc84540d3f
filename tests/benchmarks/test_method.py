"""The benchmarks' arithmetic, on made-up times. Nothing here depends on a clock."""

from dataclasses import replace

import pytest

from tests.benchmarks import cold, native_tables
from tests.benchmarks.catalogue import WORKLOADS, Workload
from tests.benchmarks.languages import BOA, PYTHON
from tests.benchmarks.races import Plan
from tests.benchmarks.runners import Run, WrongAnswer

CALLS = replace(WORKLOADS[0], busy_size=1)


def taking(*seconds):
    return [Run("", wall, cpu=1) for wall in seconds]


def compiling_from_100(engine, size):
    """A cell takes as many seconds as its size, and compiling takes 50 more."""
    compiling = 50 if engine == "auto" and size >= 100 else 0
    return Run("", size + compiling, 0, compiling)


def test_ratio_is_the_median_over_rounds_on_the_chosen_clock():
    ours, theirs = taking(1, 8, 9, 500), taking(1, 2, 3)
    assert Plan().ratio(ours, theirs) == 3
    assert Plan(use_cpu_time=True).ratio(ours, theirs) == 1


def test_compiling_is_given_on_the_chosen_clock():
    runs = [Run("", wall=8, cpu=2, compiling=4)]
    assert (Plan().compiling(runs), Plan(use_cpu_time=True).compiling(runs)) == (4, 1)


def test_share_of_quadratic_work():
    assert Workload("", "", busy_size=1000, tiny_size=1, growth=2).size_for(1 / 4) == 500


def test_race_refuses_a_wrong_answer():
    wrong = replace(BOA, run=lambda *_: Run("2585", 1, 1))
    with pytest.raises(WrongAnswer, match="'2585', not '2584'"):
        Plan().race(CALLS, [wrong], size=1, rounds=1)


def test_race_leaves_out_what_was_not_chosen():
    assert [*Plan(left_out=frozenset({"boa"})).race(CALLS, [BOA], size=1, rounds=1)] == [PYTHON]


def test_climb_ends_where_compiling_starts_and_that_is_the_worst():
    sizes = [1, 50, 100, 200]
    assert cold.first_to_compile(compiling_from_100, sizes) == 2
    rungs = cold.climb(compiling_from_100, sizes)
    assert [rung.size for rung in rungs] == [1, 50, 100]
    assert native_tables.auto_against_python(Plan(), [rungs]) == [1, 1.5]


def test_first_run_gives_its_answer_from_another_process():
    assert cold.first_run(BOA).run(CALLS.path(BOA), 1).answer == "2584"
