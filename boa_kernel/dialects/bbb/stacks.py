"""The `for` loops and `gosub`s that are in progress."""

from typing import NamedTuple

from boa_kernel.backend.machine import Machine
from boa_kernel.dialects.bbb import addresses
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


class Stacks:
    """The innermost loop is mirrored in globals, so that the usual `next` calls nothing."""

    def __init__(self, machine: Machine) -> None:
        self._limits = machine.runtime.limits
        self._set_variable = machine.setter(addresses.LOOP_VARIABLE)
        self._set_limit = machine.setter(addresses.LOOP_LIMIT)
        self._set_step = machine.setter(addresses.LOOP_STEP)
        self._set_body = machine.setter(addresses.LOOP_BODY)
        self.clear()

    def clear(self) -> None:
        self.returns: list[int] = []
        self._loops = [_NO_LOOP]
        self._mirror()

    def gosub(self, return_address: int) -> None:
        if len(self.returns) >= self._limits.depth:
            raise self._limits.too_deep()
        self.returns.append(return_address)

    def return_address(self) -> int:
        if not self.returns:
            hint = (
                "Put `end` before the subroutine, so that the program does not run on into it.\n"
                "In a cell of subroutines, add a line `store` to keep them without running them."
            )
            raise Fault(Kind.RUNTIME, "return without gosub", hint)
        self.drop_to(len(self.returns) - 1)
        return self.returns.pop()

    def drop_to(self, depth: int) -> None:
        """Ends the loops that were begun in deeper subroutines."""
        while self._loops[-1].depth > depth:
            self.end_loop()

    def begin_loop(self, variable: str, start: int, limit: int, step: int, body: int) -> bool:
        """Gives false if there is nothing to do."""
        if not step:
            raise Fault(Kind.VALUE, "a loop with a step of 0 would never end")
        loops, depth = self._loops, len(self.returns)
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

    def find_loop(self, variable: str) -> None:
        """Drops the loops inside the innermost one on this variable."""
        for index in reversed(range(len(self._loops))):
            if self._loops[index].variable == variable:
                del self._loops[index + 1 :]
                self._mirror()
                return
        hint = "Loops must nest: a `next` ends every loop that began after its own."
        message = f"next without for: no loop on {wording.code(variable)} is running"
        raise Fault(Kind.RUNTIME, message, hint)

    def end_loop(self) -> None:
        self._loops.pop()
        self._mirror()

    def _mirror(self) -> None:
        variable, limit, step, body, _ = self._loops[-1]
        self._set_variable(variable)
        self._set_limit(limit)
        self._set_step(step)
        self._set_body(body)
