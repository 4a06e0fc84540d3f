"""JupyterLab's visual debugger, used with the mouse."""

import pytest
from playwright.sync_api import TimeoutError, expect

from tests.browser.lab import Editor, eventually

RETRY_AFTER = 4000
ASK_FOR_INFO = """async () => {
    const notebook = [...jupyterapp.shell.widgets('main')].find(each => each.content?.activeCell);
    const request = {type: 'request', seq: 0, command: 'debugInfo'};
    await notebook.sessionContext.session.kernel.requestDebug(request).done;
}"""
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


def test_breakpoint_on_a_header_and_an_error_in_evaluate(lab):
    code = "function twice(int k) = {\n    # why #\n    return(2 * k);\n};\ntwice(21)"
    [cell] = lab.open_notebook("boa", code)
    panel, problems = Panel(lab), []
    panel.break_at(cell, 1)

    def note_exception(error):
        problems.append(error.stack)

    def note_message(message):
        if message.type == "error":
            problems.append(message.text)

    lab.page.on("pageerror", note_exception)
    lab.page.on("console", note_message)
    try:
        cell.run()
        expect(panel.paused_line).to_contain_text("return(2 * k);")
        lab.command("debugger:evaluate")
        console = lab.page.locator(".jp-CodeConsole")
        prompt = Editor(console.locator(".jp-CodeConsole-promptCell"))
        prompt.replace("k + nope")
        prompt.press("Shift+Enter")
        expect(console).to_contain_text("NameError: `nope` is not declared")
        panel.press("continue")
        expect(lab.page.locator(".jp-Notebook .jp-OutputArea")).to_contain_text("42")
        # The kernel answers in order, so what JupyterLab asked as the cell ended is now answered.
        lab.page.evaluate(ASK_FOR_INFO)
    finally:
        lab.page.remove_listener("pageerror", note_exception)
        lab.page.remove_listener("console", note_message)
    assert problems == []
