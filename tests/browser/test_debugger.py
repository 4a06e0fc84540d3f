"""JupyterLab's visual debugger, used with the mouse."""

import pytest
from playwright.sync_api import TimeoutError, expect

from tests.browser.lab import eventually

RETRY_AFTER = 4000
# The second line changes `n` from 6 to 7, and the third prints 42.
PROGRAMS = {
    "boa": "int n = 6;\nn = n + 1;\nprint(n * 6);",
    "boa-directive": "@var @int n 6\n@set n ($n + 1)\n@print ($n * 6)",
    "boboscript": "Int n = 6;\nn++;\nprint(n * 6);",
    "bbb": "10 let n = 6\n20 let n = n + 1\n30 print n * 6",
}


class Panel:
    def __init__(self, lab):
        self._lab = lab
        self.node = lab.page.locator(".jp-DebuggerSidebar")
        self.variables = self.node.locator(".jp-DebuggerVariables-body:visible")
        self.frames = self.node.locator(".jp-DebuggerCallstack-body li")
        self.paused_line = lab.current.locator(".jp-DebuggerEditor-highlight")
        self.breakpoints = self.node.locator(".jp-DebuggerBreakpoint")
        lab.command("debugger:show-panel")

    def break_at(self, cell, line):
        eventually(lambda: self._try_to_break_at(cell, line), True)

    def _try_to_break_at(self, cell, line):
        """JupyterLab may lose a click while it is still getting to know a new kernel."""
        gutter = cell.node.locator(".cm-gutter.cm-breakpoint-gutter")
        try:
            self._lab.current.locator(".jp-DebuggerBugButton").click()
            top = gutter.bounding_box(timeout=RETRY_AFTER)["y"]
            place = cell.content.locator(".cm-line").nth(line - 1).bounding_box()
            gutter.click(position={"x": 8, "y": place["y"] - top + 8}, timeout=RETRY_AFTER)
            self.breakpoints.wait_for(timeout=RETRY_AFTER)
        except TimeoutError:
            return False
        return True

    def press(self, command):
        self.node.locator(f"[data-command='debugger:{command}']").first.click()


@pytest.fixture
def lab(lab):
    """The debugger's sidebar would stay open, and narrow the next test's page."""
    yield lab
    lab.page.evaluate("jupyterapp.shell.collapseRight()")


@pytest.mark.parametrize("kernel", PROGRAMS)
def test_breakpoint_value_step_and_continue(lab, kernel):
    [cell] = lab.open_notebook(kernel, PROGRAMS[kernel])
    lines, panel = PROGRAMS[kernel].split("\n"), Panel(lab)
    panel.break_at(cell, 2)
    cell.run()
    expect(panel.paused_line).to_have_text(lines[1])
    expect(panel.variables).to_contain_text("6")
    panel.press("next")
    expect(panel.paused_line).to_have_text(lines[2])
    expect(panel.variables).to_contain_text("7")
    expect(cell.output).not_to_contain_text("42")
    panel.press("continue")
    expect(cell.output).to_contain_text("42")


def test_stopping_in_a_function_from_an_earlier_cell(lab):
    define, call = lab.open_notebook(
        "boa", "function twice(int k) = {\n    return(2 * k);\n};\n0", "twice(21)"
    )
    define.run()
    expect(define.output).to_contain_text("0")
    panel = Panel(lab)
    panel.break_at(define, 2)
    call.run()
    expect(panel.frames).to_contain_text(["twice", "top level"])
    expect(panel.frames.first).to_contain_text("Cell [1]")
    expect(panel.variables).to_contain_text("21")
    panel.press("continue")
    expect(call.output).to_contain_text("42")
