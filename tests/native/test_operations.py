"""Each operation on the values at its edges, against the Python back end."""

import itertools
import math

import pytest

from boa_kernel import Session, render
from boa_kernel.runtime.floats import nearest_f32
from boa_kernel.text.diagnostics import ProgramError
from tests.support.engines import engine, needs_native, ran_natively

pytestmark = needs_native

INTS = [0, 1, -1, 2, 3, -7, 31, 32, 127, 128, 255, 256, 46341, 2**24 + 1, 2**31 - 1, -(2**31)]
REALS = [0.0, -0.0, 0.1, 0.5, -0.5, 1.0, 2.5, -2.5, 1e-45, 2.0**31, -(2.0**31), 1e19, 3e38, -3e38]
NOT_FINITE = [math.inf, -math.inf, math.nan]
TEXTS = ["", "a", "b", "ab", "ac", "é", "aé", "€", "a€c", "\U0001f600b"]
VALUES = {
    "int": INTS,
    "Int": INTS,
    "float": [*map(nearest_f32, REALS)],
    "Float": [*map(nearest_f32, REALS), *NOT_FINITE],
    "Double": [*REALS, *NOT_FINITE, 0.49999999999999994, 2.0**31 - 0.5, -(2.0**31) - 0.5, 1e308],
    "Char": [0, 65, 200, 255],
    "Bool": [False, True],
    "string": TEXTS,
    "String": TEXTS,
}
RELATIONS = ["==", "!=", "<", "<=", ">", ">="]
MATHS = [f"{name}(a)" for name in ["sqrt", "sin", "tan", "exp", "log", "asin", "round", "ceil"]]
CASES = [
    ("int int", [f"a {s} b" for s in [*"+-*/%", *RELATIONS]] + ["remainder(a, b)", "min(a, b)"]),
    ("float float", [f"a {s} b" for s in [*"+-*/%", "<"]] + ["remainder(a, b)", "pow(a, b)"]),
    ("int float", ["a == b", "a < b", "a + b", "max(a, b)"]),
    ("int", ["-a", "abs(a)", "stringofint(a)", "chr(a)", "sqrt(a)", "round(a)", "!a"]),
    ("float", ["-a", "floor(a)", "!a", *MATHS]),
    ("string string", ["a == b", "a != b", "a :: b", "compare(a, b)"]),
    ("string", ["ord(a)", "length(a)"]),
    ("string int", ["substring(a, b, b + 1)", "substring(a, 1, b)", "substring(a, b, 2)"]),
    ("Int Int", [f"a {s} b" for s in ["/", "%", "<<", ">>", "&", "|", "^"]]),
    ("Int Int", ["wrapadd(a, b)", "wrapmul(a, b)"]),
    ("Double Double", [f"a {s} b" for s in ["/", "*", *RELATIONS]] + ["min(a, b)", "max(a, b)"]),
    ("Double Double", ["pow(a, b)", "atan2(a, b)"]),
    ("Float Float", ["a + b", "a * b", "a / b"]),
    ("Double", ["Int(a)", "Char(a)", "Float(a)", "floor(a)", "abs(a)", "-a", *MATHS]),
    ("Int", ["Char(a)", "Float(a)", "Double(a)", "Bool(a)", "~a"]),
    ("Char Char", ["a < b", "a + b", "++a"]),
    ("Bool Bool", ["a == b", "a != b", "Int(a)"]),
    ("String Int", ["a[b]"]),
    ("String String", ["a < b", "a >= b"]),
]


def results(engine_name, types, expression):
    parameters = ", ".join(f"{t} {name}" for t, name in zip(types, "ab", strict=False))
    dialect, code = "boa", f"function f({parameters}) = {{ return({expression}); }};"
    if types[0][0].isupper():
        dialect = "boboscript"
        code = f"function f({parameters}) -> String {{ return String({expression}); }};"
    with engine(engine_name) as name:
        session = Session(dialect, engine=name)
        assert session.run(code).errors == ()
        machine = session._workspace.machine(session._workspace.dialect)
    [function] = [value for key, value in machine.namespace.items() if key.startswith("f_g")]
    found = {}
    for values in itertools.product(*[VALUES[each] for each in types]):
        try:
            found[repr(values)] = repr(machine.run([lambda values=values: function(*values)]))
        except ProgramError as failure:
            found[repr(values)] = render(failure.diagnostics[0])
    assert bool(ran_natively(session)) == (engine_name == "native")
    return found


@pytest.mark.parametrize(("types", "expression"), [(t, e) for t, each in CASES for e in each])
def test_operation(types, expression):
    types = types.split()
    assert results("native", types, expression) == results("plain", types, expression)


@pytest.mark.parametrize(
    "expression",
    ["a ^ b", "a * b", "a / b", "a mod b", "left$(s$, a)", "right$(s$, a)", "mid$(s$, a, b)"],
)
def test_basic_operation(expression):
    numbers = [0, 1, -1, 2, -2, 3, 4, 15, 16, 181, 182, -32767, 32767]

    def run(engine_name):
        with engine(engine_name, passes=1) as name:
            session = Session("bbb", engine=name, warnings=False)
            session.run(f"10 for i = 1 to 4\n20 if i = 4 then print {expression}\n30 next i\nstore")
            cells = [
                f'let a = {a} : let b = {b} : let s$ = "{"abc" if a % 2 else "aé€"}" : goto 10'
                for a, b in itertools.product(numbers, numbers if "b" in expression else [0])
            ]
            return [(each.output, [*map(render, each.errors)]) for each in map(session.run, cells)]

    assert run("midway") == run("plain")
