"""The basics of the site, in Firefox."""

import shutil

import pytest

from tests.browser.firefox import firefox_page
from tests.browser.site import RUN_CELL, slow
from tests.support.kernels import Execution

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
CHAIN = """%%boboscript
class Node { Node next; };
Node head;
for (Int i; i < 50000; i++) { Node node = new Node(); node.next = head; head = node; }
head = null;
function forever() -> Int { return forever(); };
forever()"""


@slow
@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")
def test_running_input_interrupts_files_and_long_chains(published, tmp_path):
    with firefox_page(FIREFOX, tmp_path) as page:

        def run(code, **options):
            return Execution(**page.evaluate(RUN_CELL, {"code": code, **options}))

        page.goto(f"{published.site_url}lab/index.html")
        page.wait_until("window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel")
        assert run("int n = 6; n * 7").value == "42"
        assert run('input("a") :: input("b")', answers=["x", "y"]).value == '"xy"'
        assert run('input("a")', answers=[None]).ename == "KeyboardInterrupt"
        assert run('print("go"); while (1) do {}', interruptAt="go").ename == "KeyboardInterrupt"
        assert run(CHAIN).ename == "RecursionError"
        assert run("if (1) then {" * 400 + "print(n)" + "} else {}" * 400).text == "6\n"
        assert run('writefile("copy.txt", substring(readfile("garden.csv"), 0, 6))').outputs == []
        read = (
            "path => jupyterapp.serviceManager.contents.get(path, {content: true, format: 'text'})"
        )
        assert page.evaluate(read, "notebooks/copy.txt")["content"] == "A year"
