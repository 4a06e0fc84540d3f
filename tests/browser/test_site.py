"""The site in Chromium. A kernel takes seconds to load, so the tests share one where they can."""

import re
from base64 import b64decode

import nbformat
import pytest
from playwright.sync_api import expect

from boa_kernel.dialects.registry import DIALECTS
from scripts.generate import ROOT
from tests.browser.site import RUNS_SLOW_TESTS, SitePage, slow
from tests.support.kernels import PATIENCE
from tests.support.programs import programs

LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
DIALECT_OF_KERNEL = {dialect.kernel_name: name for name, dialect in DIALECTS.items()}
ABOUT_THE_MACHINE = re.compile(r"%engine|%%time")
ENDLESS = 'int n = 0; print("go"); while (1) do { n = 1 }'


@pytest.fixture(scope="module")
def shared_site(browser, published):
    context = browser.new_context(viewport={"width": 1280, "height": 1000})
    addresses = []
    context.on("request", lambda request: addresses.append(request.url))
    site = SitePage(context.new_page(), published)
    site.page.set_default_timeout(PATIENCE * 1000)
    site.visit(published.site_url)
    expect(site.current.get_by_role("heading", name="Start here")).to_be_visible()
    site.wait_for_python()
    yield site
    context.close()
    assert any(address.endswith("packages.bin") for address in addresses)
    ours = (published.url, f"blob:{published.url}", "data:")
    assert [address for address in addresses if not address.startswith(ours)] == []


@pytest.fixture
def site(shared_site):
    """The tour is open, and its Boa kernel has no state."""
    assert shared_site.run("%reset").reply["status"] == "ok"
    return shared_site


def shown(outputs):
    """The text of a cell's outputs, apart from the numbers of cells and where streams are cut."""
    pieces = [
        each.get("text") or "".join(each.get("traceback") or each["data"]["text/plain"])
        for each in outputs
    ]
    return re.sub(r"In\[\d+\]", "In[]", "".join(pieces))


def final_outputs(execution):
    """A picture is replaced while it is being drawn."""
    outputs = {}
    for number, message in enumerate(execution.messages):
        content = message["content"]
        if message["msg_type"] == "clear_output":
            outputs.clear()
        elif {"text", "data", "traceback"} & set(content):
            outputs[content.get("transient", {}).get("display_id", number)] = content
    return outputs.values()


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name)
def test_lesson_shows_what_the_installed_kernel_saved(site, path):
    served = site.contents("get", f"notebooks/{path.name}", {"content": True})["content"]
    notebook = nbformat.v4.to_notebook(served)
    site.run(f"%dialect {DIALECT_OF_KERNEL[notebook.metadata.kernelspec.name]}")
    for cell in (each for each in notebook.cells if each.cell_type == "code"):
        execution = site.run(cell.source)
        saved_errors = [each.ename for each in cell.outputs if "ename" in each]
        assert [each["ename"] for each in execution.of("error")] == saved_errors, cell.source
        if not ABOUT_THE_MACHINE.search(cell.source):
            assert shown(final_outputs(execution)) == shown(cell.outputs), cell.source


@slow
@pytest.mark.parametrize("program", programs() if RUNS_SLOW_TESTS else [], ids=str)
def test_program_does_what_its_comments_say(site, program):
    if "@asm" in program.text:
        pytest.skip("a browser cannot run x86 instructions")
    folder = program.path.parent
    for path in [program.path, *(each for each in folder.glob("*/**/*") if each.is_file())]:
        site.store(f"notebooks/{path.relative_to(folder).as_posix()}", path.read_bytes())
    site.run(f"%dialect {program.dialect}")
    # `%run` would take some of directive Boa's files for typed Boa.
    is_cell = program.path.suffix == ".cell" or program.dialect == "directive"
    code = program.text if is_cell else f"%run {program.path.name}"
    execution = site.run(code, answers=[*program.answers, "\x04"])
    site.contents("delete", f"notebooks/{program.path.name}")
    assert execution.reply.get("ename") == next((kind for _, kind in program.marks("error")), None)
    assert [line.rstrip() for line in execution.text.splitlines()] == program.output


def test_the_four_kernels_are_offered(site):
    specs = site.page.evaluate("jupyterapp.serviceManager.kernelspecs.specs.kernelspecs")
    titles = {name: spec["display_name"] for name, spec in specs.items()}
    assert titles == {dialect.kernel_name: dialect.title for dialect in DIALECTS.values()}


def test_cells_have_our_highlighting(site):
    assert "keyword:function" in site.cell(1).tokens()


def test_the_tour_leads_to_a_rendered_page_of_the_manual(site):
    site.page.evaluate("""() => {
        const notebook = jupyterapp.shell.currentWidget.content;
        const isLinks = cell => cell.model.sharedModel.source.includes('Look it up');
        return notebook.scrollToItem(notebook.widgets.findIndex(isLinks));
    }""")
    site.current.get_by_role("link", name="Look it up").first.click()
    expect(site.page.locator(".jp-MarkdownViewer h1")).to_contain_text("Boa")
    site.page.evaluate("jupyterapp.shell.currentWidget.dispose()")
    site.command("docmanager:open", path="notebooks/start-here.ipynb")


def check_input_and_interrupts(site):
    asked = site.run('input("a? ") :: input("b? ")', answers=["é𝐚", ""])
    assert [each["prompt"] for each in asked.of("input_request")] == ["a? ", "b? "]
    assert asked.value == '"é𝐚"'
    assert site.run('input("a? ")', answers=[None]).ename == "KeyboardInterrupt"
    assert site.run('print("go"); sleep(1000)', interrupt_at="go").ename == "KeyboardInterrupt"
    assert site.run(ENDLESS, interrupt_at="go").ename == "KeyboardInterrupt"
    assert site.run("n").value == "1"


def test_input_and_interrupts(site):
    check_input_and_interrupts(site)


def test_the_stop_button_ends_a_prompt_that_has_been_waiting(site):
    with site.another_notebook('input("Name? ")') as [cell]:
        # The interrupt can reach Python at several points while the cell is being resumed.
        for _ in range(3):
            cell.run()
            expect(cell.output.locator("input")).to_be_visible()
            site.page.wait_for_timeout(200)
            site.current.locator("[data-command='notebook:interrupt-kernel']").click()
            expect(cell.output).to_contain_text("KeyboardInterrupt")


def test_completion_help_and_history(site):
    site.run("int kept = 7;")
    assert site.ask("requestComplete", code="1 + kep", cursor_pos=7)["matches"] == ["kept"]
    assert site.ask("requestComplete", code="%csv gar", cursor_pos=8)["matches"] == ["garden.csv"]
    assert "sqrt" in site.ask("requestInspect", code="sqrt", cursor_pos=2)["data"]["text/plain"]
    assert site.ask("requestIsComplete", code="1 +")["status"] == "incomplete"
    history = site.ask("requestHistory", hist_access_type="tail", n=1, output=False, raw=True)
    assert [code for *_, code in history["history"]] == ["int kept = 7;"]
    assert site.run("sqrt?").reply["payload"][0]["source"] == "page"


def test_a_plot_is_an_svg(site):
    [display] = site.run("[int] a = [3, 1, 2];\n%plot a").of("display_data")
    assert "<polyline" in display["data"]["image/svg+xml"]


def test_programs_and_the_file_browser_see_each_others_files(site):
    def stored(name):
        options = {"content": True, "format": "base64"}
        return b64decode(site.contents("get", f"notebooks/{name}", options)["content"])

    site.run('writefile("100% é.json", "{ "); appendfile("100% é.json", "}")')
    assert stored("100%25 é.json") == b"{ }"
    site.store("notebooks/old.txt", "é\r\n".encode("cp1252"))
    site.run('appendfile("old.txt", "ü\\n")')
    assert stored("old.txt") == "é\r\nü\r\n".encode("cp1252")
    site.store("notebooks/old.txt", b"new")
    assert site.run('readfile("old.txt")').value == '"new"'
    site.contents("rename", "notebooks/old.txt", "notebooks/moved.txt")
    assert site.run('exists("old.txt") * 10 + exists("moved.txt")').value == "1"


def test_a_published_file_is_fetched_only_when_it_is_opened(site):
    def fetches():
        return sum(path.endswith("files/docs/bobj.md") for path, _ in site.server.requests)

    assert (site.run('exists("../docs/bobj.md")').value, fetches()) == ("1", 0)
    length = len((ROOT / "docs/bobj.md").read_text("utf-8"))
    assert (site.run('length(readfile("../docs/bobj.md"))').value, fetches()) == (str(length), 1)


NODES = (
    "class Node { Node next; }; Node head = new Node(); Node last = head;"
    "for (Int i; i < 50000; i++) { Node node = new Node(); node.next = head; head = node; }"
)
# Each would overflow the browser's stack, or come close.
DEEP = {
    "a list": (f"%%boboscript\n{NODES} head = null; 1", "1"),
    "a ring": (f"%%boboscript\n{NODES} last.next = head; 1", "1"),
    "arrays": ("%%directive\n@var @any a [] @for i 0 50000 { @set a [$a] } @set a 0 1", "1"),
    "closures": (
        "%%directive\n@def wrap [@any] { @var @any inner $0 @return { $inner } }"
        "@var @any f 0 @for i 0 20000 { @set f @wrap $f } @set f 0 1",
        "1",
    ),
    "recursion": ("function f(int n) = { return(f(n) + 1); }; f(0)", "RecursionError"),
    "brackets": ("(1 + " * 500 + "0" + ")" * 500, "500"),
    "a sum": ("+".join("1" * 5000), "5000"),
    "ifs": ("%%boboscript\nInt v;" + "if (true) " * 499 + "v++; v", "1"),
    "jumps": (
        "%%bbb\n"
        + "".join(f"{n} if a = {n} goto 500\n" for n in range(1, 240))
        + "500 a = 7\nrun\na",
        "7",
    ),
    "choices": ("%%directive\n(" + "@random ? " * 1400 + "2" + " : 3" * 1400 + ")", "LimitError"),
    "hoarding": (
        '[string] a; int i; while (1) do { a(i) = pad("", 40000000); i = i + 1 }',
        "LimitError",
    ),
}


@pytest.mark.parametrize("name", DEEP)
def test_python_survives(site, name):
    code, expected = DEEP[name]
    site.run("int kept = 7;")
    execution = site.run(code)
    assert (execution.reply.get("ename") or execution.value) == expected
    assert site.run("kept").value == "7"
    assert site.run("%reset").outputs == []


def test_the_c_library_can_be_called(site):
    site.run('%%boboscript\nextern "c" function printf(String format, ...) -> Int;')
    assert site.run('%%boboscript\nprintf("%.1f %d", 2.5, 7);').text == "2.5 7"


@pytest.mark.parametrize(
    "code", ['%%boboscript\nextern "z" function f() -> Int; f()', "%%directive\n@asm nop []"]
)
def test_what_needs_an_installed_kernel_says_so(site, code):
    assert "in a browser" in shown(site.run(code).of("error"))


def test_a_crash_starts_another_kernel_which_also_works_in_an_older_browser(site):
    crash = 'extern "c" function abort() -> Int; writefile("last.txt", "words"); abort();'
    site.run("int kept = 7;")
    with site.as_in_an_old_browser():
        assert "crashed, and has been started" in site.run(f"%%boboscript\n{crash}").reply["evalue"]
    assert site.run("kept").ename == "NameError"
    assert site.page.workers[-1].evaluate("'Suspending' in WebAssembly") is False
    assert site.run('readfile("last.txt")').value == '"words"'
    check_input_and_interrupts(site)


def test_a_restart_that_cannot_load_is_tried_again(site):
    site.run("int kept = 7;")
    [packages] = site.server.folder.glob("kernel/*/packages.bin")
    hidden = packages.rename(packages.with_suffix(".hidden"))
    try:
        site.page.context.new_cdp_session(site.page).send("Network.clearBrowserCache")
        site.restart()
        assert "could not start (the site answered 404" in site.run("1").reply["evalue"]
    finally:
        hidden.rename(packages)
    lost = site.run("kept")
    assert (lost.ename, lost.reply["execution_count"]) == ("NameError", 2)
    assert lost.outputs == ["display_data", "clear_output", "error"]


def test_run_all_prompts_and_stops_at_the_first_error_that_is_not_expected(site):
    expected = nbformat.v4.new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]})
    with site.another_notebook(expected, 'input("Name? ")', "nothing", "4") as cells:
        site.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        cells[1].output.locator("input").fill("Ada")
        cells[1].output.locator("input").press("Enter")
        expect(cells[2].output).to_contain_text("NameError")
        site.wait_for_kernel()
        kinds = [[each.get("ename", each.output_type) for each in cell] for cell in site.outputs()]
        assert kinds == [["ZeroDivisionError"], ["stream", "execute_result"], ["NameError"], []]
        expect(site.current.get_by_text("[*]")).to_have_count(0)
