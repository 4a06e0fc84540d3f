"""The common library: one table, in a file for each topic.

To add a function, put its row on its implementation, in one of the topics:

    @TOPIC.add("trim(s: string) -> string", "s without its outer spaces.", example='trim(" a")')
    def trim(text: str) -> str:
        return text.strip()

The checkers, the back ends, completion and help all work from that row. `make generated` then
updates the lexers' words and the reference pages. Every kernel imports the topics as it starts,
so an implementation imports anything slow when it is first called.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from boa_kernel.runtime.library import drawing, files, interaction, numbers, strings
from boa_kernel.runtime.library.basics import BASICS
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import Effect, LibraryFunction, Shape, table
from boa_kernel.runtime.recursion import call_with_headroom

__all__ = [
    "BASICS",
    "TOPICS",
    "Context",
    "Effect",
    "LibraryFunction",
    "Shape",
    "bound",
    "implementations",
    "library_of",
    "table",
]

TOPICS = [numbers.TOPIC, strings.TOPIC, files.TOPIC, interaction.TOPIC, drawing.TOPIC]


def library_of(dialect: str) -> dict[str, LibraryFunction]:
    rows = [*BASICS.values(), *(each for topic in TOPICS for each in topic.functions)]
    return table(*(each for each in rows if dialect in each.dialects))


def implementations(context: Context) -> dict[str, Callable[..., Any]]:
    """Each function under its `helper_name`."""
    return {
        function.helper_name: bound(function, context)
        for topic in TOPICS
        for function in topic.functions
    }


def bound(function: LibraryFunction, context: Context) -> Callable[..., Any]:
    """The implementation, needing only the arguments of a call."""
    assert function.implementation
    if function.effect is Effect.OUTSIDE:
        # These go many Python calls deep, which must not count against the user's depth limit.
        return partial(call_with_headroom, function.implementation, context)
    if function.effect is Effect.STATE:
        return partial(function.implementation, context)
    return function.implementation
