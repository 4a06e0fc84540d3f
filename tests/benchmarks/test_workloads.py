"""The benchmarks' programs are right. Nothing here is timed."""

import pytest

from boa_kernel import Session
from tests.benchmarks.catalogue import WORKLOADS
from tests.benchmarks.compiling import SAMPLES, program_of
from tests.benchmarks.languages import BOA, EVERY_LANGUAGE, NATIVE_ENGINE
from tests.benchmarks.races import Plan
from tests.benchmarks.runners import WrongAnswer


def name_of(language):
    return "native" if language in NATIVE_ENGINE else language.name


@pytest.mark.parametrize(
    ("workload", "language"),
    [
        pytest.param(
            workload, language, id=f"{workload.folder}/{language.file_name}-{name_of(language)}"
        )
        for workload in WORKLOADS
        for language in EVERY_LANGUAGE
        if workload.is_written_in(language)
    ],
)
def test_answer_is_pythons(workload, language):
    if language.missing:
        pytest.skip(f"needs {language.missing}")
    assert language in Plan().race(workload, [language], workload.tiny_size, rounds=1)


@pytest.mark.parametrize("workload", WORKLOADS, ids=lambda workload: workload.folder)
def test_wrong_answer_is_refused(workload):
    with pytest.raises(WrongAnswer):
        workload.check(BOA, workload.tiny_size, "101", "100")


@pytest.mark.parametrize("dialect", SAMPLES)
def test_long_program_runs_to_its_end(dialect):
    code, expected = program_of(dialect, 50)
    assert Session(dialect).run(code).text == expected
