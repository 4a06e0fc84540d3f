"""The extension on a page such as Voilà's, which shares none of the editor's packages."""

import json

from tests.browser.server import BUNDLE

LOAD = """async name => {
    const container = window._JUPYTERLAB[name];
    await container.init({});
    return (await container.get('./extension'))().default;
}"""


def test_it_loads_quietly_and_has_no_plugins(browser, tmp_path):
    manifest = json.loads((BUNDLE / "package.json").read_text("utf-8"))
    entry = BUNDLE / manifest["jupyterlab"]["_build"]["load"]
    (tmp_path / "page.html").write_text(f'<script src="{entry.as_uri()}"></script>', "utf-8")
    with browser.new_page() as page:
        logged = []
        page.on("console", lambda message: logged.append(message.text))
        page.goto((tmp_path / "page.html").as_uri())
        assert (page.evaluate(LOAD, manifest["name"]), logged) == ([], [])
