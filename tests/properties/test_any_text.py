"""Whatever is typed gets a result or a diagnostic, and so do completion and help within it."""

from pathlib import Path

import pytest
from hypothesis import given, note
from hypothesis import strategies as st

from boa_kernel.dialects.registry import DIALECTS
from tests.properties import texts
from tests.properties.harness import (
    check_assistance,
    check_result,
    examples,
    randoms,
    run_bounded,
    small_session,
)

each_dialect = pytest.mark.parametrize("dialect", DIALECTS)


def check_cell(session, code, rng):
    note(ascii(code))
    check_assistance(session, code, rng.randint(0, len(code)))
    check_result(run_bounded(session, code))
    check_assistance(session, code, rng.randint(0, len(code)))


@each_dialect
@examples(30)
@given(text=st.text(st.characters() | st.characters(codec="ascii")), rng=randoms)
def test_any_text(dialect, text, rng):
    session = small_session(dialect)
    check_cell(session, text, rng)
    check_cell(session, texts.soup(rng, dialect), rng)


@each_dialect
@examples(25)
@given(rng=randoms)
def test_mutants_in_one_session(dialect, rng):
    session = small_session(dialect)
    for _ in range(3):
        check_cell(session, texts.mutant(rng, dialect), rng)


@each_dialect
@examples(15)
@given(rng=randoms)
def test_magics(dialect, rng):
    session = small_session(dialect)
    check_cell(session, "".join(rng.choice(texts.corpus(dialect))), rng)
    for _ in range(3):
        check_cell(session, texts.with_magics(rng, dialect, list(session.variables())), rng)


@each_dialect
@examples(15)
@given(rng=randoms, junk=st.binary(max_size=4))
def test_damaged_file(dialect, rng, junk):
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
    data = texts.mutant(rng, dialect).encode(encoding, errors="replace")
    cut = rng.randint(0, len(data))
    note(repr(data := data[:cut] + junk + data[cut:]))
    Path("saved").write_bytes(data)
    for cell in ("%run saved", "%load saved"):
        check_result(run_bounded(small_session(dialect), cell))


@examples(15)
@given(rng=randoms)
def test_any_values_given_to_directives(rng):
    session = small_session("directive")
    assert session.run(texts.DIRECTIVE_SETTING).ok
    for _ in range(20):
        note(code := texts.directive_call(rng))
        check_result(run_bounded(session, code))
