"""One server, browser and page for each worker, since loading JupyterLab takes seconds."""

import pytest
from playwright.sync_api import expect, sync_playwright

from boa_kernel.cli.main import main
from tests.browser.lab import Lab
from tests.browser.server import running_server
from tests.browser.site import serving
from tests.support.kernels import PATIENCE
from tests.support.toolchain import require_program

CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


# Not for the session: Playwright holds this thread's event loop, which the kernel's tests need.
@pytest.fixture(scope="package")
def browser():
    chromium = require_program("chromium", "chromium-browser")
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def shared_lab(browser, tmp_path_factory):
    with running_server(tmp_path_factory.mktemp("jupyter")) as server:
        page = browser.new_page(viewport={"width": 1280, "height": 1000})
        page.set_default_timeout(PATIENCE * 1000)
        lab = Lab(page, server)
        lab.load()
        yield lab
        page.close()


@pytest.fixture
def lab(shared_lab):
    """JupyterLab with no document open and no kernel running."""
    yield shared_lab
    shared_lab.close_everything()


@pytest.fixture(scope="package")
def published(tmp_path_factory):
    """The server of a site with our lessons. The site is below its root, at `site_url`."""
    require_program("npm")
    root = tmp_path_factory.mktemp("host")
    assert main(["site", "-o", str(root / "year 9" / "boa")]) == 0
    with serving(root) as server:
        server.site_url, server.folder = f"{server.url}year%209/boa/", root / "year 9" / "boa"
        yield server
