"""The library's functions for showing values, testing for input, and waiting."""

import time

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import Effect, Topic
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind

TOPIC = Topic("Showing, input and waiting")
_LONGEST_NAP = 0.1
"""Seconds. On some systems an interrupt does not end a sleep, and is only noticed after it."""


@TOPIC.add(
    "write(x: number or string)",
    "Prints x, and does not end the line.",
    example='write("six sevens: ");\nwrite(42)',
    # The other dialects have a `write` of their own, which takes more kinds of value.
    dialects=["boa"],
    effect=Effect.OUTSIDE,
)
def write(context: Context, text: str) -> None:
    context.console.write(text)


@TOPIC.add(
    "show(x: any)",
    "Displays x now, as a cell displays its value.",
    example='show(split("a b c", ""))',
    effect=Effect.OUTSIDE,
)
def show(context: Context, view: View) -> None:
    context.console.show(view)


@TOPIC.add(
    "hasinput() -> condition",
    "Whether input has a line to give. In a notebook, whether it can prompt.",
    example="hasinput()",
    effect=Effect.OUTSIDE,
)
def has_input(context: Context) -> bool:
    return context.console.has_input()


@TOPIC.add(
    "sleep(seconds: float)",
    "Waits for this long. It can be interrupted.",
    example="sleep(0.1)",
    effect=Effect.OUTSIDE,
    faults=(Kind.VALUE,),
)
def sleep(context: Context, seconds: float) -> None:
    if not seconds >= 0:
        raise Fault(Kind.VALUE, f"cannot wait for {seconds:.7g} seconds")
    end = time.monotonic() + seconds
    context.sketch.before_sleep(seconds)
    while (left := end - time.monotonic()) > 0:
        time.sleep(min(left, _LONGEST_NAP))
