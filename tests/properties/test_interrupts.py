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
from hypothesis import given, note

from boa_kernel import Session, render
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime import recursion
from tests.properties.harness import examples, generated, outcome, patiently, randoms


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


@pytest.mark.parametrize("dialect", DIALECTS)
@examples(5)
@given(rng=randoms)
def test_cell_can_be_run_again_after_an_interrupt(dialect, rng):
    statements, (lines, error) = generated(rng, dialect)
    code, before = "\n".join(statements), process_state()
    earlier = rng.choice([[], [code], ["\n".join(generated(rng, dialect)[0])]])

    def prepared():
        session = Session(dialect)
        outcome(session, earlier)
        return session

    _, moments = run_watched(prepared(), code)
    # Most moments are in the compiler, so a file is chosen first.
    for _ in range(4):
        file = rng.choice(sorted({place[0] for place in moments}))
        place = rng.choice([each for each in moments if each[0] == file])
        note(f"{earlier}\n{code}\n{place}")
        session = prepared()
        result, _ = run_watched(session, code, (place, rng.randint(1, moments[place])))

        kind = result.error and result.error.kind
        assert kind in ("KeyboardInterrupt", error), render(result.error)
        assert "".join(f"{line}\n" for line in lines).startswith(result.output)
        assert process_state() == before
        assert session.run("%vars").ok
        assert outcome(session, [code]) == (lines, error)
