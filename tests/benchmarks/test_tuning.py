"""What makes programs fast does not change what they do."""

import dis
import random

from boa_kernel import Session
from boa_kernel.backend.python.codegen.generator import Generator
from boa_kernel.backend.python.machine import PythonMachine

NUMBERS = ["0", "1", "2", "3", "-1", "-7", "46341", "2147483646", "2147483647", "-2147483647"]


def outcomes(dialect, cells):
    session = Session(dialect)
    return [
        (result.output, [(e.kind, e.message, e.hint, e.span.text) for e in result.errors])
        for result in map(session.run, cells)
    ]


def number(rng, depth):
    if not depth or rng.random() < 0.3:
        return rng.choice([*"abcabcabc", f"({rng.choice(NUMBERS)})", "1", "2"])
    left, right = number(rng, depth - 1), number(rng, depth - 1)
    rare = [f"row[{left}]", f"({rng.choice('abc')} = {left})", "spoil()", f"{rng.choice('abc')}--"]
    return rng.choice([*(f"({left} {operator} {right})" for operator in "++--*/%&"), *rare])


def condition(rng):
    relation = rng.choice(["<", "<=", ">", ">=", "==", "!="])
    test = f"{number(rng, 1)} {relation} {number(rng, 0)}"
    joined = f"{test} {rng.choice(['&&', '||'])} {condition(rng)}" if rng.random() < 0.3 else test
    return f"!({joined})" if rng.random() < 0.2 else joined


def statements(rng, depth, in_loop=False):
    def inner(is_loop=False):
        return statements(rng, depth - 1, in_loop or is_loop)

    simple = [
        lambda: f"{rng.choice('abc')} = {number(rng, 2)};",
        lambda: f"{rng.choice('abc')} = {rng.choice(NUMBERS)};",
        lambda: "print(a / 2, b % 3, c / 2);",
        *[lambda: f"if ({condition(rng)}) {rng.choice(['break', 'continue'])};"] * in_loop,
    ]
    nested = [
        lambda: f"if ({condition(rng)}) {inner()}",
        lambda: f"if ({condition(rng)}) {inner()} else {inner()}",
        lambda: f"for (Int n = 0; n < 3 && ({condition(rng)}); n++) {inner(True)}",
        lambda: f"for (Int n = 0; n < 3; n++) {inner(True)}",
    ]
    chosen = [rng.choice(simple + nested * bool(depth))() for _ in range(rng.randint(1, 3))]
    return f"{{ {' '.join(chosen)} }}"


def test_only_checks_that_cannot_fail_are_dropped(monkeypatch):
    rng, cells = random.Random(1), []
    for _ in range(150):
        code = (
            "Int a = 1; Int b = 2; Int c = 3; Int[4] row = {3, 2, 1, -1}; "
            f"function spoil() -> Int {{ c = -c; return 1; }}; {statements(rng, 3)} print(a, b, c);"
        )
        cells += [code, f"function f() -> Void {{ {code} }}; f();"]
    tuned = outcomes("boboscript", cells)
    monkeypatch.setattr(Generator, "bounds", lambda *_: None)
    assert tuned == outcomes("boboscript", cells)
    kinds = {error[0] for _, errors in tuned for error in errors}
    assert kinds == {"OverflowError", "IndexError", "ZeroDivisionError"}


def test_marks_add_no_instruction_to_a_loop(monkeypatch):
    pieces, original = [], PythonMachine.run
    monkeypatch.setattr(
        PythonMachine,
        "run",
        lambda self, run, *more: pieces.extend(run) or original(self, run, *more),
    )

    def empty_instructions(body):
        Session("boa").run(f"function f(int n) = {{ while (n) do {{ {body} }}; return(n); }};")
        [function] = [each for each in pieces[-1].__code__.co_consts if hasattr(each, "co_code")]
        return sum(each.opname == "NOP" for each in dis.get_instructions(function))

    assert empty_instructions("n = n - 1;" * 9) == empty_instructions("n = n - 1;")
