"""Each cell is coloured as the dialect that would run it."""

import pytest
from nbformat.v4 import new_markdown_cell, new_raw_cell
from playwright.sync_api import expect

from boa_kernel import Session
from boa_kernel.dialects.registry import DIALECTS
from tests.browser.lab import eventually
from tests.support.magic_comments import CELLS

# No two dialects find the same keywords here.
PROBE = "@def gosub struct then"
DIALECT_OF_KEYWORDS = {
    ("then",): "boa",
    ("@def",): "directive",
    ("struct",): "boboscript",
    ("gosub", "then"): "bbb",
}


def dialect_shown(editor):
    keywords = [t.removeprefix("keyword:") for t in editor.tokens() if t.startswith("keyword:")]
    return DIALECT_OF_KEYWORDS.get(tuple(keywords))


def expect_dialects(lab, *dialects):
    eventually(lambda: tuple(dialect_shown(lab.cell(n)) for n in range(len(dialects))), dialects)


def probes(*magics):
    return [f"{each}\n{PROBE}" if each else PROBE for each in magics]


def test_every_dialect_and_its_magics_are_known(lab):
    magics = {
        magic: name
        for name, dialect in DIALECTS.items()
        for magic in (f"%%{name}", *(f"{own} m" for own in dialect.magics), f"%dialect {name}")
    }
    lab.open_notebook("bbb", *probes(*magics), start=False)
    expect_dialects(lab, *magics.values())


def test_magics_last_as_long_as_they_do_in_the_kernel(lab):
    magics = [
        "%%bbb",
        "\n  %limit depth 50\n\n%dialect  directive ",
        "%dialect",
        "%dialect cobol",
        "%dialect bbb boa",
        "%dialect bbb\n%%boa",
        "%%boa\n%dialect directive",
        "1\n%dialect boa",
        "%reset",
    ]
    session, lasting = Session("boboscript"), []
    for magic in magics:
        session.run(magic)
        lasting.append(session.dialect)
    assert lasting == ["boboscript", *["directive"] * 4, "bbb", *["directive"] * 2, "boboscript"]

    cells = [cell for magic in magics for cell in (magic, PROBE)]
    lab.open_notebook("boboscript", *cells, start=False)
    eventually(lambda: [dialect_shown(cell) for cell in map(lab.cell, range(1, 18, 2))], lasting)


def test_stacked_magics_look_like_magics_only_at_the_top(lab):
    [cell] = lab.open_notebook("bbb", "%%time\n%%boa\n\n%%trace 5\n7\n% 2", start=False)
    cell.expect_tokens(
        "meta:%%time", "meta:%%boa", "meta:%%trace 5", "number:7", "operator:%", "number:2"
    )


@pytest.mark.parametrize("dialect", DIALECTS)
def test_magics_are_found_among_comments(lab, dialect):
    samples = {cell: magics for in_force, cell, magics in CELLS if in_force == dialect}
    editors = lab.open_notebook(DIALECTS[dialect].kernel_name, *samples, start=False)

    def magics_shown(editor):
        return [t.removeprefix("meta:") for t in editor.tokens() if t.startswith("meta:")]

    eventually(lambda: dict(zip(samples, map(magics_shown, editors), strict=True)), samples)


def test_a_switch_below_a_comment_counts_unless_it_is_commented_out(lab):
    magics = ["#\n%dialect directive\n#", "// it's\n%dialect bbb", "", "%%writefile f\n%reset", ""]
    editors = lab.open_notebook("boa", *probes(*magics), start=False)
    expect_dialects(lab, "boa", "bbb", "bbb", "bbb", "bbb")
    assert editors[1].tokens()[:2] == ["comment:// it's", "meta:%dialect bbb"]


def test_only_code_cells_switch(lab):
    prose = [new_markdown_cell("%dialect bbb"), new_raw_cell("%dialect bbb")]
    *_, code = lab.open_notebook("boa", *prose, PROBE, start=False)
    eventually(lambda: dialect_shown(code), "boa")


def test_colours_follow_cells_as_they_are_edited_moved_added_and_deleted(lab):
    lab.open_notebook("boa", *probes("", "", ""), start=False)
    expect_dialects(lab, "boa", "boa", "boa")
    lab.cell(1).replace(f"%dialect bbb\n{PROBE}")
    expect_dialects(lab, "boa", "bbb", "bbb")
    lab.command("notebook:move-cell-up")
    expect_dialects(lab, "bbb", "bbb", "bbb")
    lab.command("notebook:insert-cell-below")
    lab.cell(1).replace(PROBE)
    expect_dialects(lab, "bbb", "bbb", "bbb", "bbb")
    lab.cell(0).content.click()
    lab.command("notebook:delete-cell")
    expect_dialects(lab, "boa", "boa", "boa")
    lab.cell(0).replace(f"%dialect directive\n{PROBE}")
    expect_dialects(lab, "directive", "directive", "directive")
    lab.command("notebook:change-cell-to-raw")
    expect_dialects(lab, None, "boa", "boa")


def test_a_switch_runs_and_means_nothing_to_another_kernel(lab):
    switch, below = lab.open_notebook("boa", "%dialect bbb", "print 85 mod 43 ' if")
    switch.run()
    below.run()
    expect(below.output).to_contain_text("42")
    assert below.tokens()[-1] == "comment:' if"

    lab.change_kernel("python3")
    switch.replace("%dialect directive")
    below.replace("lambda: gosub")
    below.expect_tokens("keyword:lambda")


def test_a_console_follows_its_kernel(lab):
    lab.launch("Boboscript", section="Console")
    prompt = lab.console_prompt()

    def expect_dialect(code, dialect):
        prompt.replace(code)
        eventually(lambda: dialect_shown(prompt), dialect)

    expect_dialect(PROBE, "boboscript")
    expect_dialect(f"%%directive\n{PROBE}", "directive")
    prompt.replace("%dialect bbb\nprint 6 * 7")
    prompt.press("Shift+Enter")
    expect(lab.current.locator(".jp-OutputArea-output")).to_have_text("42")
    expect_dialect(PROBE, "bbb")
    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect_dialect(PROBE, "boboscript")
