"""What a dialect needs from a back end, and what a back end tells a tracer or a debugger."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.source import Source, Span

Code = Callable[[], Any]
"""Compiled top-level statements. Call it only inside `Machine.run`, which words its errors.

It is also a value of the IR's function type with no parameters, which compiled code can call.
"""
NO_RESULT = ...
"""What an `Observer` is told that a function returned, if it ended with `ReturnNothing`."""


@dataclass(frozen=True)
class Listing:
    """One compilation, for people to read."""

    parts: Sequence[ir.Body]
    generated: str
    """The back end's own form of the same code."""


class Machine(ABC):
    """Holds one dialect's global variables, and compiles and runs IR against them."""

    runtime: Runtime
    helpers: dict[str, Any]
    """The Python objects that `ir.dynamic` nodes refer to by name."""

    @abstractmethod
    def implement(self, functions: Mapping[Intrinsic, Callable[..., object]]) -> None:
        """Supplies intrinsics that work on a dialect's own state."""

    @abstractmethod
    def compile(self, source: Source, parts: Sequence[ir.Body]) -> list[Code]:
        """`parts` are top-level statements: no local of one is used by another."""

    @abstractmethod
    def run(self, pieces: Sequence[Code], frames_per_call: int = 1) -> Any:
        """Runs each piece in turn, and gives the last one's value. A fault raises ProgramError.

        Python may go `frames_per_call` times as deep as the depth limit. If that is more than 1,
        the dialect must count calls and enforce the exact limit itself.
        """

    @abstractmethod
    def listing(self) -> AbstractContextManager[list[Listing]]:
        """Collects whatever is compiled inside the `with` block."""

    @abstractmethod
    def save(self, pieces: Sequence[Code]) -> bytes:
        """The pieces of one `compile`, for `restore` in the same version of us and of Python."""

    @property
    def can_restore(self) -> bool:
        """False if the source should be compiled again, because saved code would run slower."""
        return True

    @abstractmethod
    def restore(self, source: Source, saved: bytes) -> list[Code]: ...

    @abstractmethod
    def take_declared(self) -> list[int]:
        """The numbers of the `Declared` statements that have run since this was last asked."""

    @abstractmethod
    def setter(self, variable: ir.Global) -> Callable[[Any], None]:
        """While compiled code runs, use it only for a variable that the code never stores to."""

    @abstractmethod
    def assign(self, variable: ir.Global, value: object) -> Any:
        """Use it only while no compiled code is running, since that may hold a copy.

        An array is given as a list, and copied. The result is what was stored.
        """

    @abstractmethod
    def has(self, variable: ir.Global) -> bool:
        """Whether the variable has been given a value."""

    @abstractmethod
    def value_of(self, variable: ir.Global) -> Any: ...

    @abstractmethod
    def discard(self, variable: ir.Global) -> None: ...

    @abstractmethod
    def disable_methods(self, record: ir.Global, message: str, hint: str | None) -> None:
        """Makes a method call on an object of this record, or of a descendant, a TypeError."""

    @abstractmethod
    def enable_methods(self, record: ir.Global) -> None:
        """Undoes `disable_methods`."""

    @property
    def is_observed(self) -> bool:
        """Whether `%%trace` or the debugger is watching, and so needs every statement's `Mark`."""
        return self.runtime.observer is not None


class Activation(Protocol):
    """A call of compiled code that is in progress."""

    @property
    def mark(self) -> ir.Mark:
        """The statement that it has reached."""

    @property
    def function(self) -> str | None:
        """None at the top level."""

    @property
    def values(self) -> Mapping[ir.Variable, Any]:
        """Its local variables that have a value."""


class Outcome(NamedTuple):
    """How one of the user's conditions came out."""

    span: Span
    value: bool


@dataclass(eq=False)
class Stop:
    """A moment between two statements, at which an `Observer` may look at the program."""

    machine: Machine
    here: Activation
    depth: int
    """Calls of compiled code in progress."""
    stack: Callable[[], Iterator[Activation]]
    """Innermost first."""
    first_marks: Mapping[int, ir.Mark]
    """The first statement on each line of the current statement's source."""
    stop_watching: Callable[[], None]
    """Lets the rest of the run go unobserved, at full speed."""
    outcome: Outcome | None = None
    """Of the condition that this call has tested since its last stop, if there was one."""

    @property
    def begins_line(self) -> bool:
        return self.first_marks[self.here.mark.span.position.line] is self.here.mark

    def is_on_any(self, lines: Collection[int]) -> bool:
        """Whether a breakpoint on one of these lines should stop here.

        A line with several statements stops only at its first. A later line of a long statement
        stops at that statement.
        """
        span = self.here.mark.span
        first, last = span.position.line, span.end_position.line
        is_continued = any(first < line <= last and line not in self.first_marks for line in lines)
        return is_continued or (first in lines and self.begins_line)


class Observer(Protocol):
    """Watches a program run. `%%trace` and the debugger are the two kinds."""

    def step(self, stop: Stop) -> None:
        """A statement is about to run."""

    def returning(self, stop: Stop, value: object) -> None: ...

    def failed(self, stop: Stop, problem: Diagnostic) -> None:
        """The calls have ended, but their variables can still be read."""
