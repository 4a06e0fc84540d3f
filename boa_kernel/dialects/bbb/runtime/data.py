"""Chooses the `data` that `read` takes its items from, before each run."""

from collections.abc import Iterable, Sequence

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.lower import state
from boa_kernel.dialects.bbb.runtime.stored_program import StoredProgram
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, FIRST_UNNUMBERED, LAST_LINE
from boa_kernel.ir.types import I16
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.integers import parse_int


class DataItems:
    def __init__(self, machine: Machine, program: StoredProgram) -> None:
        self._machine = machine
        self._program = program
        self._is_outdated = False
        self._starts: dict[int, int] = {}
        """The position at which each cell began to read, by the cell's lowest line."""
        self._use([])

    def note_edit(self, lines: Iterable[tree.Line]) -> None:
        self._is_outdated = self._is_outdated or bool(_items_in(lines))

    def use_whole_program(self) -> None:
        self._use(_items_in(self._program.between(FIRST_LINE, LAST_LINE)))

    def prepare(self, lines: Sequence[tree.Line]) -> None:
        """A cell reads its own data, if it has any. Otherwise it goes on from the last `read`.

        A numbered cell that is run again goes back to where it began the first time.
        """
        if own := _items_in(lines):
            self._use(own)
            return
        if self._is_outdated:
            self.use_whole_program()
        if (first := lines[0].number) < FIRST_UNNUMBERED:
            position = self._machine.value_of(state.DATA_POSITION)
            self._machine.assign(state.DATA_POSITION, self._starts.setdefault(first, position))

    def _use(self, items: Sequence[tree.Datum]) -> None:
        texts, numbers = [item.text for item in items], [_number(item) for item in items]
        with self._machine.runtime.interrupts.deferred():
            self._machine.assign(state.DATA_TEXTS, texts)
            self._machine.assign(state.DATA_NUMBERS, numbers)
            self._machine.assign(state.DATA_POSITION, 0)
            self._is_outdated = False
            self._starts.clear()


def _items_in(lines: Iterable[tree.Line]) -> list[tree.Datum]:
    statements = (statement for line in lines for statement in line.statements)
    return [item for each in statements if isinstance(each, tree.Data) for item in each.items]


def _number(item: tree.Datum) -> int:
    try:
        return state.NOT_A_NUMBER if item.is_quoted else parse_int(item.text, I16.low, I16.high)
    except Fault:
        return state.NOT_A_NUMBER
