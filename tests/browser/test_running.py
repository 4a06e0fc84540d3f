"""The kernels, as a student meets them in JupyterLab."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("tile", "code", "tokens"),
    [
        ("Boa", "# a # abs(42)", ["comment:# a #", "builtin:abs", "number:42"]),
        ("Boa (directive)", "\\a\\ @abs 42", ["comment:\\a\\", "builtin:@abs", "number:42"]),
        ("Boboscript", "/*a*/ abs(42)", ["comment:/*a*/", "builtin:abs", "number:42"]),
        ("BBB BASIC", "10 print 42", ["string-2:10", "keyword:print", "number:42"]),
    ],
    ids=["boa", "directive", "boboscript", "bbb"],
)
def test_each_tile_opens_a_notebook_that_colours_and_runs_code(lab, tile, code, tokens):
    lab.launch(tile)
    cell = lab.cell(0)
    cell.replace(code)
    cell.expect_tokens(*tokens)
    cell.run()
    expect(cell.output.locator(".jp-OutputArea-output")).to_have_text("42")


def test_answering_a_prompt(lab):
    [cell] = lab.open_notebook("boa", 'print("Hello, " :: input("Name? "));')
    cell.run()
    expect(cell.output).to_contain_text("Name?")
    answer = cell.output.locator("input")
    answer.fill("world")
    answer.press("Enter")
    expect(cell.output).to_contain_text("Hello, world")


def test_interrupting_a_loop_keeps_the_state(lab):
    loop, after = lab.open_notebook("boa", 'int n = 6; print("go"); while (1) do {}', "n * 7")
    loop.run()
    expect(loop.output).to_contain_text("go")
    lab.current.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(loop.output).to_contain_text("KeyboardInterrupt")
    after.run()
    expect(after.output).to_contain_text("42")
