"""The typed tree keeps what was written, and the syntax tree does not outlive checking."""

import gc

from boa_kernel import Session
from boa_kernel.backend.python.machine import PythonMachine
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.checker import Checker, as_module
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.types import DOUBLE, FLOAT, INT
from boa_kernel.dialects.boboscript.link.session_state import SessionState
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.runtime.helpers import Runtime
from boa_kernel.runtime.interrupts import Interrupts
from boa_kernel.runtime.limits import Limits
from boa_kernel.text.source import Source
from tests.support.programs import ScriptedConsole


def check(text):
    state = SessionState(PythonMachine(Runtime(ScriptedConsole([]), Limits(), Interrupts())))
    code, problems = Source("cell", text).whole(), Problems()
    module = as_module(code, parse(code), problems)
    checker = Checker([module], {}, state.library.module, Draft(state.top_level), problems)
    return checker.check([module])[0].body


def test_casts_conversions_and_brackets_are_told_apart():
    n, d, f = check("Int n; Double d = (n + Int(1.5)) / 2; final Float f = -0.1;")
    conversion = d.declarators[0].value
    assert (type(conversion), conversion.type) == (typed.Conversion, DOUBLE)
    group = conversion.operand.left
    assert (type(group), group.span.text) == (typed.Group, "(n + Int(1.5))")
    assert group.inner.left.symbol is n.declarators[0].symbol
    assert (type(group.inner.right), group.inner.right.type) == (typed.Cast, INT)
    [narrowed] = f.declarators
    assert (narrowed.value.type, narrowed.value.operand.operator) == (FLOAT, "-")
    assert narrowed.symbol.declared.is_const


def test_sizes_and_enum_values_keep_their_names():
    enum, limit, _, array = check(
        "enum E {A, B = A + 2}; const Int N = 3; Int n = 1; Int[N * E::B][n + 1] a;"
    )
    assert list(enum.written_values) == ["B"]
    assert enum.written_values["B"].written.left.operand.name == "A"
    fixed, computed = array.declarators[0].sizes
    assert (fixed.value, fixed.written.right.operand.name) == (6, "B")
    assert fixed.written.left.symbol is limit.declarators[0].symbol
    assert (type(computed), computed.span.text) == (typed.Binary, "n + 1")


def test_each_kind_of_statement_stays_itself():
    _, do, for_, while_, if_ = check(
        "Int n; do n *= 2; while (false); for (;; n++) break; while (false) {}"
        "if (n > 0); else if (n < 0) {} else {}"
    )
    assert [type(each) for each in (do, for_, while_)] == [typed.DoWhile, typed.For, typed.While]
    assert do.body.body[0].expression.operator == "*"
    assert (for_.condition.expression, for_.steps[0].is_prefix) == (None, False)
    assert [arm.body.has_braces for arm in if_.arms] == [False, True]


def test_constructors_defaults_and_super():
    a, b, c = check(
        """class A { A(Int k = 1) {}; function f() -> Int { return 1; }; };
        class B : A { Int n = 2; function f() -> Int { return super.f() + n; }; };
        class C : A { C() { super(5); }; };"""
    )
    assert a.methods[0].parameters[0].default.value == 1
    method, implicit = b.methods
    assert (implicit.is_written, implicit.parent_call.is_written) == (False, False)
    assert (implicit.parent_call.arguments, implicit.initialisers[0].value.value) == ((), 2)
    total = method.body[0].value
    assert (type(total.left.owner), total.right.owner.is_written) == (typed.Super, False)
    assert (c.methods[0].parent_call.span.text, c.methods[0].body) == ("super(5)", ())


def test_extern_and_library_calls():
    extern, value = check('extern "m" function cbrt(Double x) -> Double; sqrt(cbrt(8))')
    assert (extern.library, value.expression.function.name) == ("m", "sqrt")
    assert value.expression.arguments[0].function is extern.symbol


def test_a_function_does_not_keep_the_syntax_tree_of_its_cell():
    session = Session("boboscript")
    assert session.run("function f() -> Int { return 1; }; f() + 1", name="long-lived").ok
    gc.collect()
    nodes = [each for each in gc.get_objects() if issubclass(type(each), tree.Node)]
    assert [each for each in nodes if each.span.source.name == "long-lived"] == []
