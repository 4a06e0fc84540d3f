"""Where breakpoints go, and their conditions."""

import pytest

# For each line, the line that a breakpoint there must stop on. Every statement runs.
PLACES = {
    "boa": [
        (4, "%%boa"),
        (4, "function f(int n) = {"),
        (4, "  # why #"),
        (4, "  if (n) then {"),
        (5, "    n = n +"),
        (5, "      1;"),
        (8, "  } else {"),
        (8, "    n = 2;"),
        (10, "  }"),
        (10, "  return(n);"),
        (13, "};"),
        (13, ""),
        (13, "f(0); f(1);"),
        (None, "# the end #"),
    ],
    "boboscript": [
        (6, "%%boboscript"),
        (6, "enum Colour { RED };"),
        (6, "class Box {"),
        (6, "  function f(Int n) -> Int {"),
        (6, "    // why"),
        (6, "    for (Int i = 0; i < 1; i++) {"),
        (7, "      n++;"),
        (10, "    };"),
        (10, "    do {"),
        (10, "      n++;"),
        (11, "    } while (n < 0);"),
        (12, "    return n;"),
        (15, "  };"),
        (15, "};"),
        (15, "new Box().f(1);"),
        (None, ""),
    ],
    "directive": [
        (2, "%%directive"),
        (2, "@def f [@int] {"),
        (4, "  # why"),
        (4, "  @print ($0 +"),
        (4, "    1)"),
        (8, "}"),
        (8, ""),
        (8, "@f 1"),
        (None, "# the end"),
    ],
    "bbb": [
        (3, "%%bbb"),
        (3, "10 ' why"),
        (3, "20 for i = 1 to 1"),
        (6, ""),
        (6, "30 ' again"),
        (6, "40 next i"),
        (None, "50 ' the end"),
    ],
}
# Line 3 runs with `i` at 0, 1, 2 and 3. Then come `i`, and a condition that holds when it is 2.
LOOPS = {
    "boa": ("int i; while (i < 4) do {\ni = i + 1; }", "i", "i == 2"),
    "boboscript": ("for (Int i = 0; i < 4; i++) {\nprint(i); };", "i", "i == 2"),
    "directive": ("@var @int i 0 @while {($i < 4)} {\n@set i ($i + 1) }", "$i", "($i == 2)"),
    "bbb": ("10 for i = 0 to 3\n20 next i", "i", "i = 2"),
}


@pytest.mark.parametrize("dialect", PLACES)
def test_breakpoint_moves_to_a_statement_and_stops_there(debugging, dialect):
    expected = [line for line, _ in PLACES[dialect]]
    code = "\n".join(text for _, text in PLACES[dialect])
    debugging.break_at(code, *range(1, len(expected) + 1))
    assert debugging.placed == expected
    debugging.start(code)
    unvisited, command = set(expected) - {None}, None
    while unvisited:
        unvisited.discard(debugging.stopped(command)[1][0][1])
        command = "continue"
    assert debugging.finish("disconnect").reply["status"] == "ok"


def test_cell_need_only_parse(debugging):
    debugging.break_at("\nnot_declared_yet(1);", 1)
    assert debugging.placed == [2]
    debugging.break_at("\n(((", 1)
    assert debugging.placed == [None]


def test_breakpoint_in_a_file(debugging, tmp_path):
    (path := tmp_path / "a.bas").write_text("10 ' why\n20 print 1\n")
    debugging.ask("setBreakpoints", source={"path": str(path)}, breakpoints=[{"line": 1}])
    debugging.start(f"%run {path}")
    assert debugging.stopped() == ("breakpoint", [("top level", 2)])
    assert debugging.finish().text == "1\n"


@pytest.mark.parametrize("dialect", LOOPS)
def test_condition_chooses_the_pass(debugging, dialect):
    loop, variable, condition = LOOPS[dialect]
    debugging.break_at(code := f"%%{dialect}\n{loop}", 3, condition=condition)
    [listed] = debugging.ask("debugInfo")["breakpoints"]
    assert listed["breakpoints"] == [{"line": 3, "condition": condition}]
    debugging.start(code)
    debugging.stopped()
    assert debugging.evaluate(variable) == "2"
    assert debugging.finish().reply["status"] == "ok"


@pytest.mark.parametrize(
    ("condition", "kind"),
    [("nope", "NameError"), ("1 % n", "ZeroDivisionError"), ('"a"', "TypeError")],
)
def test_wrong_condition_pauses_and_says_why(debugging, condition, kind):
    debugging.ask("setExceptionBreakpoints", filters=["error"])
    debugging.break_at(code := "int n;\nn + 5", 2, condition=condition)
    debugging.start(code)
    assert (
        kind in debugging.kernel.wait_for(debugging.request, "display_data")["data"]["text/plain"]
    )
    assert debugging.stopped() == ("breakpoint", [("top level", 2)])
    assert debugging.finish().value == "5"


def test_endless_condition_can_be_interrupted(debugging):
    kernel = debugging.kernel
    kernel.run("function spin() = { print(1); while (1) do {} return(0); };")
    debugging.break_at("2", 1, condition="spin()")
    debugging.start("2")
    kernel.wait_for(debugging.request, "stream")
    kernel.manager.interrupt_kernel()
    assert kernel.finish(debugging.request).ename == "KeyboardInterrupt"
