"""A long printout scrolls in a box that shows its end, and all of it is kept."""

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from tests.browser.lab import eventually

COUNT = "for n = 1 to {}\nprint n\nnext n"
TALLEST_CELL = 600
"""Pixels."""


def printout(output):
    return output.locator(".jp-RenderedText").first


def shows_its_end(box):
    return box.evaluate("""box => {
        const text = box.querySelector('pre').getBoundingClientRect();
        const frame = box.getBoundingClientRect();
        return text.height > frame.height + 100 && Math.abs(text.bottom - frame.bottom) < 20;
    }""")


def expect_boxed(output):
    eventually(lambda: shows_its_end(printout(output)), True)
    assert output.bounding_box()["height"] < TALLEST_CELL


@pytest.mark.parametrize("line", ["print 12345", "print 12345;"])
def test_endless_printing_leaves_the_notice_and_the_error_in_view(lab, line):
    [cell] = lab.open_notebook("bbb", f"%limit output 30000\n10 {line}\n20 goto 10")
    cell.run()
    expect(cell.output.get_by_text("the rest is not shown")).to_be_in_viewport()
    lab.current.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(cell.output.locator("[data-mime-type$='stderr']")).to_be_in_viewport()
    expect_boxed(cell.output)


def test_the_box_comes_before_the_limit_follows_the_end_and_goes_again(lab):
    [cell] = lab.open_notebook("bbb", f"{COUNT.format(300)}\ninput a\n{COUNT.format(400)}")
    cell.run()
    expect_boxed(cell.output)
    assert printout(cell.output).inner_text().split() == [str(n) for n in range(1, 301)]
    printout(cell.output).hover()
    lab.page.mouse.wheel(0, -1000)
    eventually(lambda: shows_its_end(printout(cell.output)), False)
    cell.output.locator("input").press_sequentially("1\n")
    expect(cell.output).to_contain_text("400")

    cell.replace(COUNT.format(100))
    cell.run()
    eventually(lambda: cell.output.bounding_box()["height"] > 2 * TALLEST_CELL, True)


@pytest.mark.parametrize(("kernel", "is_boxed"), [("bbb", True), ("python3", False)])
def test_a_saved_printout_is_boxed_only_in_our_notebooks(lab, kernel, is_boxed):
    output = nbformat.v4.new_output("stream", name="stdout", text="line\n" * 500)
    [cell] = lab.open_notebook(kernel, nbformat.v4.new_code_cell(outputs=[output]), start=False)
    expect(cell.output).to_contain_text("line")
    eventually(lambda: cell.output.bounding_box()["height"] < TALLEST_CELL, is_boxed)


def test_a_console_has_the_box_too(lab):
    lab.launch("BBB BASIC", section="Console")
    lab.console_prompt().replace(COUNT.format(500))
    lab.console_prompt().press("Shift+Enter")
    expect_boxed(lab.current.locator(".jp-OutputArea", has_text="500"))


def test_without_the_extension_the_notice_brings_its_own_box(browser):
    cells = [f"%limit output 5000\n{COUNT.format(9999)}", COUNT.format(200)]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook, kernel_name="bbb", coalesce_streams=True).execute()
    html, _ = HTMLExporter().from_notebook_node(notebook)
    with browser.new_page(offline=True) as page:
        page.set_content(html)
        cut_short, whole = page.locator(".jp-OutputArea").all()
        expect_boxed(cut_short)
        assert whole.bounding_box()["height"] > TALLEST_CELL
