"""The state of generating one function: its variables, the references it holds, and its failures.

A function takes the calls that it may still nest and the ticks left before a poll, and returns its
result, the ticks, and whether it has a result. Ticks of -1 mean that it failed. It borrows its
arguments, apart from lists, and gives its caller a reference to its result.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen import references
from boa_kernel.backend.llvm.codegen.lifetimes import HEAP, Lender
from boa_kernel.backend.llvm.codegen.module import SIZE_LIMIT, TICKS_BETWEEN_POLLS, Failure, Module
from boa_kernel.backend.llvm.codegen.writer import (
    RARELY,
    Writer,
    is_object,
    llvm_type,
    safe_name,
    stored_type,
)
from boa_kernel.backend.llvm.group import Unsupported
from boa_kernel.backend.python.checkpoints import Piece
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, I64, VOID, FloatType, IntType, Type
from boa_kernel.text.diagnostics import Frame
from boa_kernel.text.source import Span

LEAVE, UNWIND = "%leave", "%unwind"
"""The blocks that end a function: after a return, and after a failure."""


@dataclass(frozen=True, slots=True)
class Value:
    code: str
    type: Type
    is_owned: bool = False
    """We hold a reference to this object, and must release it or give it away."""
    lender: Lender = None

    def __str__(self) -> str:
        return f"{llvm_type(self.type)} {self.code}"


NO_VALUE = Value("0", VOID)
_ExitKind = tuple[tuple[Type, ...], tuple[Value, ...], int]
"""The types of a failure's operands, the references that it must release, and its batch."""
_CHECKS_PER_EXIT = 100
"""LLVM is slow over a block that thousands of others jump to."""
Rule = Callable[["Generator", Any], Any]


class Generator(Writer):
    def __init__(
        self, rules: Mapping[type[ir.Node], Rule], module: Module, function: ir.Function
    ) -> None:
        super().__init__()
        self.module, self.group, self.function = module, module.group, function
        self.places: dict[ir.Variable, str] = {}
        """The address of each variable, unless it is a global in its cell."""
        self.held: dict[ir.Variable, Value] = {}
        """The values of the `Let`s being generated."""
        self.loops: list[tuple[str, str]] = []
        """Where `Break` and `Continue` go."""
        self.jump_to: Callable[[ir.Expression], None] | None = None
        self.resume_at: ir.Node | None = None
        self.last_uses: set[ir.Load] = set()
        self.result = result_type(module, function)
        self.shows_in_errors = not function.is_hidden
        self.depth = "%depth"
        self.ticks = self.slot("i32", "ticks")
        self.result_slot = self.slot(llvm_type(self.result), "result")
        self.has_result = self.slot("i1", "has_result")
        self._rules = rules
        self._owned: list[Value] = []
        self._exits: dict[_ExitKind, tuple[str, list[tuple[str, list[str]]]]] = {}
        """The label of each block for failures, and the blocks and values that arrive there."""

    # Nodes

    def statements(self, body: Sequence[ir.Statement]) -> None:
        for statement in body:
            self._rules[type(statement)](self, statement)

    def expression(self, node: ir.Expression) -> Value:
        if type(node) not in self._rules:
            raise Unsupported(f"there is no native form of {type(node).__name__}")
        value: Value = self._rules[type(node)](self, node)
        return value

    def kept_through(self, node: ir.Expression, later: Sequence[ir.Node]) -> Value:
        """The node's value, in a form that is still good after the later nodes have run."""
        value = self.expression(node)
        return value if self.module.lifetimes.outlives(value.lender, later) else self.own(value)

    def operands(self, nodes: Sequence[ir.Expression]) -> list[Value]:
        return [self.kept_through(node, nodes[n + 1 :]) for n, node in enumerate(nodes)]

    # References

    def adopt(self, code: str, type_: Type) -> Value:
        """For a reference that has been given to us."""
        if is_object(type_):
            self._owned.append(Value(code, type_))
        return Value(code, type_, is_object(type_))

    def own(self, value: Value) -> Value:
        if value.is_owned or not is_object(value.type):
            return value
        references.count_up(self, value.code)
        return self.adopt(value.code, value.type)

    def give(self, value: Value) -> str:
        """A reference for whatever stores the value next: ours if we own one, or else a new one."""
        if self.own(value).is_owned:
            del self._owned[[each.code for each in self._owned].index(value.code)]
        return value.code

    def release(self, *values: Value) -> None:
        for value in values:
            if value.is_owned:
                self.give(value)
                self.count_down(value)

    def part_of(self, whole: Value, code: str, type_: Type) -> Value:
        """A field or an element that has been loaded. The whole is released."""
        part = Value(code, type_, lender=HEAP if is_object(type_) else None)
        part = self.own(part) if whole.is_owned else part
        self.release(whole)
        return part

    def count_down(self, value: Value) -> None:
        references.count_down(self, self.module, value.code, value.type)

    def count_down_rarely(self, values: Iterable[Value]) -> None:
        """Slower than `count_down`, and quicker to compile."""
        for value in values:
            self.do(f"call void @Py_DecRef({value})")

    # Memory

    def read(self, type_: Type, address: str) -> str:
        if type_ is not BOOL:
            return self.load(llvm_type(type_), address)
        return self.let(f"icmp ne i8 {self.load('i8', address)}, 0")

    def write(self, type_: Type, code: str, *addresses: str) -> None:
        """It counts no references."""
        code = self.let(f"zext i1 {code} to i8") if type_ is BOOL else code
        for address in addresses:
            self.store(stored_type(type_), code, address)

    def put(self, value: Value, *addresses: str) -> None:
        """Stores the value, and releases any object that was there. All hold the same."""
        code = self.give(value)
        old = self.read(value.type, addresses[0]) if is_object(value.type) else None
        self.write(value.type, code, *addresses)
        if old:
            self.count_down(Value(old, value.type))

    def size_of(self, code: str) -> str:
        """Of a string, a list or an array."""
        return self.load("i64", self.offset(code, cpython.SIZE))

    def size_limit(self) -> str:
        return self.read_variable(SIZE_LIMIT)

    @contextmanager
    def choice(self, type_: Type) -> Iterator["Choice"]:
        choice = Choice(self, type_)
        yield choice
        self.start(choice.end)

    # Variables

    def declare(self, variable: ir.Variable, code: str) -> None:
        """Gives the variable a slot of this call's own, which starts with this value."""
        self.places[variable] = self.slot(stored_type(variable.type), safe_name(variable.name))
        self.write(variable.type, code, self.places[variable])

    def place(self, variable: ir.Variable) -> str:
        return self.places.get(variable) or self.module.cell(variable)

    def read_variable(self, variable: ir.Variable) -> str:
        return self.read(variable.type, self.place(variable))

    def places_of(self, variable: ir.Variable) -> list[str]:
        """Where a store goes. A global with a slot stays in its cell too, for others to see."""
        is_copied = isinstance(variable, ir.Global) and variable in self.places
        return [self.place(variable), *([self.module.cell(variable)] if is_copied else [])]

    def is_private(self, variable: ir.Variable) -> bool:
        return variable in self.places and variable not in self.module.lifetimes.captured

    # Failures

    def fail(self, span: Span, words: Callable[..., object] | None, *operands: Value) -> None:
        """`words` and the operands, which are numbers, are as in `Failure`."""
        self.fail_if("true", span, words, *operands)
        self.end("unreachable")

    def fail_if(
        self, condition: str, span: Span, words: Callable[..., object] | None, *operands: Value
    ) -> None:
        """Checks that are alike share a block, since LLVM's time goes by the number of blocks."""
        name = None if isinstance(self.function, Piece) else self.function.variable.name
        frame, types = (
            Frame(name, span) if self.shows_in_errors else None,
            tuple(v.type for v in operands),
        )
        key = (types, tuple(self._owned), len(self.module.failures) // _CHECKS_PER_EXIT)
        if key not in self._exits:
            self._exits[key] = self.name("failed"), []
        (label, arrivals), passed = self._exits[key], self.name("checked")
        self.branch(condition, label, passed, RARELY)
        arrivals.append((self.block, [str(len(self.module.failures)), *[v.code for v in operands]]))
        self.module.failures.append(Failure(frame, words, types))
        self.start(passed)

    def write_failures(self) -> None:
        """Call it once, after the function's last statement."""
        for (types, owned, _), (label, arrivals) in self._exits.items():
            self.start(label)
            values = []
            for index, type_ in enumerate((I64, *types)):
                sources = ", ".join([f"[{codes[index]}, {block}]" for block, codes in arrivals])
                values.append(Value(self.let(f"phi {llvm_type(type_)} {sources}"), type_))
            place, first, second, *_ = [*map(self._as_bits, values), "0", "0"]
            self.do(f"call void @fail(i64 {place}, i64 {first}, i64 {second})")
            self.count_down_rarely(owned)
            self.jump(UNWIND)

    def check_size(self, span: Span, size: str, what: str) -> None:
        words = partial(self.group.machine.runtime.limits.check_size, what=what)
        is_too_large = self.let(f"icmp sgt i64 {size}, {self.size_limit()}")
        self.fail_if(is_too_large, span, words, Value(size, I64))

    def drop_temporaries(self) -> None:
        self.count_down_rarely(self._owned)

    def new_object(self, span: Span, call: str, type_: Type) -> Value:
        """For a C function that gives a new reference, or else null with an exception."""
        code = self.let(f"call ptr {call}")
        self.fail_if(self.let(f"icmp eq ptr {code}, null"), span, None)
        return self.adopt(code, type_)

    def wide(self, value: Value) -> str:
        """An integer or a Boolean as an i64."""
        if llvm_type(value.type) == "i64":
            return value.code
        is_signed = isinstance(value.type, IntType) and value.type.signed
        return self.let(f"{'sext' if is_signed else 'zext'} {value} to i64")

    def real(self, value: Value) -> str:
        """A number as a double."""
        if not isinstance(value.type, FloatType):
            return self.let(f"sitofp i64 {self.wide(value)} to double")
        return value.code if value.type.bits == 64 else self.let(f"fpext {value} to double")

    def _as_bits(self, value: Value) -> str:
        if isinstance(value.type, FloatType):
            return self.let(f"bitcast double {self.real(value)} to i64")
        return self.wide(value)

    # Ticks

    def tick(self, span: Span) -> None:
        ticks = self.let(f"add i32 {self.load('i32', self.ticks)}, -1")
        self.store("i32", ticks, self.ticks)
        with self.when(self.let(f"icmp slt i32 {ticks}, 0"), RARELY):
            self.store("i32", str(TICKS_BETWEEN_POLLS), self.ticks)
            self.fail_if(self.let("call i1 @poll()"), span, None)

    def charge(self, elements: str) -> None:
        """Brings the next poll nearer, for work on this many elements or characters."""
        ticks = self.load("i32", self.ticks)
        self.store("i32", self.let(f"call i32 @charged(i32 {ticks}, i64 {elements})"), self.ticks)


class Choice:
    """Joins the values of several branches."""

    def __init__(self, gen: Generator, type_: Type) -> None:
        self._gen, self._type = gen, type_
        self._slot, self.end = gen.slot(llvm_type(type_), "chosen"), gen.name("chosen")

    def give(self, value: Value) -> None:
        """Ends a branch."""
        gen = self._gen
        if self._type is VOID:
            gen.release(value)
        else:
            gen.store(llvm_type(self._type), gen.give(replace(value, type=self._type)), self._slot)
        gen.jump(self.end)

    def value(self) -> Value:
        """Ask after the `with` block."""
        return self._gen.adopt(self._gen.load(llvm_type(self._type), self._slot), self._type)


def result_type(module: Module, function: ir.Function) -> Type:
    if not isinstance(function, Piece):
        result: Type = function.variable.type.result  # type: ignore[union-attr]
        return result
    nodes = module.group.nodes[function]
    return next((n.value.type for n in nodes if isinstance(n, ir.Return) and n.value), VOID)
