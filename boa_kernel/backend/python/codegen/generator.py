"""The state of code generation, and the rules that keep evaluation in order.

An expression becomes statements, which are emitted at once, plus a Python expression. Trees can be
very deep, so recursion must stay clear of C: no `f(*arguments)`, `partial`, `map` or generator.
"""

import ast
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from boa_kernel.backend.python.checkpoints import Checkpoint, Checkpoints, Piece
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.codegen.ranges import Bounds, Ranges
from boa_kernel.backend.python.symbols import GlobalSymbols, UnitSymbols, room_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import IntType, ListType
from boa_kernel.text.diagnostics import Kind, error

SCRATCH = "scratch"
"""Holds a value between a check and its use. Nothing else may be evaluated in between."""

_DEEPEST_STATEMENT = 1600
_DEEPEST_EXPRESSION = 16
"""CPython's compiler recurses on the C stack, so deeper operands move into temporaries."""


@dataclass(slots=True)
class Value:
    code: ast.expr
    depth: int = 0
    writes: bool = False
    """Evaluating it may change a variable."""
    bounds: Bounds | None = None
    """What is known of an integer beyond its type."""
    is_stable: bool = False
    """A constant or a temporary: it is the same whenever it is evaluated."""

    @property
    def is_simple(self) -> bool:
        return isinstance(self.code, ast.Name | ast.Constant)


def derived(code: ast.expr, *operands: Value, writes: bool = False) -> Value:
    depth = 0
    for operand in operands:
        depth = max(depth, operand.depth)
        writes = writes or operand.writes
    return Value(code, depth + 1, writes)


def twice(py: At, value: Value, holder: str = SCRATCH) -> tuple[ast.expr, ast.expr]:
    """Code for a value's first use, and for later ones."""
    if value.is_simple:
        return value.code, value.code
    return py.bind(holder, value.code), py.name(holder)


@dataclass(eq=False)
class Scope:
    """One Python function."""

    is_top_level: bool
    function: ir.Function | None = None
    captures: Collection[ir.Local] = ()
    checkpoint: Checkpoint | None = None
    """That of the innermost loop, or else of the function's start."""
    globals: set[str] = field(default_factory=set)
    nonlocals: set[str] = field(default_factory=set)
    cached: dict[ir.Variable, str] = field(default_factory=dict)
    """Globals that live in a local for the length of a loop."""
    last_uses: set[ir.Load] = field(default_factory=set)
    """Reads of a list that nothing will read again."""
    ranges: Ranges = field(default_factory=Ranges)
    loops: int = 0
    steps: list[ir.Body] = field(default_factory=list)
    """What each enclosing loop does before it goes round again."""
    expressions: int = 0
    temporaries: int = 0
    mark_line: int | None = None
    """The line number of the latest mark."""
    program_counter: str = ""
    """Holds the label that a `Jump` is heading for."""


class Purpose(Enum):
    SPEED = auto()
    """A normal run. Only statements in functions are marked, as a later cell may step into them."""
    STEPPING = auto()
    """Every statement is marked, and globals stay where an observer can see them."""
    READING = auto()
    """For `%%show python`. No statement is marked."""


Rule = Callable[["Generator", Any], Any]


class Generator:
    def __init__(
        self,
        rules: Mapping[type[ir.Node], Rule],
        global_symbols: GlobalSymbols,
        unit: UnitSymbols,
        purpose: "Purpose",
        checkpoints: Checkpoints | None,
    ) -> None:
        """With `checkpoints`, the code can hand over to native code."""
        self.checkpoints = checkpoints
        self._rules = rules
        self.global_symbols = global_symbols
        self.unit = unit
        self.purpose = purpose
        self.scope = Scope(is_top_level=True)
        self.nesting = 0
        self.held: dict[ir.Variable, Value] = {}
        """The values of the `Let`s being generated."""
        self._output: list[ast.stmt] = []
        self._locals: dict[ir.Local, str] = {}
        self._captured: set[ir.Local] = set()
        """The locals that some function generated so far has captured."""

    def emit(self, *statements: ast.stmt) -> None:
        self._output.extend(statements)

    @contextmanager
    def collect(self) -> Iterator[list[ast.stmt]]:
        """Gathers what is emitted inside, for the body of a Python statement."""
        outer, self._output = self._output, []
        self.nesting += 1
        if self.nesting > _DEEPEST_STATEMENT:
            raise error(Kind.LIMIT, "the program is nested too deeply to compile")
        self.scope.ranges.enter_branch()
        yield self._output
        self.scope.ranges.leave_branch()
        self.nesting -= 1
        self._output = outer

    def statements(self, body: Iterable[ir.Statement]) -> None:
        for statement in body:
            # Temporaries die with their statement. Reusing them keeps frames small.
            in_use = self.scope.temporaries
            self._rules[type(statement)](self, statement)
            # Not inside an expression, where `operands` may insert an earlier store to one.
            if not self.scope.expressions:
                self.scope.temporaries = in_use

    def expression(self, node: ir.Expression) -> Value:
        self.scope.expressions += 1
        value: Value = self._rules[type(node)](self, node)
        self.scope.expressions -= 1
        return (
            self.save_in_temporary(At(node.span), value)
            if value.depth > _DEEPEST_EXPRESSION
            else value
        )

    def operands(self, nodes: Sequence[ir.Expression]) -> list[Value]:
        """If an operand needs statements, the operands to its left are evaluated before them."""
        values: list[Value] = []
        settled = 0
        for node in nodes:
            mark = len(self._output)
            value = self.expression(node)
            if len(self._output) > mark and settled < len(values):
                with self.collect() as earlier:
                    for index in range(settled, len(values)):
                        values[index] = self.save_in_temporary(At(nodes[index].span), values[index])
                self._output[mark:mark] = earlier
                settled = len(values)
            values.append(value)
        return values

    def temporary(self) -> str:
        self.scope.temporaries += 1
        return f"temporary{self.scope.temporaries}"

    def save_in_temporary(self, py: At, value: Value) -> Value:
        """Evaluates the value now, unless it cannot change."""
        if value.is_stable:
            return value
        name = self.temporary()
        self.emit(py.assign(name, value.code))
        return Value(py.name(name), bounds=value.bounds, is_stable=True)

    def twice_around(self, py: At, value: Value, between: Value) -> tuple[ast.expr, ast.expr]:
        """As `twice`, when `between` is evaluated after the first use and before the others."""
        if value.is_stable or (value.is_simple and not between.writes):
            return value.code, value.code
        holder = self.temporary()
        return py.bind(holder, value.code), py.name(holder)

    def trap(self, py: At, kind: type[BaseException], helper: str, *operands: ast.expr) -> None:
        """Records that if Python raises `kind` here, the fault is `helper(*operands)`."""
        described = [
            (each.id, None) if isinstance(each, ast.Name) else (None, ast.literal_eval(each))
            for each in operands
        ]
        self.unit.traps[py.location, kind.__name__] = (helper, tuple(described))

    def name(self, variable: ir.Variable) -> str:
        if isinstance(variable, ir.Local):
            if variable not in self._locals:
                self._locals[variable] = self.unit.add(variable)
            return self._locals[variable]
        if not self.scope.is_top_level:
            self.global_symbols.used_by_functions.add(self.global_symbols.name(variable))
        return self.scope.cached.get(variable) or self.global_symbols.name(variable)

    def is_private(self, variable: ir.Variable) -> bool:
        """Whether no other function that exists so far can see the variable."""
        if isinstance(variable, ir.Global):
            return variable in self.scope.cached
        return variable not in self._captured

    def bounds(self, variable: ir.Variable) -> Bounds | None:
        bounds = self.scope.ranges.known.get(variable)
        is_trusted = bounds and (isinstance(variable, ir.Global) or self.is_private(variable))
        return bounds if is_trusted else None

    def note_store(self, variable: ir.Variable, value: Value) -> None:
        """A global is followed only where no debugger can stop and change it."""
        if isinstance(variable.type, IntType):
            is_unwatched = self.scope.is_top_level and self.purpose is not Purpose.STEPPING
            is_followed = is_unwatched or isinstance(variable, ir.Local)
            self.scope.ranges.store(variable, value.bounds if is_followed else None)

    def forget_bounds_after_call(self) -> None:
        """For a call, which may change whatever other functions can see."""
        for variable in [each for each in self.scope.ranges.known if not self.is_private(each)]:
            self.scope.ranges.store(variable, None)

    def target(self, variable: ir.Variable) -> str:
        """The name to assign to, declared `global` or `nonlocal` if Python needs that."""
        name = self.name(variable)
        names = {name, room_of(name)} if isinstance(variable.type, ListType) else {name}
        if isinstance(variable, ir.Local):
            if variable in self.scope.captures:
                self.scope.nonlocals |= names
        elif variable not in self.scope.cached:
            self.scope.globals |= names
        return name

    @contextmanager
    def function_body(self, py: At, function: ir.Function) -> Iterator[list[ast.stmt]]:
        self._captured.update(function.captures)
        scope = Scope(isinstance(function, Piece), function, dict.fromkeys(function.captures))
        outer, self.scope = self.scope, scope
        with self.collect() as body:
            yield body
        if self.scope.globals:
            body.insert(0, ast.Global(sorted(self.scope.globals), **py.stamp))
        if self.scope.nonlocals:
            body.insert(0, ast.Nonlocal(sorted(self.scope.nonlocals), **py.stamp))
        self.scope = outer
