"""Generated programs do in C what they do in the kernel, down to the message and the line."""

import math
import random
import struct

from hypothesis import given, reject

from tests.properties import object_reference, object_spelling, object_trees
from tests.properties.harness import examples, generated, randoms
from tests.properties.reference import TooLong
from tests.support import c_expressions
from tests.support.c_programs import assert_agree, assert_cases_agree


@examples(12)
@given(rng=randoms)
def test_program_of_numbers_strings_and_functions(builder, rng):
    statements, _ = generated(rng, "boboscript")
    assert_agree(builder, "\n".join(statements))


@examples(10)
@given(rng=randoms)
def test_program_of_structs_and_classes(builder, rng):
    program = object_trees.program(rng)
    try:
        object_reference.evaluate(program)
    except (TooLong, object_reference.Unspecified):
        reject()
    assert_agree(builder, "\n".join(object_spelling.spell(program)))


@examples(2)
@given(rng=randoms)
def test_mixed_expressions(builder, rng):
    cases = [c_expressions.statements(rng) for _ in range(12)]
    assert_cases_agree(builder, c_expressions.DEFINITIONS, cases)


def test_floats_print_and_read_alike(builder):
    rng = random.Random(1)
    numbers = [2.0**power for power in range(-1074, 1024)]
    numbers += [struct.unpack("d", rng.randbytes(8))[0] for _ in range(2000)]
    numbers += [struct.unpack("f", rng.randbytes(4))[0] for _ in range(3000)]
    numbers += [round(rng.uniform(-1000, 1000), rng.randrange(6)) for _ in range(1000)]
    typed = "".join(f"{each!r}\n" for each in numbers if math.isfinite(each))
    code = """
        while (hasinput()) {
            String text = input("");
            print(Double(text), Float(text), Float(Double(text)), fixed(Double(text), 3));
        }"""
    assert assert_agree(builder, code, typed).output.count("\n") == typed.count("\n")


def test_every_character_changes_case_alike(builder):
    code = """
        String all, sigmas;
        for (Int code = 1; code < 130000; code++) {
            if (code >= 55296 && code < 57344 || code > 12000 && code < 42000) continue;
            all += chr(code);
            if (code < 9000) sigmas += " " + chr(code) + "Σ aΣ" + chr(code) + "a";
        }
        print(upper(all), lower(all), lower(sigmas), join(split(all, ""), "|"));"""
    assert assert_agree(builder, code).status == 0
