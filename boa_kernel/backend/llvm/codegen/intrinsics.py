"""Code for intrinsics. The common ones have a native form, for the arguments that are usual.

Any other intrinsic, or other arguments, go to the Python function, which also words the faults.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from boa_kernel.backend.llvm.codegen import arrays, numbers, python_calls, strings
from boa_kernel.backend.llvm.codegen.generator import NO_VALUE, Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.writer import RARELY
from boa_kernel.backend.storage import element_code_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import F64, I32, I64, STRING, FloatType
from boa_kernel.runtime.limits import CEILINGS
from boa_kernel.runtime.packing import packed


class _Form:
    """The native form of one call."""

    def __init__(self, gen: Generator, node: ir.CallIntrinsic) -> None:
        self.gen, self.node = gen, node
        self.helper = gen.module.helpers[node.intrinsic.name]
        self.in_python = gen.name("in_python")

    def give_up_if(self, condition: str) -> None:
        usual = self.gen.name("usual")
        self.gen.branch(condition, self.in_python, usual, RARELY)
        self.gen.start(usual)

    def give_up_unless_below(self, number: str, bound: str | int) -> None:
        """A negative number is not below any bound."""
        self.give_up_if(self.gen.let(f"icmp uge i64 {number}, {bound}"))

    def integer(self, wide: str) -> Value:
        return numbers.narrowed(self.gen, wide, self.node.type)

    def new_string(self, call: str) -> Value:
        return self.gen.new_object(self.node.span, call, STRING)


def call_intrinsic(gen: Generator, node: ir.CallIntrinsic) -> Value:
    given, form = python_calls.arguments(gen, node.arguments), _Form(gen, node)
    helper, name = form.helper, node.intrinsic.name
    if code := element_code_of(node.type):
        helper = partial(_packing, code, helper)
    with gen.choice(node.type) as choice:
        if (write := _FORMS.get(name)) and (value := write(form, *given)):
            choice.give(value)
        gen.start(form.in_python)
        symbol = gen.module.object(helper, name)
        choice.give(python_calls.call(gen, node.span, symbol, given, node.type))
    result = choice.value()
    gen.release(*python_calls.flattened(given))
    return result


def _packing(code: str, helper: Callable[..., Any], *arguments: object) -> object:
    return packed(code, helper(*arguments))


# Numbers


def _real_function(name: str, form: _Form, *arguments: Value) -> Value:
    gen = form.gen
    listed = ", ".join([f"double {gen.real(each)}" for each in arguments])
    result = Value(gen.let(f"call double @{name}({listed})"), F64)
    form.give_up_if(numbers.is_not_finite(gen, result))
    return result


def _square_root(form: _Form, x: Value) -> Value:
    gen, real = form.gen, form.gen.real(x)
    gen.fail_if(gen.let(f"fcmp olt double {real}, 0.0"), form.node.span, form.helper, x)
    return Value(gen.let(f"call double @llvm.sqrt.f64(double {real})"), F64)


def _rounded(name: str, form: _Form, x: Value) -> Value:
    gen, real = form.gen, form.gen.real(x)
    size = gen.let(f"call double @llvm.fabs.f64(double {real})")
    form.give_up_if(gen.let(f"fcmp uge double {size}, 1.0e18"))
    whole = gen.let(f"call double @llvm.{name}.f64(double {real})")
    return form.integer(gen.let(f"fptosi double {whole} to i64"))


def _remainder(form: _Form, a: Value, b: Value) -> Value:
    """It has the sign of `b`."""
    gen = form.gen
    if not isinstance(a.type, FloatType):
        gen.fail_if(gen.let(f"icmp eq {b}, 0"), form.node.span, form.helper, a, b)
        return Value(gen.let(f"call i32 @floor_remainder({a}, {b})"), a.type)
    quotient = gen.let(f"call float @llvm.floor.f32(float {gen.let(f'fdiv {a}, {b.code}')})")
    size = gen.let(f"call float @llvm.fabs.f32(float {quotient})")
    form.give_up_if(gen.let(f"fcmp uge float {size}, {2**31}.0"))
    # Python's quotient is an integer, and so is never -0.
    whole = gen.let(f"fadd float {quotient}, 0.0")
    result = Value(gen.let(f"fsub {a}, {gen.let(f'fmul {b}, {whole}')}"), a.type)
    form.give_up_if(numbers.is_not_finite(gen, result))
    return result


def _wrapping(operation: str, form: _Form, a: Value, b: Value) -> Value:
    gen = form.gen
    exact = gen.let(f"{operation} i64 {gen.wide(a)}, {gen.wide(b)}")
    return form.integer(gen.wide(numbers.narrowed(gen, exact, I32)))


def _power(form: _Form, base: Value, exponent: Value) -> Value:
    gen = form.gen
    result = gen.let(f"call i64 @small_power(i64 {gen.wide(base)}, i64 {gen.wide(exponent)})")
    form.give_up_unless_below(gen.let(f"add i64 {result}, {2**15}"), 2**16)
    return form.integer(result)


# Random numbers, which must be those that Python would take from the same generator


def _random_word(form: _Form, generator: object) -> str:
    gen = form.gen
    word = gen.let(f"call i64 @random_word(ptr {gen.module.object(generator, 'dice')})")
    gen.fail_if(gen.let(f"icmp slt i64 {word}, 0"), form.node.span, None)
    return word


def _fraction(form: _Form, whole: str, bits: int) -> str:
    real = form.gen.let(f"sitofp i64 {whole} to double")
    return form.gen.let(f"fdiv double {real}, {2**bits}.0")


def _random_f32(form: _Form) -> Value:
    gen = form.gen
    word = _random_word(form, gen.group.machine.runtime.random_numbers)
    fraction = _fraction(form, gen.let(f"lshr i64 {word}, 8"), 24)
    return Value(gen.let(f"fptrunc double {fraction} to float"), form.node.type)


def _random_f64(form: _Form) -> Value:
    gen, generator = form.gen, form.gen.group.machine.runtime.random_numbers
    low, high = _random_word(form, generator), _random_word(form, generator)
    high = gen.let(f"shl i64 {gen.let(f'lshr i64 {high}, 11')}, 32")
    return Value(_fraction(form, gen.let(f"or i64 {high}, {low}"), 53), F64)


def _random_integer(form: _Form, low: Value, high: Value) -> Value:
    """Draws numbers of as many bits as the count of choices has, until one is below that count."""
    gen, again, done = form.gen, form.gen.name("draw"), form.gen.name("drawn")
    spread = gen.let(f"sub i64 {gen.wide(high)}, {gen.wide(low)}")
    form.give_up_unless_below(spread, 2**31)
    zeros = gen.let(f"call i64 @llvm.ctlz.i64(i64 {gen.let(f'add i64 {spread}, 1')}, i1 true)")
    gen.start(again)
    word = _random_word(form, gen.group.machine.runtime.random_numbers)
    drawn = gen.let(f"lshr i64 {word}, {gen.let(f'sub i64 {zeros}, 32')}")
    gen.branch(gen.let(f"icmp ugt i64 {drawn}, {spread}"), again, done)
    gen.start(done)
    return form.integer(gen.let(f"add i64 {gen.wide(low)}, {drawn}"))


def _roll(form: _Form, sides: Value) -> Value:
    """The helper is a method of its generator."""
    gen, generator = form.gen, form.helper.__self__
    form.give_up_if(gen.let(f"icmp slt {sides}, 1"))
    high, low = _random_word(form, generator), _random_word(form, generator)
    high = gen.let(f"shl i64 {gen.let(f'lshr i64 {high}, 5')}, 26")
    fraction = _fraction(form, gen.let(f"or i64 {high}, {gen.let(f'lshr i64 {low}, 6')}"), 53)
    scaled = gen.let(f"fmul double {fraction}, {gen.real(sides)}")
    return form.integer(gen.let(f"fptosi double {scaled} to i64"))


# Strings


def _code_at(form: _Form, text: Value, index: str, bound: int) -> Value:
    form.give_up_unless_below(index, form.gen.size_of(text.code))
    code = form.gen.let(f"call i64 @code_at({text}, i64 {index})")
    form.give_up_unless_below(code, bound)
    return form.integer(code)


def _only_code(form: _Form, text: Value) -> Value:
    form.give_up_if(form.gen.let(f"icmp ne i64 {form.gen.size_of(text.code)}, 1"))
    return _code_at(form, text, "0", 2**31)


def _character(form: _Form, code: Value) -> Value:
    wide = form.gen.wide(code)
    form.give_up_unless_below(wide, 128)
    return Value(form.gen.let(f"call ptr @ascii_character(i64 {wide})"), STRING)


def _slice(form: _Form, text: Value, start: str, end: str) -> Value:
    """An end beyond the string stands for the string's end."""
    gen = form.gen
    size = gen.let(f"sub i64 {end}, {start}")
    with gen.choice(STRING) as choice:
        is_inside = gen.let(f"icmp slt i64 {start}, {gen.size_of(text.code)}")
        is_one = gen.let(f"and i1 {is_inside}, {gen.let(f'icmp eq i64 {size}, 1')}")
        with gen.when(gen.let(f"and i1 {is_one}, {gen.let(f'call i1 @is_ascii({text})')}")):
            code = gen.let(f"call i64 @code_at({text}, i64 {start})")
            choice.give(Value(gen.let(f"call ptr @ascii_character(i64 {code})"), STRING))
        part = form.new_string(f"@PyUnicode_Substring({text}, i64 {start}, i64 {end})")
        gen.charge(gen.size_of(part.code))
        choice.give(part)
    return choice.value()


def _substring(form: _Form, text: Value, start: Value, end: Value) -> Value:
    gen = form.gen
    first, last = gen.wide(start), gen.wide(end)
    form.give_up_if(gen.let(f"icmp ugt i64 {last}, {gen.size_of(text.code)}"))
    form.give_up_if(gen.let(f"icmp ugt i64 {first}, {last}"))
    return _slice(form, text, first, last)


def _middle(form: _Form, text: Value, start: Value, length: Value) -> Value:
    gen = form.gen
    first, size = gen.let(f"sub i64 {gen.wide(start)}, 1"), gen.wide(length)
    form.give_up_unless_below(gen.let(f"or i64 {first}, {size}"), 2**62)
    return _slice(form, text, first, gen.let(f"add i64 {first}, {size}"))


def _right(form: _Form, text: Value, length: Value) -> Value:
    gen, end = form.gen, form.gen.size_of(text.code)
    form.give_up_if(gen.let(f"icmp ugt i64 {gen.wide(length)}, {end}"))
    return _slice(form, text, gen.let(f"sub i64 {end}, {gen.wide(length)}"), end)


def _order(form: _Form, a: Value, b: Value) -> Value:
    return form.integer(form.gen.wide(Value(strings.order(form.gen, a, b), I32)))


def _hash(form: _Form, key: Value) -> Value:
    """Python keeps a string's hash, so only the first call for a string takes any time."""
    whole = form.gen.let(f"call i64 @PyObject_Hash({key})")
    return form.integer(form.gen.let(f"and i64 {whole}, {2**31 - 1}"))


# Checks


def _check_size(form: _Form, _count: object, lengths: list[Value] | None = None) -> Value | None:
    gen, count = form.gen, form.node.arguments[0]
    if not isinstance(count, ir.Constant) or int(count.value) > CEILINGS["size"]:
        return None
    total = str(count.value)
    form.give_up_if(gen.let(f"icmp sgt i64 {total}, {gen.size_limit()}"))
    for length in lengths or ():
        form.give_up_if(gen.let(f"icmp slt {length}, 1"))
        total = gen.let(f"mul i64 {total}, {gen.wide(length)}")
        form.give_up_if(gen.let(f"icmp sgt i64 {total}, {gen.size_limit()}"))
    return NO_VALUE


def _check_enum(form: _Form, number: Value, _name: Value, values: list[Value]) -> Value:
    usual = form.gen.name("usual")
    cases = " ".join([f"{value}, label {usual}" for value in dict.fromkeys(values)])
    form.gen.end(f"switch {number}, label {form.in_python} [{cases}]")
    form.gen.start(usual)
    return number


def _check_length(form: _Form, length: Value, needed: Value) -> Value:
    differs = numbers.compared(form.gen, length, "!=", needed)
    form.gen.fail_if(differs, form.node.span, form.helper, length, needed)
    return NO_VALUE


_FORMS: dict[str, Callable[..., Value | None]] = {
    **{
        prefix + name: partial(_real_function, name)
        for name in ("sin", "cos", "tan", "exp", "log", "pow")
        for prefix in ("", "ieee_")
    },
    **{f"library_{n}": partial(_real_function, n) for n in ("asin", "acos", "atan", "atan2")},
    "sqrt": _square_root,
    "ieee_sqrt": _square_root,
    "library_round": partial(_rounded, "round"),
    "library_ceil": partial(_rounded, "ceil"),
    "library_remainder": _remainder,
    "library_wrapadd": partial(_wrapping, "add"),
    "library_wrapmul": partial(_wrapping, "mul"),
    "power_i16": _power,
    "random_f32": _random_f32,
    "random_ieee64": _random_f64,
    "library_randint": _random_integer,
    "basic_rnd": _roll,
    "character_at": lambda form, text, index, _: _code_at(form, text, form.gen.wide(index), 256),
    "basic_asc": lambda form, text: _code_at(form, text, "0", 2**15),
    "library_ord": _only_code,
    "library_chr": _character,
    "basic_chr": _character,
    "format_char": _character,
    "substring": _substring,
    "basic_mid": _middle,
    "basic_left": lambda form, text, length: _middle(form, text, Value("1", I64), length),
    "basic_right": _right,
    "library_hashOf": _hash,
    "library_compare": _order,
    "format_int": lambda form, n: form.new_string(f"@digits_of(i64 {form.gen.wide(n)})"),
    "no_elements": lambda form: arrays.repeated(
        form.gen, form.node.span, form.node.type, None, "0"
    ),
    "check_size": _check_size,
    "check_total_elements": _check_size,
    "check_enum": _check_enum,
    "check_length": _check_length,
}
"""By the intrinsic's name. One that gives None has written nothing."""

RULES: dict[type[ir.Node], Rule] = {ir.CallIntrinsic: call_intrinsic}
