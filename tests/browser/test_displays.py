"""The stepper of `%%trace`: live, in an export, and where its script is not trusted."""

import nbformat
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from boa_kernel import Session

TRACED = '%%trace\nstring s = "</script><b>";\nint n = 1;\nn = n + 1;\nprint(n * 21);'


def saved_cell():
    [bundle] = Session("boa").run(TRACED).displays
    output = nbformat.v4.new_output("display_data", bundle)
    return nbformat.v4.new_code_cell(TRACED, outputs=[output])


def step_through(output):
    def expect_shown(text):
        expect(output).to_contain_text(text, use_inner_text=True)

    expect_shown("Step 1 of 5")
    for _ in range(2):
        output.get_by_role("button", name="Next", exact=True).click()
    expect_shown("Next: line 4")
    memory = output.locator("svg text")
    expect(memory).to_have_text(["globals", "s", "n", '"</script><b>"', "1"])
    expect(output.locator(".boa-trace-output")).to_have_text("")
    output.get_by_role("button", name="Last").click()
    expect(memory.last).to_have_text("2")
    expect(output.locator(".boa-trace-output")).to_have_text("42")
    output.get_by_role("button", name="Back").click()
    expect_shown("Step 4 of 5")
    expect(output.locator(".boa-trace-output")).to_have_text("")


def test_stepping_in_a_notebook(lab):
    [cell] = lab.open_notebook("boa", TRACED)
    cell.run()
    step_through(cell.output)


def test_stepping_in_an_export(browser):
    html, _ = HTMLExporter().from_notebook_node(nbformat.v4.new_notebook(cells=[saved_cell()]))
    with browser.new_page(offline=True) as page:
        page.set_content(html)
        step_through(page.locator(".jp-OutputArea"))


def test_an_untrusted_notebook_shows_a_table(lab):
    [cell] = lab.open_notebook("boa", saved_cell(), start=False)
    expect(cell.output.get_by_role("row").filter(has_text="n = n + 1")).to_contain_text("n = 2")
    expect(cell.output.get_by_role("button", name="Next")).to_have_count(0)


def test_an_untrusted_notebook_shows_a_trees_outline(lab):
    [bundle] = Session("boa").run('%%tree\n1 + 2 * "<b>"').displays
    saved = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", bundle)])
    [cell] = lab.open_notebook("boa", saved, start=False)
    assert cell.output.locator("pre").inner_text() == '+\n  1\n  *\n    2\n    "<b>"'


CALLS = """%%trace
function f(int n) = { if (n > 5) then { n = 0; } else {};
  return(n); };
f(1);
int x = 1;
print(x);"""


def test_the_keyboard_steps_and_plays_without_reaching_jupyterlab(lab):
    cell, _ = lab.open_notebook("boa", CALLS, "1")
    cell.run()
    status = cell.output.locator(".boa-trace-status")
    cell.output.get_by_role("button", name="First").click()
    for keys, text in (
        (["ArrowDown"], "Next: line 5"),
        (["Home", "ArrowRight", "ArrowRight"], "The condition was false. Next: line 3"),
        (["c"], "Next: line 6"),
        (["ArrowLeft"], "Next: line 5"),
        (["Space"], "finished"),
    ):
        for key in keys:
            lab.page.keyboard.press(key)
        expect(status).to_have_text(text)
    expect(cell.output.get_by_role("button", name="Play")).to_be_visible()
    expect(cell.node).to_contain_class("jp-mod-active")


def test_an_untrusted_notebook_shows_a_diagram_as_text(lab):
    session = Session("directive")
    session.run('@var @any a ["<b>"] @var @any b $a')
    [bundle] = session.run("%draw").displays
    saved = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", bundle)])
    [cell] = lab.open_notebook("boa", saved, start=False)
    text = cell.output.locator("pre")
    assert text.inner_text() == 'a = array#1\nb = array#1\narray#1 = ["<b>"]'
    expect(text).to_have_css("font-size", "13px")
    expect(text.locator("..")).to_have_css("font-size", "0px")
