"""The `for` loops and `gosub`s that are in progress."""

from typing import NamedTuple

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.lower import addresses
from boa_kernel.ir.types import I16
from boa_kernel.runtime.faults import Fault
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind


class _Loop(NamedTuple):
    variable: str
    limit: int
    step: int
    body: int
    depth: int
    """How many subroutines were in progress when it began."""


_NO_LOOP = _Loop("", 0, 0, 0, -1)
_LOWEST, _HIGHEST = I16.low, I16.high


class Stacks:
    """Globals mirror them, so that the usual `next`, `gosub` and `return` run none of this."""

    def __init__(self, machine: Machine) -> None:
        self._limits = machine.runtime.limits
        self._set_limit = machine.setter(addresses.LOOP_LIMIT)
        self._set_step = machine.setter(addresses.LOOP_STEP)
        self._set_body = machine.setter(addresses.LOOP_BODY)
        self._set_depth = machine.setter(addresses.DEPTH)
        self._set_deepest = machine.setter(addresses.DEEPEST)
        self._counter = 0
        self._loops = [_NO_LOOP]
        self._machine = machine
        self._returns: list[int] = []
        machine.setter(addresses.RETURNS)(self._returns)
        self._set_depth(0)

    @property
    def depth(self) -> int:
        """Running code keeps it to itself, except under the debugger."""
        return int(self._machine.value_of(addresses.DEPTH))

    @property
    def returns(self) -> list[int]:
        return self._returns[: self.depth]

    def clear(self) -> None:
        self._set_depth(0)
        self._returns += [0] * (self._limits.depth - len(self._returns))
        self._loops = [_NO_LOOP]
        self._set_deepest(self._limits.depth)
        self._mirror()

    def refuse_gosub(self) -> None:
        raise self._limits.too_deep()

    def leave_subroutine(self, depth: int) -> int:
        """For a `return` that may have loops to end, or nowhere to go. Gives the new depth."""
        if not depth:
            hint = (
                "Put `end` before the subroutine, so that the program does not run on into it.\n"
                "In a cell of subroutines, add a line `store` to keep them without running them."
            )
            raise Fault(Kind.RUNTIME, "return without gosub", hint)
        while self._loops[-1].depth >= depth:
            self._end_loop()
        return depth - 1

    def leave_all_subroutines(self) -> None:
        """Leaving the outermost ends the loops of them all."""
        self._set_depth(self.leave_subroutine(1))

    def begin_loop(
        self, variable: str, start: int, limit: int, step: int, body: int, depth: int
    ) -> bool:
        """Gives false if there is nothing to do."""
        if not step:
            raise Fault(Kind.VALUE, "a loop with a step of 0 would never end")
        loops = self._loops
        # A loop that was jumped out of is still here. It would pile up if it were not replaced.
        index = -1
        while loops[index].depth == depth:
            if loops[index].variable == variable:
                del loops[index]
                break
            index -= 1
        has_work = start <= limit if step > 0 else start >= limit
        if has_work:
            loops.append(_Loop(variable, limit, step, body, depth))
        self._mirror()
        return has_work

    def next_pass(self, variable: str, value: int) -> int:
        """Does all of a `next`. Gives the address to go back to, or 0 if the loop has ended."""
        if self._loops[-1].variable != variable:
            self._find_loop(variable)
        _, limit, step, body, _ = self._loops[-1]
        following = value + step
        self._counter = following if _LOWEST <= following <= _HIGHEST else value
        if following <= limit if step > 0 else following >= limit:
            return body
        self._end_loop()
        return 0

    def counter(self) -> int:
        """The variable's value after `next_pass`."""
        return self._counter

    def _find_loop(self, variable: str) -> None:
        """Drops the loops inside the innermost one on this variable."""
        for index in reversed(range(len(self._loops))):
            if self._loops[index].variable == variable:
                del self._loops[index + 1 :]
                self._mirror()
                return
        hint = "Loops must nest: a `next` ends every loop that began after its own."
        message = f"next without for: no loop on {wording.code(variable)} is running"
        raise Fault(Kind.RUNTIME, message, hint)

    def _end_loop(self) -> None:
        self._loops.pop()
        self._mirror()

    def _mirror(self) -> None:
        _, limit, step, body, _ = self._loops[-1]
        self._set_limit(limit)
        self._set_step(step)
        self._set_body(body)
