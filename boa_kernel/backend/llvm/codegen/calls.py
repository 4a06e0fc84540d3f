"""Code for calling the user's functions and methods."""

import ctypes
from collections.abc import Sequence
from functools import partial
from typing import Any

from boa_kernel.backend.llvm.codegen import python_calls
from boa_kernel.backend.llvm.codegen.aggregates import class_of, require_object
from boa_kernel.backend.llvm.codegen.expressions import borrow, zero
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value, result_type
from boa_kernel.backend.llvm.codegen.lifetimes import HEAP
from boa_kernel.backend.llvm.codegen.writer import llvm_type
from boa_kernel.backend.llvm.group import Callee, InPython
from boa_kernel.backend.protocol import NO_RESULT
from boa_kernel.backend.python.codegen.calls import OMITTED, foreign_description
from boa_kernel.ir import aggregates
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, I32, FloatType, ListType, Type
from boa_kernel.runtime import faults
from boa_kernel.text.source import Span


def returned_type(result: Type) -> str:
    return f"{{ {llvm_type(result)}, i32, i1 }}"


def optional_parameters(function: ir.Function) -> Sequence[ir.Local]:
    optional = getattr(function.variable.type, "optional", 0)
    return function.parameters[len(function.parameters) - optional :]


def invoke(
    gen: Generator,
    span: Span,
    function: ir.Function,
    arguments: Sequence[Value],
    omitted: Sequence[str],
    has_result: str,
) -> Value:
    """Takes over the lists among the arguments. `has_result` is a slot to fill."""
    limits = gen.group.machine.runtime.limits
    gen.fail_if(gen.let(f"icmp slt i32 {gen.depth}, 1"), span, limits.too_deep)
    passed = [f"i32 {gen.let(f'add i32 {gen.depth}, -1')}", f"i32 {gen.load('i32', gen.ticks)}"]
    for each in arguments:
        passed.append(f"ptr {gen.give(each)}" if isinstance(each.type, ListType) else str(each))
    passed += [f"i1 {each}" for each in omitted]
    passed += [f"ptr {gen.place(each)}" for each in gen.group.captured_by(function)]
    result = result_type(gen.module, function)
    type_ = returned_type(result)
    whole = gen.let(f"call {type_} {gen.module.function(function)}({', '.join(passed)})")
    value, ticks, is_given = [gen.let(f"extractvalue {type_} {whole}, {n}") for n in range(3)]
    gen.fail_if(gen.let(f"icmp slt i32 {ticks}, 0"), span, None)
    gen.store("i32", ticks, gen.ticks)
    gen.store("i1", is_given, has_result)
    return gen.adopt(value, result)


class _Call:
    """One call, whose callee may be one of several."""

    def __init__(self, gen: Generator, node: ir.Invocation) -> None:
        self._gen, self._node = gen, node
        self._callees = gen.group.callees[node]
        self._arguments: list[python_calls.Argument] = []
        self._omitted = 0
        self.has_result = gen.slot("i1", "has_result")

    def write(self) -> Value:
        gen, node = self._gen, self._node
        if isinstance(node, aggregates.CallVirtual):
            receiver = gen.kept_through(node.receiver, node.arguments)
            require_object(gen, node.span, receiver, node.text)
            self._pass(receiver)
            self._pass_each(node.arguments)
            return self._choose(class_of(gen, receiver), gen.group.classes_like(node.receiver.type))
        assert isinstance(node, ir.Call | aggregates.CallMethodOf)
        if self._callees == [None]:
            name = node.function.name if isinstance(node, ir.Call) else node.record.name
            gen.fail(node.span, partial(faults.unset, name))
            return zero(node.type)
        self._pass_each(node.arguments)
        last = self._callees[-1]
        if isinstance(node, ir.Call) and isinstance(last, InPython) and last.function is None:
            function = borrow(gen, node.span, node.function).code
            return self._choose(function, [*gen.group.stored_functions, None])
        return self._released(self._call(last, ""))

    def _pass_each(self, nodes: Sequence[ir.Expression]) -> None:
        given = [each for each in nodes if not isinstance(each, ir.Omitted)]
        self._omitted = len(nodes) - len(given)
        for each in python_calls.arguments(self._gen, given):
            self._pass(each)

    def _pass(self, argument: python_calls.Argument) -> None:
        gen = self._gen
        is_at_risk = isinstance(argument, Value) and argument.lender is HEAP
        if is_at_risk and gen.module.lifetimes.may_free(self._callees):
            assert isinstance(argument, Value)
            argument = gen.own(argument)
        self._arguments.append(argument)

    def _choose(self, selector: str, keys: Sequence[Any]) -> Value:
        """Calls the callee whose key is the selector. The last is what remains."""
        gen, by_callee = self._gen, dict[Callee, list[Any]]()
        for callee, key in zip(self._callees, keys, strict=True):
            by_callee.setdefault(callee, []).append(key)
        *tested, (last, _) = by_callee.items() or [(None, [])]
        with gen.choice(self._node.type) as choice:
            for callee, its_keys in tested:
                is_chosen = "false"
                for key in its_keys:
                    is_key = gen.let(f"icmp eq ptr {selector}, {gen.module.object(key, 'key')}")
                    is_chosen = gen.either(is_chosen, is_key)
                with gen.when(is_chosen):
                    choice.give(self._call(callee, selector))
            choice.give(self._call(last, selector))
        return self._released(choice.value())

    def _released(self, result: Value) -> Value:
        self._gen.release(*python_calls.flattened(self._arguments))
        return result

    def _call(self, callee: Callee, selector: str) -> Value:
        gen = self._gen
        if callee is None:
            # No object of the receiver's class can exist, so the test for null has failed.
            gen.end("unreachable")
            return zero(self._node.type)
        if isinstance(callee, InPython):
            return self._call_python(callee, selector)
        values = python_calls.flattened(self._arguments)
        self._arguments = [each for each in values if not isinstance(each.type, ListType)]
        values += [zero(each.type) for each in callee.parameters[len(values) :]]
        count = len(optional_parameters(callee))
        omitted = ["false"] * (count - self._omitted) + ["true"] * self._omitted
        return invoke(gen, self._node.span, callee, values, omitted, self.has_result)

    def _call_python(self, callee: InPython, selector: str) -> Value:
        gen, node = self._gen, self._node
        gen.store("i1", "true", self.has_result)
        if direct := self._call_c(callee.function):
            return direct
        function = gen.module.object(callee.function, "function") if callee.function else selector
        given = [*self._arguments, *[python_calls.constant(gen, OMITTED)] * self._omitted]
        if not callee.uses_globals:
            return python_calls.call(gen, node.span, function, given, node.type)
        given = [Value(gen.depth, I32), Value(function, DYNAMIC), *given]
        answer = python_calls.call(
            gen, node.span, "@call_in_python", given, DYNAMIC, ignores_depth=True
        )
        is_nothing = gen.let(f"icmp eq {answer}, {python_calls.constant(gen, NO_RESULT).code}")
        gen.store("i1", gen.negated(is_nothing), self.has_result)
        with gen.choice(node.type) as choice:
            with gen.when(is_nothing):
                choice.give(zero(node.type))
            choice.give(python_calls.unboxed(gen, gen.own(Value(answer.code, DYNAMIC)), node.type))
        result = choice.value()
        gen.release(answer)
        return result

    def _call_c(self, function: object) -> Value | None:
        """A C function that the runtime does not wrap, and that takes only numbers."""
        gen, type_ = self._gen, self._node.type
        values = python_calls.flattened(self._arguments)
        types = [type_, *[each.type for each in values]]
        if not isinstance(function, ctypes._CFuncPtr):  # type: ignore[attr-defined]
            return None
        if not all(isinstance(each, FloatType) or each == I32 for each in types):
            return None
        address = gen.module.address(ctypes.cast(function, ctypes.c_void_p).value or 0, "extern")
        listed = ", ".join(map(str, values))
        return Value(gen.let(f"call {llvm_type(type_)} {address}({listed})"), type_)


def require_result(gen: Generator, node: ir.RequireResult) -> Value:
    call = _Call(gen, node.call)
    value = call.write()
    is_missing = gen.negated(gen.load("i1", call.has_result))
    gen.fail_if(is_missing, node.span, partial(faults.no_result, node.function))
    return value


def is_omitted(gen: Generator, node: ir.IsOmitted) -> Value:
    return Value(gen.read_variable(gen.module.omission_flag(node.parameter)), BOOL)


def foreign_function(gen: Generator, node: ir.ForeignFunction) -> Value:
    folder = gen.expression(node.folder)
    description = [python_calls.constant(gen, each) for each in foreign_description(node)]
    helper = gen.module.object(gen.module.helpers["foreign_function"], "foreign_function")
    function = python_calls.call(gen, node.span, helper, [folder, *description], node.type)
    gen.release(folder)
    return function


def call(gen: Generator, node: ir.Invocation) -> Value:
    return _Call(gen, node).write()


RULES: dict[type[ir.Node], Rule] = {
    ir.Call: call,
    aggregates.CallVirtual: call,
    aggregates.CallMethodOf: call,
    ir.RequireResult: require_result,
    ir.IsOmitted: is_omitted,
    ir.ForeignFunction: foreign_function,
}
