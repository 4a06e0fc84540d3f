"""The figures in docs/site.md: `python -m tests.browser.measure_site`."""

import gzip
import shutil
import tempfile
import time
from pathlib import Path
from urllib.parse import unquote, urlsplit

from playwright.sync_api import sync_playwright

from boa_kernel import Session
from boa_kernel.cli.main import main
from tests.browser.conftest import CHROMIUM_FLAGS
from tests.browser.site import SitePage, serving

LOOP = """%%time
int i = 0; int total = 0;
while (i < 10000000) do { total = i - total; i = i + 1 }"""
TEXT = (".css", ".html", ".ipynb", ".js", ".json", ".svg")


def seconds_to_a_first_result(site):
    started = time.monotonic()
    site.visit(site.server.url)
    site.wait_for_kernel()
    assert site.run("6 * 7").value == "42"
    return time.monotonic() - started


def megabytes(root, requests):
    """As sent, and if the host gzipped text. A file that was sent twice counts twice."""
    plain = compressed = 0
    for address, status in requests:
        path = root / unquote(urlsplit(address).path).lstrip("/")
        path = path / "index.html" if path.is_dir() else path
        if status == 200:
            data = path.read_bytes()
            plain += len(data)
            compressed += len(gzip.compress(data, 6) if path.suffix in TEXT else data)
    return plain / 1e6, compressed / 1e6


def measure(root):
    with serving(root) as server, sync_playwright() as playwright:
        # A profile on disk has the cache that a visitor's browser would have.
        browser = playwright.chromium.launch_persistent_context(
            root / ".profile", executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS
        )
        for visit in ("First", "Second"):
            server.requests.clear()
            site = SitePage(browser.new_page(), server)
            seconds = seconds_to_a_first_result(site)
            plain, compressed = megabytes(root, server.requests)
            print(f"{visit} visit: {seconds:.1f} s, {plain:.1f} MB, or {compressed:.1f} MB gzipped")
            if visit == "First":
                site.page.close()
        print(f"A loop on the site:\n{site.run(LOOP).text}")
        outside = Session(engine="python").run(LOOP)
        print(f"The same loop outside, without native code:\n{outside.output}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(["site", "-o", folder])
        size = sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())
        print(f"The folder: {size / 1e6:.0f} MB")
        measure(Path(folder))
