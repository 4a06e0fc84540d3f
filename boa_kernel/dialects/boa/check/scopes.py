"""Which declaration each of Boa's names refers to."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from boa_kernel.dialects.boa.check.types import describe, settled
from boa_kernel.dialects.boa.syntax.tree import Name
from boa_kernel.dialects.boa.syntax.types import BY_KEYWORD, spell
from boa_kernel.dialects.boa.vocabulary import KEYWORDS, LIBRARY
from boa_kernel.dialects.toplevel import Declaration, Draft
from boa_kernel.ir.nodes import Global, Local, Variable
from boa_kernel.ir.types import Type
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span
from boa_kernel.text.spelling import closest


@dataclass(eq=False)
class Binding:
    variable: Variable
    span: Span
    parameter_names: tuple[str, ...] = ()


@dataclass(eq=False, repr=False, slots=True)
class Snapshot:
    """What is visible at one moment. A block only grows, so its length then is enough."""

    block: dict[str, Binding]
    size: int
    outer: "Snapshot | None"


@dataclass(frozen=True)
class VisibleNames:
    """What is visible at a statement, and the result type of the function that it is in."""

    innermost: Snapshot | None
    result: Type | None

    def bindings(self) -> list[Binding]:
        """The outermost come first."""
        found: list[Binding] = []
        level = self.innermost
        while level:
            found[:0] = list(level.block.values())[: level.size]
            level = level.outer
        return found


class Scopes:
    def __init__(self, draft: Draft, later: dict[str, Span]) -> None:
        """`later` has the names that the cell's own top-level statements declare."""
        self._draft = draft
        self._later = later
        self._blocks: list[dict[str, Binding]] = []
        self._outer: Snapshot | None = None
        self._out_of_scope: dict[str, Span] = {}
        self.globals_used: set[Global] | None = None
        """What the top-level function being checked refers to. None outside one."""

    @property
    def at_top_level(self) -> bool:
        return not self._blocks

    @contextmanager
    def block(self, *bindings: Binding) -> Iterator[None]:
        outer, self._outer = self._outer, self.snapshot()
        self._blocks.append({binding.variable.name: binding for binding in bindings})
        yield
        self._outer = outer
        self._out_of_scope.update((name, each.span) for name, each in self._blocks.pop().items())

    def snapshot(self) -> Snapshot | None:
        if self.at_top_level:
            return None
        return Snapshot(self._blocks[-1], len(self._blocks[-1]), self._outer)

    def new_variable(self, name: Name, type_: Type, written: Span | None = None) -> Variable:
        """`written` is the type's text, in a declaration that would be an assignment without it."""
        earlier = (self._blocks[-1] if self._blocks else self._draft.declared).get(name.text)
        if earlier:
            raise error(
                Kind.NAME,
                f"{wording.code(name.text)} is declared twice",
                name.span,
                also=Label(earlier.span, "first declared here"),
                hint="To change a variable, leave out the type. Otherwise, choose another name.",
                fix=Edit(written, "") if written and earlier.variable.type == type_ else None,
            )
        return Global(name.text, type_) if self.at_top_level else Local(name.text, type_)

    def declare(self, binding: Binding, uses: frozenset[Global] = frozenset()) -> int | None:
        """Gives the declaration's number, if it is at the top level."""
        variable = binding.variable
        if isinstance(variable, Local):
            self._blocks[-1][variable.name] = binding
            return None
        description = describe(variable.type)
        return self._draft.declare(
            Declaration(variable, binding.span, description, uses, binding.parameter_names)
        )

    def find(self, name: Name) -> Binding | None:
        for block in reversed(self._blocks):
            if binding := block.get(name.text):
                return binding
        if declaration := self._draft.lookup(name.text):
            if self.globals_used is None:
                self._draft.require_fresh(declaration, name.span)
            else:
                self.globals_used.add(declaration.variable)
            return Binding(declaration.variable, declaration.span, declaration.meaning)
        return None

    def is_left_from_earlier_run(self, name: str) -> bool:
        """Whether `name(...)` is the library's function, though an earlier run declared it.

        That is so when a cell such as `int max = max(a, b);` is run again.

        A number or a string counts whichever cell it came from, since it could not be called.
        """
        is_shadowed = name in self._draft.declared or any(name in block for block in self._blocks)
        earlier = self._draft.lookup(name)
        if earlier is None or is_shadowed or name not in self._later:
            return False
        is_same_cell = earlier.span.source.text == self._later[name].source.text
        is_run_again = is_same_cell and self._draft.shadows_library_function_it_called(name)
        return is_run_again or earlier.variable.type in BY_KEYWORD.values()

    def note_library_call(self, name: str) -> None:
        self._draft.library_calls.add(name)

    def unknown(self, name: Name, assigned: Type | None = None) -> ProgramError:
        """`assigned` is the type of the value, if the name is being given one."""
        text, also, fix = name.text, None, None
        variables = [*self._draft.names(), *(each for block in self._blocks for each in block)]
        meant = closest(text, variables if assigned else [*KEYWORDS, *LIBRARY, *variables])
        if (span := self._later.get(text)) and span.start > name.span.start:
            also = Label(span, "declared here")
            hint = "Move the declaration up: a name must be declared before it is used."
        elif (span := self._out_of_scope.get(text)) and not assigned:
            also = Label(span, "declared here")
            hint = "A name lasts only to the end of its block. Declare it before the block."
        elif meant:
            hint, fix = f"Did you mean `{meant}`?", Edit(name.span, meant)
        elif assigned:
            hint, fix = wording.declare_with_type(name.span, spell(settled(assigned)))
        else:
            hint = wording.declare_first(name.span)
        message = f"{wording.code(text)} is not declared"
        return error(Kind.NAME, message, name.span, hint=hint, also=also, fix=fix)
