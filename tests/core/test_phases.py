from boa_kernel import render
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.printer import show
from boa_kernel.ir.types import BOOL, I32
from boa_kernel.text.source import Source

SPAN = Source("test", "").whole()


def test_ir_prints_as_an_outline():
    count = ir.Global("count", I32)
    test = ir.Compare(SPAN, BOOL, "<", ir.Load(SPAN, I32, count), ir.Constant(SPAN, I32, 0))
    assert show([ir.While(SPAN, test, (ir.Return(SPAN, None),))]).splitlines() == [
        "While",
        "  Compare < : bool",
        "    Load @count : i32",
        "    Constant 0 : i32",
        "  body:",
        "    Return",
    ]


def test_control_characters_in_the_source_do_not_reach_the_terminal(boa):
    message = render(boa.run('intofstring("\x1b[2J\x07")').error)
    assert "[2J" in message
    assert "\x1b" not in message
    assert "\x07" not in message
