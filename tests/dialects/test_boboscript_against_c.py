"""Random expressions give what gcc gives, or an error exactly where C is undefined."""

import random
import struct
import subprocess

from boa_kernel import Session
from tests.support.toolchain import c_compiler

C_TYPES = {"Char": "unsigned char", "Int": "int", "Float": "float", "Double": "double"}
RANKS = list(C_TYPES)
VALUES = {
    "Char": [0, 1, 7, 31, 97, 255],
    "Int": [0, 1, -1, 2, 5, -7, 31, 1000, -46341, 16777217, 2147483647, -2147483647],
    "Float": [0.0, 0.1, -2.5, 3.0, 1e-40, 16777216.0, 3e38],
    "Double": [0.0, 0.1, -0.3, 1.5, 255.9, 1e-310, 2147483647.5, 1e300],
}
LEVELS = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]]
ATOM = len(LEVELS)
CASES = 3000

HARNESS = """
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
static sigjmp_buf trapped;
static void on_trap(int number) { siglongjmp(trapped, 1); }
#define Char(x) ({ __auto_type v = (x); \\
    if (!(v > -1 && v < 256)) __builtin_trap(); (unsigned char)v; })
#define Int(x) ((int)(x))
#define Float(x) ((float)(x))
#define Double(x) ((double)(x))
#define SHOW(x) if (sigsetjmp(trapped, 1)) puts("undefined"); \\
    else { __auto_type r = (x); printf("%s %a\\n", \\
        _Generic(r, float: "Float", double: "Double", default: "Int"), (double)r); }
"""


def expression(rng, depth, integer=False):
    """Text that means the same in both languages, its type, and how tightly it binds."""
    choice = rng.random()
    if depth == 0:
        type_ = rng.choice(RANKS[:2] if integer else RANKS)
        return f"{type_.lower()}{rng.randrange(len(VALUES[type_]))}", type_, ATOM
    if choice < 0.15:
        type_ = rng.choice(RANKS[:2] if integer else RANKS)
        return f"{type_}({expression(rng, depth - 1)[0]})", type_, ATOM
    if choice < 0.25:
        symbol = rng.choice("-+~")
        text, type_, _ = expression(rng, depth - 1, integer or symbol == "~")
        return f"({symbol}({text}))", max(type_, "Int", key=RANKS.index), ATOM
    level = rng.randrange(ATOM) if rng.random() < 0.3 else rng.choice([4, 5])
    symbol = rng.choice(LEVELS[level])
    sides = [expression(rng, rng.randrange(depth), integer or symbol not in "+-*/") for _ in "lr"]
    (left, _, left_level), (right, _, right_level) = sides
    type_ = max("Int", sides[0][1], sides[1][1], key=RANKS.index)
    if choice < 0.35:
        test = [f"({expression(rng, rng.randrange(depth))[0]})" for _ in "lr"]
        relation = rng.choice(["==", "!=", "<", "<=", ">", ">="])
        return f"({test[0]} {relation} {test[1]} ? {left} : {right})", type_, ATOM
    # Brackets only where precedence needs them, so that precedence is compared too.
    left = left if left_level >= level else f"({left})"
    right = right if right_level > level else f"({right})"
    return f"{left} {symbol} {right}", type_, level


def results_from_c(texts, folder):
    variables = [
        f"volatile {C_TYPES[type_]} {type_.lower()}{index} = {value!r};"
        for type_, values in VALUES.items()
        for index, value in enumerate(values)
    ]
    cases = [f"static void case{n}(void) {{ SHOW({text}) }}" for n, text in enumerate(texts)]
    calls = "".join(f"case{n}();" for n in range(len(texts)))
    signals = "signal(SIGILL, on_trap); signal(SIGTRAP, on_trap); signal(SIGFPE, on_trap);"
    program = "\n".join([HARNESS, *variables, *cases, f"int main(void) {{ {signals} {calls} }}"])
    (folder / "oracle.c").write_text(program)
    checks = ["-fsanitize=undefined,float-cast-overflow", "-fsanitize-undefined-trap-on-error"]
    flags = ["-std=gnu11", "-w", "-ffp-contract=off", "-frounding-math", *checks]
    subprocess.run([c_compiler(), *flags, "oracle.c", "-o", "oracle"], cwd=folder, check=True)
    return subprocess.check_output([folder / "oracle"], text=True).splitlines()


def same_bits(a, b):
    return (a != a and b != b) or struct.pack("d", a) == struct.pack("d", b)


def test_arithmetic_agrees_with_gcc(tmp_path):
    rng = random.Random(2017)
    cases = [expression(rng, rng.randint(1, 4))[:2] for _ in range(CASES)]
    session = Session("boboscript")
    for type_, values in VALUES.items():
        for index, value in enumerate(values):
            assert session.run(f"{type_} {type_.lower()}{index} = {type_}({value!r});").ok

    compared = 0
    answers = results_from_c([text for text, _ in cases], tmp_path)
    for (text, type_), answer in zip(cases, answers, strict=True):
        # Storing it in the type that C chose shows that our type is no wider.
        result = session.run(f"{max(type_, 'Int', key=RANKS.index)} result = {text}; result")
        if answer == "undefined":
            assert result.error, text
            assert result.error.kind in ("OverflowError", "ZeroDivisionError", "ValueError"), text
        elif result.ok:
            c_type, number = answer.split()
            assert c_type == max(type_, "Int", key=RANKS.index), text
            assert same_bits(float(result.value), float.fromhex(number)), text
            compared += 1
        else:
            assert not result.error, text
    assert CASES * 0.6 < compared < CASES
