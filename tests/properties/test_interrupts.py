"""An interrupt at any moment leaves a session that works.

Python takes a signal as a function starts or a builtin returns. A profiler sees those moments, so
it can send the signal at a chosen one, with no timing involved.
"""

import gc
import signal
import sys
from collections import Counter
from unittest.mock import patch

import pytest
from hypothesis import assume, given, note

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime import recursion
from tests.properties.harness import examples, generated, outcome, patiently, randoms
from tests.support.programs import programs

MAGICS = ["", "", "", "%reset\n", "%vars\n", "%%trace --steps 5\n"]


def run_watched(session, code, target=None):
    """Counts the moments at each place, and interrupts at `target`: a place and its count."""
    seen, measure = Counter(), recursion._frames_left

    def watch(frame, event, _argument):
        if event in ("call", "c_return"):
            place = frame.f_code.co_filename, frame.f_code.co_name, frame.f_lasti
            seen[place] += 1
            # Until the session takes the signal over, it is its caller's to handle.
            if (place, seen[place]) == target and signal.getsignal(signal.SIGINT) is not usual:
                signal.raise_signal(signal.SIGINT)

    def measure_unwatched():
        """Running out of stack would switch the profiler off."""
        sys.setprofile(None)
        with patch.object(recursion, "_frames_left", measure):
            frames = measure()
        sys.setprofile(watch)
        return frames

    usual = signal.getsignal(signal.SIGINT)
    with patiently(), patch.object(recursion, "_frames_left", measure_unwatched):
        sys.setprofile(watch)
        try:
            return session.run(code), seen
        finally:
            sys.setprofile(None)


def process_state():
    return sys.getrecursionlimit(), gc.isenabled(), signal.getsignal(signal.SIGINT), sys.gettrace()


def check_interrupts(rng, dialect, earlier, code, expected):
    """Each try has a session of its own, which has run the `earlier` cells."""

    def prepared():
        session = Session(dialect)
        outcome(session, earlier)
        return session

    (lines, error), before = expected, process_state()
    interrupted = rng.choice(MAGICS) + code
    _, moments = run_watched(prepared(), interrupted)
    for _ in range(4):
        # Most moments are in the compiler, so a file is chosen first.
        file = rng.choice(sorted({place[0] for place in moments}))
        place = rng.choice([each for each in moments if each[0] == file])
        target, session = (place, rng.randint(1, moments[place])), prepared()
        note(f"{earlier}\n{interrupted}\n{target}")
        result, _ = run_watched(session, interrupted, target)

        kind = result.error and result.error.kind
        assert kind in ("KeyboardInterrupt", error), render(result.error)
        assert "".join(f"{line}\n" for line in lines).startswith(result.output)
        assert process_state() == before
        assert session.run("%vars").ok
        assert outcome(session, [code]) == expected


@pytest.mark.parametrize("dialect", DIALECTS)
@examples(2)
@given(rng=randoms)
def test_generated_cell_can_be_run_again(dialect, rng):
    statements, expected = generated(rng, dialect)
    code = "\n".join(statements)
    earlier = rng.choice([[], [code], ["\n".join(generated(rng, dialect)[0])]])
    check_interrupts(rng, dialect, earlier, code, expected)


@pytest.mark.parametrize("dialect", DIALECTS)
@examples(3)
@given(rng=randoms)
def test_sample_cell_can_be_run_again(dialect, rng):
    """These have what generated programs lack: classes, modules, symbols and jumps."""
    program = rng.choice([each for each in programs(dialect) if each.is_valid])
    code = program.text + "\nrun" * (dialect == "bbb")
    with patiently():
        result, again = map(Session(dialect).run, [code, code])
    lines = result.output.splitlines()
    # Some need input, other files or a native library, and some would be slow to watch.
    assume(result.ok and [each.rstrip() for each in lines] == program.output)
    # One that redefines a directive of the library's means something else the second time.
    assume(again.output == result.output or dialect != "directive")
    assume("textbook" not in program.path.parts)
    check_interrupts(rng, dialect, rng.choice([[], [code]]), code, (lines, None))


@pytest.mark.parametrize(
    ("dialect", "code"), [("directive", "1"), ("boa", "%%tree\n1"), ("bbb", "10 end\nrenum")]
)
def test_interrupt_leaves_the_collector_and_the_recursion_limit_alone(dialect, code):
    """These make room to compile while interrupts are allowed."""
    session, before = Session(dialect), process_state()
    session.run(code)
    _, moments = run_watched(session, code)
    targets = [
        (place, n + 1)
        for place, count in moments.items()
        if place[0] == recursion.__file__ and place[1] not in ("_frames_left", "_descend")
        for n in range(count)
    ]
    assert targets
    for target in targets:
        run_watched(session, code, target)
        assert process_state() == before, target


def test_interrupt_while_a_constructor_is_checked():
    _, moments = run_watched(Session("boboscript"), "class C {};")
    places = [place for place in moments if place[1] in ("_constructor", "_initialisers")]
    assert places
    for place in places:
        result, _ = run_watched(Session("boboscript"), "class C {};", (place, 1))
        assert result.error.kind == "KeyboardInterrupt", place
