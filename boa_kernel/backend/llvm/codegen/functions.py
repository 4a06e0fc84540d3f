"""Writes whole functions: those that native code calls, and the one at which Python enters it."""

from collections.abc import Sequence

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen import (
    aggregates,
    calls,
    expressions,
    intrinsics,
    lists,
    numbers,
    statements,
    strings,
)
from boa_kernel.backend.llvm.codegen.generator import LEAVE, UNWIND, Generator, Value
from boa_kernel.backend.llvm.codegen.module import HAS_RESULT, TICKS_BETWEEN_POLLS, Module
from boa_kernel.backend.llvm.codegen.writer import Writer, is_object, llvm_type, safe_name
from boa_kernel.backend.python.checkpoints import Piece
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, I32, VOID, ListType

ENTRY = "entry"
"""Takes the calls left, the address of Python's count of them, and a stack's address and size."""

_FAMILIES = (aggregates, calls, expressions, intrinsics, lists, numbers, statements, strings)
_RULES = {kind: rule for family in _FAMILIES for kind, rule in family.RULES.items()}


def write_function(module: Module, function: ir.Function, linkage: str = "internal") -> None:
    gen = Generator(_RULES, module, function)
    gen.store("i32", "%ticks", gen.ticks)
    flags = [module.omission_flag(each) for each in calls.optional_parameters(function)]
    heading, stored = ["i32 %depth", "i32 %ticks"], _stored(gen)
    for variable in (*function.parameters, *flags):
        given = Value(gen.name(safe_name(variable.name)), variable.type)
        heading.append(str(given))
        is_borrowed = is_object(variable.type) and not isinstance(variable.type, ListType)
        gen.declare(variable, gen.give(given) if is_borrowed and variable in stored else given.code)
    for variable in gen.group.captured_by(function):
        gen.places[variable] = gen.name(safe_name(variable.name))
        heading.append(f"ptr {gen.places[variable]}")
    own = _own_variables(gen)
    for variable in own:
        if variable not in gen.places:
            gen.declare(variable, gen.give(expressions.zero(variable.type)))
    if any(isinstance(node, ir.Invocation) for node in gen.group.nodes[function]):
        gen.tick(function.span)
    _cache_globals(gen)
    _write_body(gen)
    released = [each for each in own if each in stored or isinstance(each.type, ListType)]
    type_ = calls.returned_type(gen.result)
    _begin_unwinding(gen, released)
    gen.end(f"ret {type_} {{ {llvm_type(gen.result)} poison, i32 -1, i1 false }}")
    parts, whole = _begin_leaving(gen, released), "poison"
    for index, part in enumerate(parts):
        whole = gen.let(f"insertvalue {type_} {whole}, {part}, {index}")
    gen.end(f"ret {type_} {whole}")
    name = module.function(function)
    inlining = "alwaysinline" if function in gen.group.inlined else ""
    module.add_function(
        gen.text(f"{linkage} {type_} {name}({', '.join(heading)}) nounwind {inlining}")
    )


class Start:
    """Writes the code that takes over from Python, at a function's start or at one of its loops.

    Every variable arrives in its cell. The code runs to the end of the function, and returns the
    ticks that are left, or -1.
    """

    def __init__(self, module: Module, function: ir.Function, loop: ir.Node | None) -> None:
        self._gen = gen = Generator(_RULES, module, function)
        self.result = ir.Local("result", gen.result)
        self.locals = _own_variables(gen)
        self._take_variables()
        _cache_globals(gen)
        if loop:
            gen.resume_at = loop
            gen.jump(statements.RESUME)
        if loop or function not in gen.group.called:
            _write_body(gen)
        else:
            self._call_it()
        _begin_unwinding(gen, self.locals)
        gen.end("ret i32 -1")
        self._leave()
        module.add_function(gen.text("internal i32 @start(i32 %depth) noinline nounwind"))
        module.add_function(_entry(has_own_stack=gen.group.is_recursive))

    def _take_variables(self) -> None:
        gen = self._gen
        gen.store("i32", str(TICKS_BETWEEN_POLLS), gen.ticks)
        for local in self.locals:
            gen.declare(local, gen.give(self._take(local)))
        for parameter in calls.optional_parameters(gen.function):
            flag = gen.module.omission_flag(parameter)
            gen.declare(flag, gen.read_variable(flag))

    def _take(self, local: ir.Local) -> Value:
        """A list is moved out of its variable, since a second reference would force a copy."""
        if isinstance(local.type, ListType):
            return expressions.move_out(self._gen, local)
        return Value(self._gen.read_variable(local), local.type)

    def _call_it(self) -> None:
        """A recursive function is compiled anyway, so a second copy of its body is not needed."""
        gen, function = self._gen, self._gen.function
        # This call stands for the Python frame that is already there.
        gen.shows_in_errors, gen.depth = False, gen.let("add i32 %depth, 1")
        arguments = [self._take(each) for each in function.parameters]
        optional = calls.optional_parameters(function)
        omitted = [gen.read_variable(gen.module.omission_flag(each)) for each in optional]
        value = calls.invoke(gen, function.span, function, arguments, omitted, gen.has_result)
        gen.store(llvm_type(gen.result), gen.give(value), gen.result_slot)
        gen.jump(LEAVE)

    def _leave(self) -> None:
        gen = self._gen
        value, ticks, has_result = _begin_leaving(gen, self.locals)
        if gen.result is not VOID:
            gen.put(gen.adopt(value.code, gen.result), gen.module.cell(self.result))
        gen.write(BOOL, has_result.code, gen.module.cell(HAS_RESULT))
        gen.end(f"ret {ticks}")


def _stored(gen: Generator) -> set[ir.Variable]:
    """The variables that may come to hold another value, and so need a reference of their own."""
    nodes = gen.group.nodes[gen.function]
    return {n.variable for n in nodes if isinstance(n, ir.Store)} | gen.module.lifetimes.captured


def _own_variables(gen: Generator) -> list[ir.Local]:
    function = gen.function
    stores = [node for node in gen.group.nodes[function] if isinstance(node, ir.Store)]
    stored = [each.variable for each in stores if isinstance(each.variable, ir.Local)]
    own = dict.fromkeys([*function.parameters, *stored])
    return [each for each in own if each not in function.captures]


def _cache_globals(gen: Generator) -> None:
    """A function with a loop keeps a copy of each global that only it can change meanwhile."""
    if any(isinstance(node, ir.While | ir.Blocks) for node in gen.group.nodes[gen.function]):
        flags, variables = gen.module.flags, gen.group.globals_only_changed_by(gen.function)
        for variable in [*variables, *[flags[each] for each in variables if each in flags]]:
            gen.declare(variable, gen.read_variable(variable))


def _write_body(gen: Generator) -> None:
    gen.statements(gen.function.body)
    span = gen.function.span
    is_piece = isinstance(gen.function, Piece)
    gen.statements([ir.ReturnNothing(span) if is_piece else ir.Return(span, None)])


def _begin_unwinding(gen: Generator, released: Sequence[ir.Variable]) -> None:
    gen.write_failures()
    gen.start(UNWIND)
    for variable in released:
        if is_object(variable.type):
            gen.count_down_rarely([Value(gen.read_variable(variable), variable.type)])


def _begin_leaving(gen: Generator, released: Sequence[ir.Variable]) -> list[Value]:
    """Gives the result, the ticks, and whether there is a result."""
    gen.start(LEAVE)
    for variable in released:
        if is_object(variable.type):
            gen.count_down(Value(gen.read_variable(variable), variable.type))
    slots = (gen.result, gen.result_slot), (I32, gen.ticks), (BOOL, gen.has_result)
    return [Value(gen.load(llvm_type(type_), slot), type_) for type_, slot in slots]


def _entry(*, has_own_stack: bool) -> str:
    """Recursion runs on a stack that Python supplies, since a thread's own is small."""
    code = Writer()
    code.store("ptr", "%calls_left", "@calls_left")
    # The count is put back relative to the limit, which follows it and may change meanwhile.
    limit = code.offset("%calls_left", 4)
    in_use = code.let(f"sub i32 {code.load('i32', limit)}, {code.load('i32', '%calls_left')}")
    if has_own_stack:
        old_top = code.let("call ptr @llvm.stacksave()")
        # With a slot of no fixed size, LLVM does not find the others from the stack pointer.
        code.do("alloca i8, i32 %switches")
        with code.when(code.let("icmp ne i32 %switches, 0")):
            new_top = code.let("getelementptr i8, ptr %stack, i64 %size")
            code.do(f"call void @llvm.stackrestore(ptr {new_top})")
            if cpython.WATCHES_THE_STACK:
                code.do("call void @announce_stack(ptr %stack, i64 %size)")
    ticks = code.let("call i32 @start(i32 %depth)")
    if has_own_stack:
        if cpython.WATCHES_THE_STACK:
            with code.when(code.let("icmp ne i32 %switches, 0")):
                code.do("call void @announce_usual_stack()")
        code.do(f"call void @llvm.stackrestore(ptr {old_top})")
    code.store("i32", code.let(f"sub i32 {code.load('i32', limit)}, {in_use}"), "%calls_left")
    code.end(f"ret i32 {ticks}")
    parameters = "i32 %depth, ptr %calls_left, i32 %switches, ptr %stack, i64 %size"
    return code.text(f'i32 @{ENTRY}({parameters}) noinline optnone nounwind "frame-pointer"="all"')
