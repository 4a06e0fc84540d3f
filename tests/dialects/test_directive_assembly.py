"""`@asm` and `@asm.reg`, against values that are worked out without the processor."""

import os
import platform
import random
import re
import subprocess
import sys
from contextlib import suppress
from itertools import product

import pytest

from boa_kernel import Session
from boa_kernel.backend.x86 import machine_code
from boa_kernel.backend.x86.forms import Outside, form_of
from boa_kernel.backend.x86.instructions import INSTRUCTIONS
from boa_kernel.backend.x86.processor import Processor
from boa_kernel.backend.x86.registers import REGISTERS
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.interrupts import Interrupts
from scripts.generate import ROOT
from tests.dialects import x86_reference as reference
from tests.dialects.x86_reference import signed
from tests.support.cells import play
from tests.support.processor import needs_assembly

WHOLE = [name for name, each in REGISTERS.items() if each.bits == 64]
PARTS = {8: ("ch", "bl"), 16: ("cx", "r9w"), 32: ("ecx", "ebp"), 64: ("rcx", "r8")}
NO_BYTES = ("imul", "bt", "bts", "btr", "btc", "bsf", "bsr", "popcnt", "lzcnt", "tzcnt")
SMALLEST = {"bswap": 32, **dict.fromkeys(NO_BYTES, 16)}
DIVISION = {8: ("ah", "al", "bl"), 16: ("dx", "ax", "bx"), 32: ("edx", "eax", "ebx")}
DIVISION[64] = ("rdx", "rax", "rbx")


@pytest.fixture
def processor():
    """Every register holds something of its own, so that a stray write shows."""
    made, dice = Processor(Interrupts()), random.Random(1)
    for name in WHOLE:
        made.run("mov", [name, signed(dice.getrandbits(64), 64)])
    return made


@pytest.fixture(scope="module")
def shared_session():
    return Session("directive")


@pytest.fixture
def session(shared_session):
    """Cleared by hand, since `%reset` would load the language's library again."""
    assert shared_session.run(" ".join(f"@asm mov [{name} 0]" for name in WHOLE)).ok
    return shared_session


def edges(bits):
    return [0, 1, 0x5A, 2 ** (bits - 1) - 1, 2 ** (bits - 1), 2**bits - 1]


def everything(processor):
    return {name: processor.read(name) for name in WHOLE}


def cases(mnemonic, bits, carry):
    """Each has its rule, the operands, and their values. A source is a register or an int."""
    first, second = PARTS[bits]
    for a in edges(bits):
        if rule := reference.UNARY.get(mnemonic):
            yield rule, [first], [a]
        elif rule := reference.SHIFTS.get(mnemonic):
            yield from ((rule, [first, count], [a, count]) for count in (1, 3, bits - 1))
        else:
            for b in edges(bits):
                yield reference.BINARY[mnemonic], [first, second if carry else b], [a, b]


@needs_assembly
@pytest.mark.parametrize("mnemonic", [*reference.UNARY, *reference.BINARY, *reference.SHIFTS])
def test_results_and_flags_at_each_size(processor, mnemonic):
    sizes = [bits for bits in PARTS if bits >= SMALLEST.get(mnemonic, 8)]
    for bits, carry in product(sizes, (0, 1)):
        before, used = everything(processor), set()
        for rule, operands, values in cases(mnemonic, bits, carry):
            for name, value in zip(operands, values, strict=True):
                if name in REGISTERS:
                    processor.run("mov", [name, value])
                    used.add(REGISTERS[name].number)
            processor.run("stc" if carry else "clc", [])
            processor.run(mnemonic, operands)
            value, flags = rule(bits, carry, *values)
            case = (operands, carry, values)
            assert {name: processor.read(name) for name in flags} == flags, case
            assert value is None or processor.read(operands[0]) % 2**bits == value % 2**bits, case
        changed = [name for name in WHOLE if processor.read(name) != before[name]]
        assert {REGISTERS[name].number for name in changed} <= used


@needs_assembly
def test_every_condition(processor):
    numbers = [signed(each, 64) for each in edges(64)]
    for a, b in product(numbers, numbers):
        processor.run("cmp", [a, b])
        for code, holds in reference.conditions(a, b).items():
            assert processor.run(f"set{code}", [None]).result == holds, (code, a, b)
            assert processor.run(f"cmov{code}", [None, 7]).result == 7 * holds, (code, a, b)


@needs_assembly
@pytest.mark.parametrize("bits", DIVISION)
@pytest.mark.parametrize("is_signed", [False, True])
def test_wide_products_and_quotients(processor, bits, is_signed):
    high, low, source = DIVISION[bits]
    read = signed if is_signed else lambda value, size: value % 2**size

    def run(mnemonic, *values):
        for name, value in zip((high, low, source), values, strict=True):
            processor.run("mov", [name, value])
        processor.run("i" * is_signed + mnemonic, [source])
        return [processor.read(name) % 2**bits for name in (high, low)]

    for h, a, b in product(edges(bits), repeat=3):
        exact = read(a, bits) * read(b, bits) % 4**bits
        assert run("mul", h, a, b) == list(divmod(exact, 2**bits))
        dividend, divisor = read(h * 2**bits + a, 2 * bits), read(b, bits)
        quotient = divisor and abs(dividend) // abs(divisor) * (-1) ** (dividend * divisor < 0)
        if divisor and quotient == read(quotient, bits):
            remainder = dividend - quotient * divisor
            assert run("div", h, a, b) == [remainder % 2**bits, quotient % 2**bits]
        else:
            with pytest.raises(Fault) as refusal:
                run("div", h, a, b)
            assert refusal.value.kind == ("OverflowError" if divisor else "ZeroDivisionError")
            assert [processor.read(name) % 2**bits for name in (high, low)] == [h, a]


@needs_assembly
@pytest.mark.parametrize(
    ("code", "read", "expected"),
    [
        ("mov rax 6; imul rax rax", "rax", [36]),
        ("MOV RAX -1; mov eax 1", "RAX", [1]),
        ("mov rax -1; mov ax 0", "rax", [-0x10000]),
        ("mov rax 0x1234; xchg al ah", "rax al ah", [0x3412, 0x12, 0x34]),
        ("mov r15 -1", "r15 r15d r15w r15b", [-1, 2**32 - 1, 2**16 - 1, 255]),
        ("mov bh 1; add bh 2; mov dl 9; mov ah dl", "rbx rdx rax", [0x300, 9, 0x900]),
        (
            "mov al -2; movzx rbx al; movsx rcx al; movsx edx al",
            "rbx rcx rdx",
            [254, -2, 2**32 - 2],
        ),
        ("mov eax -2; movsxd rbx eax", "rbx", [-2]),
        (
            "mov al -2; cbw; mov rbx rax; cwde; mov rcx rax; cdqe",
            "rbx ecx rax",
            [65534, 2**32 - 2, -2],
        ),
        (
            "mov rax -2; cwd; mov rbx rdx; cdq; mov rcx rdx; cqo",
            "rbx rcx rdx",
            [65535, 2**32 - 1, -1],
        ),
        ("mov rax -7; cqo; idiv 2", "rax rdx", [-3, -1]),
        ("mov rax -1; add rax 1; nop; mov rbx 5; adc rdx 0", "rax rdx", [0, 1]),
        ("stc; cmc", "cf", [0]),
        ("cmp rax rax", "rflags", [0x44]),
        ("mov rax 2; mov rbx 3; xadd rax rbx", "rax rbx", [5, 2]),
        ("mov rbx 4; cmpxchg rbx 9; mov rcx rax; cmpxchg rbx 9", "rcx rbx zf", [4, 9, 1]),
        ("mov rbx 3; imul rax rbx 5; imul rbx 7 rbx; imul rax rax rax", "rax rbx", [225, 21]),
        ("mov rcx 65; mov rax 1; shl rax cl; shl rcx cl", "rax rcx", [2, 130]),
        ("mov rax 1; mov rcx -1; shld rax rcx 4; shrd cx ax 8", "rax cx", [0x1F, 0x1FFF]),
    ],
)
def test_worked_examples(session, code, read, expected):
    for mnemonic, *operands in map(str.split, code.split(";")):
        assert play(session, f"@asm {mnemonic} [{' '.join(operands)}]") == []
    assert session.run(f"[{' '.join(f'@asm.reg {e}' for e in read.split())}]").value == expected


@needs_assembly
@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("@asm add [&x &y] [$x $y]", "[263 7]"),
        ("@asm xchg [&x &y] [$x $y]", "[7 256]"),
        ("@asm xadd [&x &x] $x", "512"),
        ("@asm mov [al -1] @asm mov [&x al] $x", "511"),
        ("@asm mov [&y -1] @asm mov [&y eax] $y", "-4294967296"),
        ("@asm shl [&x &y] $x", "32768"),
        ("[@asm mov [@null $x] @asm sub [@null &y] @asm nop []]", "[256 -7 null]"),
        (
            "@def f [@int] { @var @int v $0 @asm neg [&v] @return $v } @for i 0 99 { @f $i } @f 5",
            "-5",
        ),
    ],
)
def test_variables_and_null(session, code, shown):
    assert play(session, f"@var @int x 256 @var @int y 7 {code}") == [f"=> {shown}"]


@needs_assembly
def test_a_variables_specification_still_holds(session):
    cells = ["@var { ($value > 0) } x 1 @asm dec [&x]", "$x"]
    assert play(session, *cells) == ["!! TypeError", "=> 1"]


@needs_assembly
@pytest.mark.parametrize(
    ("code", "kind", "message"),
    [
        ("@asm push [rax]", "NameError", "`push` is not one of the instructions"),
        ("@asm syscall []", "NameError", "`syscall` is not one of the instructions"),
        ("@asm mov [xmm0 1]", "NameError", "there is no register `xmm0`"),
        ("@asm.reg rip", "NameError", "there is no register `rip`"),
        *((f"@asm xchg [{e} {e}]", "ValueError", "own stack") for e in ("rsp", "ESP", "sp", "spl")),
        ("@asm mov [rflags 256]", "ValueError", "cannot be an operand"),
        ("@asm add [rax]", "TypeError", "`add` cannot have 1 operand"),
        ("@asm add [1 rax]", "TypeError", "is a destination, so it cannot be a number"),
        ("@asm cmp [@null 1]", "TypeError", "is not a destination"),
        ("@asm xchg [@null @null]", "TypeError", "only one operand can be null"),
        ("@asm add [rax ebx]", "TypeError", "`rax` has 64 bits, but `ebx` has 32"),
        ("@asm imul [al bl]", "TypeError", "works on 16, 32 or 64 bits"),
        ("@asm sete [rax]", "TypeError", "works on 8 bits"),
        ("@asm movzx [rax ebx]", "TypeError", "extends 8 or 16 bits"),
        ("@asm movzx [ax bx]", "TypeError", "larger than `bx`"),
        ("@asm movsx [rax 1]", "TypeError", "must be a register"),
        ("@asm mov [ah sil]", "TypeError", "cannot use `ah` and `sil`"),
        ("@asm shl [rax bl]", "TypeError", "`cl`"),
        ("@asm shl [rax -1]", "ValueError", "from 0 to 255"),
        ("@asm mov [al 256]", "OverflowError", "256 does not fit"),
        ("@asm mov [al -129]", "OverflowError", "-129 does not fit"),
        ("@asm mov [rax [rbx]]", "TypeError", "not an array"),
        ('@asm mov [rax "rbx"]', "TypeError", "not a string"),
        ("@asm mov [rax @true]", "TypeError", "not a bool"),
        ("@var @any s 1.5 @asm inc [&s]", "TypeError", "`$s` must hold an int"),
        ("@asm div [0]", "ZeroDivisionError", "zero"),
        ("@asm mov [rdx 1] @asm div [rdx]", "OverflowError", "does not fit in `rax`"),
    ],
)
def test_refusals(session, code, kind, message):
    error = session.run(f"@asm mov [rax 5] {code}").error
    assert (error.kind, error.span.text[:4]) == (kind, "@asm")
    assert message in error.message
    assert session.run("@asm.reg rax").value == 5


@needs_assembly
def test_any_operands_either_run_or_are_refused(processor):
    """What passes our checks must not trap. FUZZ_EXAMPLES asks for more."""
    dice, ran = random.Random(2), 0
    others = [None, 0, 1, -1, 200, -(2**63), (0,), (-1,), (2**40,), "cl", "ah", "bh", "ch", "dh"]
    mnemonics = [each for each in INSTRUCTIONS if not re.match("(set|cmov).{2}", each)]
    while ran < int(os.environ.get("FUZZ_EXAMPLES", 3)) * 20:
        bits, instruction = dice.choice(list(PARTS)), INSTRUCTIONS[dice.choice(mnemonics)]
        pools = [others, [name for name, each in REGISTERS.items() if each.bits == bits]]
        operands = [dice.choice(dice.choice(pools)) for _ in dice.choice(instruction.forms)]
        before = everything(processor)
        try:
            processor.run(instruction.name, operands)
            ran += 1
        except Fault:
            assert everything(processor) == before


@needs_assembly
def test_every_form_that_is_accepted_assembles():
    """LLVM ends the process if one does not, so this runs in another."""
    names = ["cl", "sil", "r8b", "ah", "ch", "bh", "cx", "r8w", "ecx", "r8d", "rcx", "r8"]
    shapes, lines = [*Outside, *map(REGISTERS.get, names)], set()
    for instruction in INSTRUCTIONS.values():
        for roles in () if re.match("(set|cmov).{2}", instruction.name) else instruction.forms:
            for operands in product(shapes, repeat=len(roles)):
                with suppress(Fault):
                    lines.update(form_of(instruction, operands).assembly)
    assert "shl bh, cl" in lines
    code = f"from {machine_code.__name__} import compiled; compiled(tuple(open(0)), '')"
    subprocess.run([sys.executable, "-c", code], input="\n".join(lines), text=True, check=True)


@needs_assembly
def test_a_loop_compiles_each_instruction_once(session):
    before = machine_code.compiled.cache_info().misses
    loop = "@for i 0 500 { @asm add [rsi $i] @asm rol [rdi ($i % 64)] } @asm.reg rsi"
    assert session.run(loop).value == 499 * 500 // 2
    assert machine_code.compiled.cache_info().misses - before <= 2


@needs_assembly
def test_the_deepest_call_can_compile():
    session = Session("directive")
    code = "@def f [@int] { @return ($0 > 1 ? @f ($0 - 1) : @asm btc [@null r13w]) } @f 300"
    assert play(session, f"%limit depth 300\n{code}") == ["=> 1"]


@needs_assembly
def test_registers_belong_to_the_session_until_a_reset(session):
    read = "[@asm.reg rbp @asm.reg cf]"
    assert play(session, "@asm sub [rbp 3]", read) == ["=> [-3 1]"]
    assert play(Session("directive"), read) == ["=> [0 0]"]
    assert play(session, "%reset", read) == ["=> [0 0]"]


@needs_assembly
def test_an_instruction_that_the_processor_lacks(session, monkeypatch):
    monkeypatch.setattr("boa_kernel.backend.llvm.jit.has_feature", lambda _: False)
    machine_code.compiled.cache_clear()
    assert "does not have `popcnt`" in session.run("@asm popcnt [rax rax]").error.message


@pytest.mark.parametrize("code", ["@asm nop []", "@asm.reg rax"])
@pytest.mark.parametrize(("machine", "needed"), [("arm64", "x86-64"), ("x86_64", "llvmlite")])
def test_elsewhere_it_says_what_is_needed(monkeypatch, code, machine, needed):
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setitem(sys.modules, "boa_kernel.backend.llvm.jit", None)
    error = Session("directive").run(code).error
    assert (error.kind, needed in error.message) == ("RuntimeError", True)


def test_completion_and_help(shared_session):
    session = shared_session

    def offered(code):
        return [each.name for each in session.complete(code)[1]]

    assert offered("@asm mov") == ["mov", "movsx", "movsxd", "movzx"]
    assert offered("@asm add [$x rs") == ["rsi"]
    assert (offered("@asm.reg z"), offered("@asm add [z")) == (["zf"], [])
    assert offered("@asm nop [] rs") == []
    assert session.inspect("@asm xchg [ah al]", 7).startswith("xchg [destination destination]")
    assert "Bits 8 to 15 of rax" in session.inspect("@asm xchg [ah al]", 12)


def test_the_manual_lists_the_instructions():
    page = (ROOT / "docs/assembly.md").read_text("utf-8")
    table = re.findall(r"^\|.*\| (.*) \|$", page.split("## ")[2], re.MULTILINE)[1:-1]
    conditional = {head + code for head in ("set", "cmov") for code in reference.conditions(0, 0)}
    assert set(re.findall(r"`(\w+)`", " ".join(table))) | conditional == set(INSTRUCTIONS)
