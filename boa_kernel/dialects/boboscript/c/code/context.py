"""The function that is being written: its variables, its temporaries, and the order of operands.

    f(x) + g(y)   =>   int f_result = f(x);  bs_add(f_result, g(y), LINE(1))

Boboscript evaluates operands from left to right, and C in any order. So an operand moves to a
temporary if it conflicts with a later one.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from boa_kernel.dialects.boboscript.c.code.fragments import (
    NO_EFFECTS,
    OBSERVABLE,
    Bounds,
    Code,
    Level,
    call,
)
from boa_kernel.dialects.boboscript.c.code.known_objects import KnownObjects
from boa_kernel.dialects.boboscript.c.program.facts import Program
from boa_kernel.dialects.boboscript.c.program.names import Namespace
from boa_kernel.dialects.boboscript.c.program.survey import Caller
from boa_kernel.dialects.boboscript.c.text import string_literal
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.errors import quoted_text
from boa_kernel.dialects.boboscript.check.symbols import Function, Module, Variable
from boa_kernel.dialects.boboscript.check.types import Type
from boa_kernel.text.source import Span

ComputedSizes = tuple[Code | None, ...]
"""For each dimension of the variable that is being declared, its size if that is computed."""


@dataclass
class ModuleFile:
    """What the functions of one module add to its file."""

    module: Module
    lines_checked: set[int] = field(default_factory=set)


class Context(ABC):
    def __init__(self, program: Program, file: ModuleFile, caller: Caller) -> None:
        self.program, self.file, self.caller = program, file, caller
        self.survey, self.names, self.types = program.survey, program.names, program.types
        self.scope = Namespace(self.names.namespace_of(file.module))
        self.locals: dict[Variable, Code] = {}
        self.counters: dict[Variable, Bounds] = {}
        """The variables of the loops around this code that only count."""
        self.objects = KnownObjects(self.survey.captured)
        self.line_parameter = ""
        """In the standard library, the parameter that has the user's line."""
        self._labels = Namespace()
        self._users_names = {each.name for each in self.survey.usage[caller].declared}

    @abstractmethod
    def value(self, node: typed.Expression, sizes: ComputedSizes = ()) -> Code:
        """An array's value refers to its elements, and so does not read them."""

    @abstractmethod
    def converted(self, node: typed.Expression, type_: Type, sizes: ComputedSizes = ()) -> Code:
        """For a value that is assigned, passed or returned, which C then widens by itself."""

    def line(self, span: Span) -> str:
        if self.file.module.is_standard:
            return self.line_parameter or "NULL"
        self.file.lines_checked.add(span.position.line)
        return f"LINE({span.position.line})"

    def checked(
        self, function: str, node: typed.Expression, *arguments: Code | str, noun: str = "value"
    ) -> Code:
        """A call of the runtime that may fail at this node. It gives the node's type."""
        line = self.line(node.span)
        return call(function, node.type, *arguments, line, effects=OBSERVABLE, noun=noun)

    @contextmanager
    def block(self) -> Iterator[None]:
        outer, self.scope = self.scope, Namespace(self.scope)
        yield
        self.scope = outer

    def declare(self, variable: Variable, *, is_pointer: bool = False) -> str:
        """With `is_pointer`, the C variable holds the address of the value."""
        name = self.scope.claim(variable.name, may_hide=self._may_hide(variable.name))
        self.locals[variable] = named(name, variable.declared.type, is_pointer=is_pointer)
        return name

    def _may_hide(self, name: str) -> bool:
        """Whether this is the C name of a global or a function that this function never uses."""
        module, usage = self.file.module, self.survey.usage[self.caller]
        symbol = module.symbols.get(name)
        if self.caller is module or not isinstance(symbol, Variable | Function):
            return False
        is_used = symbol in usage.variables or symbol in usage.callees
        return not is_used and self.names.of_symbol(symbol, module) == name

    def temporary(self, noun: str) -> str:
        return self.scope.claim(noun, self._users_names)

    def label(self) -> str:
        return self._labels.claim("next_round")

    def hold(self, code: Code) -> Code:
        """Evaluates it into a temporary."""
        name = self.temporary(code.noun)
        line = f"{self.types.declare_value(code.type, name)} = {code};"
        held = replace(code, text=name, level=Level.POSTFIX, effects=NO_EFFECTS, nesting=0)
        held = replace(held, is_place=True, is_constant=False)
        return held.preceded_by(line, effects=code.effects)

    def hold_place(self, place: Code) -> Code:
        """Evaluates its address into a temporary."""
        name = self.temporary(place.noun)
        line = f"{self.types.declare(place.type, f'*{name}')} = {place.address};"
        held = named(name, place.type, is_pointer=True).after(place)
        return held.preceded_by(line, effects=place.effects)

    def repeatable(self, code: Code) -> Code:
        """For a value whose text will be used twice, with nothing else in between."""
        return code if code.is_repeatable else self.hold(code)

    def in_order(self, *operands: Code) -> list[Code]:
        later, must_hold = NO_EFFECTS, []
        for each in reversed(operands):
            must_hold.append(each.effects.conflicts_with(later))
            later |= each.all_effects
        pairs = zip(operands, reversed(must_hold), strict=True)
        return [self.hold(each) if must else each for each, must in pairs]

    def values(self, nodes: Sequence[typed.Expression]) -> list[Code]:
        return self.in_order(*[self.converted(each, each.type) for each in nodes])


def named(name: str, type_: Type, *, is_pointer: bool = False) -> Code:
    text, level = (f"*{name}", Level.PREFIX) if is_pointer else (name, Level.POSTFIX)
    return Code(text, type_, level, noun=f"old_{name}", is_place=True)


def quoted(node: typed.Expression) -> str:
    """What the user wrote, for a message."""
    return string_literal(quoted_text(node.span))
