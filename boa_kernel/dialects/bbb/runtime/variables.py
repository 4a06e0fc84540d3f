"""The user's variables and arrays: which ones exist, and clearing them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.check.arrays import no_dim, wrong_dimensions
from boa_kernel.dialects.bbb.lower import state
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING, ArrayType, dimensions_of
from boa_kernel.ir.walk import walk
from boa_kernel.text.diagnostics import Kind, ProgramError


class Variables:
    def __init__(self, machine: Machine) -> None:
        self.assigned: set[str] = set()
        """The variables that any cell so far has had a statement to set, or `%share` has set."""
        self._machine = machine
        self._scalars: dict[str, ir.Global] = {}
        self._arrays: dict[tuple[str, int], ir.Global] = {}
        """All that code has mentioned, with or without a `dim`, by name and dimensions."""

    def __contains__(self, name: object) -> bool:
        return name in self._scalars

    def scalars(self) -> dict[str, object]:
        return {name: self._machine.value_of(each) for name, each in self._scalars.copy().items()}

    def arrays(self) -> Iterator[tuple[str, int, object]]:
        """The name, number of dimensions and elements of each array whose `dim` has run."""
        for name, dimensions in sorted(self._arrays.copy()):
            # Asking first would not do: another thread may call this while `run` clears them.
            with suppress(KeyError):
                yield name, dimensions, self._machine.value_of(self._arrays[name, dimensions])

    def create_for(self, *code: ir.Node) -> None:
        uses = [node.variable for node in walk(*code) if isinstance(node, ir.Load | ir.Store)]
        for variable in dict.fromkeys(uses):
            self.create(variable)

    def create(self, variable: ir.Variable) -> None:
        """A variable comes to exist, as 0 or "", when code that mentions it is compiled."""
        if isinstance(variable, ir.Local) or state.is_internal(variable):
            return
        if isinstance(variable.type, ArrayType):
            key = variable.name.removesuffix("()"), dimensions_of(variable.type)
            # The one that was mentioned last comes last, for `reworded`.
            self._arrays[key] = self._arrays.pop(key, variable)
        elif variable.name not in self._scalars:
            self._empty(variable)
            self._scalars[variable.name] = variable

    def clear(self) -> None:
        for variable in self._scalars.values():
            self._empty(variable)
        for array in self._arrays.values():
            self._machine.discard(array)

    def drop_other_shapes(self, wanted: Mapping[str, int]) -> None:
        """Arrays with other numbers of dimensions are stored apart, so a `dim` leaves them."""
        for (name, dimensions), array in self._arrays.items() if wanted else ():
            if wanted.get(name, dimensions) != dimensions:
                self._machine.discard(array)

    def reworded(self, failure: ProgramError) -> ProgramError:
        """Only an array can have no value, so that error becomes one about its `dim`."""
        problem = failure.diagnostics[0]
        if problem.kind is not Kind.NAME or problem.span is None:
            return failure
        name = problem.span.text.lower()
        for other, dimensions, _ in self.arrays():
            if other == name:
                return wrong_dimensions(name, dimensions, problem.span)
        used = [dimensions for other, dimensions in self._arrays if other == name]
        return no_dim(name, used[-1], problem.span) if used else failure

    def _empty(self, variable: ir.Global) -> None:
        self._machine.setter(variable)("" if variable.type is STRING else 0)
