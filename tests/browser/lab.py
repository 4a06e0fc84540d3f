"""Drives JupyterLab's page. Every method waits for its effect."""

import time

import nbformat
from playwright.sync_api import expect

from tests.support.kernels import PATIENCE

# Several styles share a colour, so each is given its own for as long as it takes to look.
_READ_TOKENS = """editor => {
    const styles = ['atom', 'builtin', 'comment', 'def', 'keyword', 'meta', 'number',
                    'operator', 'property', 'string', 'string-2', 'variable-2'];
    const variable = style => `--jp-mirror-editor-${style}-color`;
    styles.forEach((style, n) => editor.style.setProperty(variable(style), `rgb(1, 2, ${n})`));
    const tokens = [];
    for (const line of editor.querySelectorAll('.cm-line')) {
        const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        let previous;
        while (texts.nextNode()) {
            const { data, parentElement } = texts.currentNode;
            const colour = /^rgb\\(1, 2, (\\d+)\\)$/.exec(getComputedStyle(parentElement).color);
            const style = colour && styles[colour[1]];
            if (style) tokens.push((style === previous ? tokens.pop() : `${style}:`) + data);
            previous = style;
        }
    }
    styles.forEach(style => editor.style.removeProperty(variable(style)));
    return tokens;
}"""
_CURRENT = "jupyterapp.shell.currentWidget"


def eventually(read, expected):
    """For what Playwright's `expect` cannot watch."""
    deadline = time.monotonic() + PATIENCE
    while (found := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.02)
    assert found == expected, f"{found!r} never became {expected!r}"


class Editor:
    """A cell, a console's prompt or a file. `node` locates all of it, outputs included."""

    def __init__(self, node):
        self.node = node
        self.content = node.locator(".cm-content")
        self.output = node.locator(".jp-OutputArea")
        self._keyboard = node.page.keyboard

    def text(self):
        return "\n".join(self.content.locator(".cm-line").all_text_contents())

    def tokens(self):
        """The runs of one colour, such as `keyword:if`, named after the theme's colours."""
        return self.content.evaluate(_READ_TOKENS)

    def expect_tokens(self, *tokens):
        eventually(self.tokens, list(tokens))

    def press(self, *keys):
        self.content.focus()
        for key in keys:
            self._keyboard.press(key)

    def replace(self, text):
        """Puts the text in at once, as pasting does."""
        self.content.click()
        self.press("ControlOrMeta+a", "Delete")
        self._keyboard.insert_text(text)
        eventually(self.text, text)

    def type(self, text):
        """Presses each key, so that the editor indents."""
        self.content.focus()
        self._keyboard.type(text)

    def run(self):
        """Starts the cell. Wait for the result with `expect(cell.output)`."""
        self.content.click()
        self.press("ControlOrMeta+Enter")


class Lab:
    def __init__(self, page, server):
        self.page = page
        self.server = server
        self.current = page.locator(".jp-MainAreaWidget:visible")

    def load(self):
        self.page.goto(f"{self.server.url}lab?reset&token={self.server.token}")
        expect(self.page.locator(".jp-Launcher")).to_be_visible()
        self.page.evaluate("jupyterapp.restored.then(() => {})")
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def close_everything(self):
        self.page.evaluate("""async () => {
            for (const widget of [...jupyterapp.shell.widgets('main')]) widget.dispose();
            await jupyterapp.serviceManager.sessions.shutdownAll();
        }""")

    def command(self, name, **arguments):
        """Runs one of JupyterLab's commands, as its menus do."""
        self.page.evaluate(
            "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }",
            [name, arguments],
        )

    def launch(self, title, section="Notebook"):
        """Clicks a tile of the launcher, and waits for its kernel."""
        if not self.page.locator(".jp-Launcher:visible").count():
            self.command("launcher:create")
        tiles = self.page.locator(f".jp-LauncherCard[data-category='{section}']:visible")
        tiles.filter(has=self.page.get_by_text(title, exact=True)).click()
        self.wait_for_kernel()

    def open_notebook(self, kernel, *cells, start=True):
        """Cells are code, or nbformat's nodes. Without `start`, no kernel runs."""
        notebook = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(c) if isinstance(c, str) else c for c in cells],
            metadata={"kernelspec": {"name": kernel, "display_name": kernel}},
        )
        preference = {} if start else {"shouldStart": False, "canStart": False}
        self._open("lesson.ipynb", nbformat.writes(notebook), kernelPreference=preference)
        expect(self.current.locator(".jp-Cell")).to_have_count(len(cells))
        if start:
            self.wait_for_kernel()
        return [self.cell(index) for index in range(len(cells))]

    def open_file(self, name, text):
        self._open(name, text)
        editor = Editor(self.current.locator(".jp-FileEditor"))
        eventually(editor.text, text)
        return editor

    def cell(self, index):
        """Whichever cell is at this place when it is used."""
        return Editor(self.current.locator(".jp-Cell").nth(index))

    def console_prompt(self):
        return Editor(self.current.locator(".jp-CodeConsole-promptCell"))

    def wait_for_kernel(self, status="idle"):
        self.page.wait_for_function(
            f"""status => {{
                const kernel = {_CURRENT}?.sessionContext?.session?.kernel;
                return kernel?.connectionStatus === 'connected' && kernel.status === status;
            }}""",
            arg=status,
        )
        self.page.evaluate(f"{_CURRENT}.sessionContext.session.kernel.info")

    def change_kernel(self, name):
        self.page.evaluate(
            f"async name => {{ await {_CURRENT}.sessionContext.changeKernel({{ name }}); }}", name
        )
        self.wait_for_kernel()

    def _open(self, name, text, **options):
        # A folder of its own keeps a file from being mistaken for an earlier test's.
        folder = self.server.root / f"folder{len(list(self.server.root.iterdir()))}"
        folder.mkdir()
        (folder / name).write_text(text, encoding="utf-8")
        self.command("docmanager:open", path=f"{folder.name}/{name}", **options)
        self.page.evaluate(f"{_CURRENT}.context.ready")
