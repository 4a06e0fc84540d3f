"""Runs the same directive Boa at each level of optimisation, and notes which ones happened."""

import pytest

from boa_kernel import Session, render
from boa_kernel.dialects.directive.optimise import blocks, control, inlining, links, optimiser
from boa_kernel.dialects.directive.world import OPTIMISER_SWITCH
from tests.support.programs import ScriptedConsole


def outcome(run, level, answers=(), limits=None):
    """Gives what was printed, each cell's result, and the optimisations that happened.

    At level "off" there is no optimiser, at "cold" nothing gets busy, and at "busy" everything is
    from the start. Optimisations are noted as "control @if", "inlined @abs" or "function @f".
    """
    console, happened = ScriptedConsole(answers), set()

    def spy(owner, attribute, describe):
        original = getattr(owner, attribute)

        def noting(*arguments):
            result = original(*arguments)
            if result is not None:
                happened.add(describe(*arguments))
            return result

        patch.setattr(owner, attribute, noting)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(OPTIMISER_SWITCH, "0" if level == "off" else "1")
        patch.setattr(links, "BUSY", 1 if level == "busy" else -1)
        spy(optimiser.Optimiser, "function_for", lambda _, a, *__: f"function {a.body.title}")
        session = Session("directive", console=console, limits=limits)
        session.run("")
        patch.setattr(blocks.BlockLowering, "is_busy", level == "busy")
        spy(control, "inline", lambda _, call: f"control {call.heading}")
        spy(inlining, "inline", lambda _, call, *__: f"inlined {call.heading}")
        happened.clear()
        results = run(session)
    return console.text, results, happened


def in_full(results):
    return [(each.text, [*map(render, each.errors)]) for each in results]


def without_lambda_frames(results):
    """A control directive's block has a frame in call stacks only when it is not inlined."""

    def summary(error):
        named = [frame.function for frame in error.stack if frame.function != "a lambda"]
        return error.kind, error.message, error.hint, error.span.start, error.span.end, named

    return [(each.text, [*map(summary, each.errors)]) for each in results]


def assert_levels_agree(run, answers=(), limits=None):
    """Gives the output, the results and the optimisations of the busy run."""
    off, cold, busy = [outcome(run, each, answers, limits) for each in ("off", "cold", "busy")]
    assert not off[2]
    assert (busy[0], in_full(busy[1])) == (cold[0], in_full(cold[1]))
    assert (busy[0], without_lambda_frames(busy[1])) == (off[0], without_lambda_frames(off[1]))
    assert "InternalError" not in str(in_full(busy[1]))
    return busy


def cells(*texts):
    return lambda session: [session.run(each) for each in texts]
