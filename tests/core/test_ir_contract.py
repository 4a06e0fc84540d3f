"""What the IR promises to back ends. `conftest.py` has every other test verify its IR too."""

import inspect

import pytest

from boa_kernel import Session
from boa_kernel.backend.python.machine import PythonMachine
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import KINDS
from boa_kernel.ir.types import (
    BOOL,
    F32,
    F64,
    I32,
    STRING,
    VOID,
    ArrayType,
    FunctionType,
    IntType,
    Layout,
    Method,
    RecordType,
    Slot,
)
from boa_kernel.ir.verify import MalformedIR, verify
from boa_kernel.ir.walk import walk
from boa_kernel.text.source import Source
from tests.support.programs import ScriptedConsole, programs
from tests.support.snapshots import all_cases

S = Source("test", "").whole()
ZERO, TEXT = ir.Constant(S, I32, 0), ir.Constant(S, STRING, "")
COUNT = ir.Local("count", I32)
UNARY = ir.Global("f", FunctionType((I32,), I32))
POINT = RecordType("Point", False, lambda: Layout("", (Slot("x", I32, 0),)))
A_POINT = ir.Null(S, POINT)
USES_COUNT = (ir.Return(S, ir.Load(S, I32, COUNT)),)

MALFORMED = {
    "is not a value of string": ir.Constant(S, STRING, ("a", "b")),
    "is not a value of i32": ir.Constant(S, I32, 10**30),
    "is not a value of f32": ir.Constant(S, F32, 0.1),
    "has an unknown type": ir.Constant(S, IntType(0, signed=False), 0),
    "is given i32 where it needs f64": aggregates.MakeArray(S, ArrayType(F64), ZERO, (), ZERO),
    "needs a filler": aggregates.MakeArray(S, ArrayType(I32), ir.Constant(S, I32, 2), (), None),
    "needs 1 operands": ir.Call(S, I32, UNARY, ()),
    "omits too much": ir.Call(S, I32, UNARY, (ir.Omitted(S, I32),)),
    "is not an argument": ir.Negate(S, I32, ir.Omitted(S, I32)),
    "is given i32 where it needs string": building.intrinsic(S, intrinsics.PRINT, 1),
    "mixes i32 and string": ir.Compare(S, BOOL, "==", ZERO, TEXT),
    "is not in the layout": aggregates.Field(S, I32, A_POINT, Slot("y", I32, 0), ""),
    "is not in the virtual table": aggregates.CallVirtual(
        S, VOID, A_POINT, Method("m", FunctionType((POINT,), VOID), 0), (), ""
    ),
    "is never defined": ir.Load(S, I32, COUNT),
    "captures": ir.Function(S, ir.Global("g", FunctionType((), I32)), (), USES_COUNT),
    "does not match": ir.Function(S, ir.Global("g", FunctionType((), I32)), (COUNT,), USES_COUNT),
    "can run off its end": ir.Function(S, UNARY, (COUNT,), ()),
    "is outside any loop": ir.Break(S),
    "goes to no block": ir.Blocks(
        S, ZERO, (ir.Block(S, ir.Label(S, I32, 2, ""), (ir.Jump(S, ZERO),)),)
    ),
}


@pytest.mark.parametrize("complaint", MALFORMED)
def test_the_verifier_refuses(complaint):
    node = MALFORMED[complaint]
    with pytest.raises(MalformedIR, match=complaint):
        verify([(ir.Evaluate(S, node) if isinstance(node, ir.Expression) else node,)])


def test_every_intrinsic_is_implemented_with_its_number_of_parameters():
    workspace = Session("bbb")._workspace
    helpers = workspace.machine(workspace.dialect).helpers
    for name, row in intrinsics.TABLE.items():
        if inspect.isfunction(helpers[name]) or inspect.ismethod(helpers[name]):
            inspect.signature(helpers[name]).bind(*row.parameters)
    assert all(callable(helpers[name]) for name in intrinsics.TABLE)


def failing_runs(dialect):
    for program in programs(dialect):
        if not program.is_valid:
            yield program.run(Session(dialect, console=ScriptedConsole(program.answers)))
    for case in all_cases():
        if case.dialect == dialect:
            yield from map(Session(dialect).run, case.cells)


@pytest.mark.parametrize("dialect", ["boa", "bbb", "boboscript"])
def test_each_run_time_error_is_among_the_faults_of_a_node_at_its_place(dialect, monkeypatch):
    declared, compile_ = set(), PythonMachine.compile

    def noting_faults(machine, source, parts):
        for node in walk(*[statement for part in parts for statement in part]):
            declared.update((node.span.source, node.span.start, KINDS[f]) for f in node.faults)
        return compile_(machine, source, parts)

    monkeypatch.setattr(PythonMachine, "compile", noting_faults)
    errors = [result.error for result in failing_runs(dialect) if result.error]
    at_run_time = [error for error in errors if error.stack]
    assert len(at_run_time) >= 10
    assert not [
        (error.kind, error.span.text)
        for error in at_run_time
        if (error.span.source, error.span.start, error.kind) not in declared
    ]


@pytest.mark.parametrize("argument", ["noisy()", "(a[0] = noisy())"])
def test_a_null_receiver_is_found_before_the_arguments_are_evaluated(argument):
    result = Session("boboscript").run(
        "class C { function m(Int n) -> Void {}; }; Int[1] a; C c;"
        f'function noisy() -> Int {{ print("evaluated"); return 1; }}; c.m({argument});'
    )
    assert (result.output, result.error.message) == ("", "`c` is null")
