"""The tour, in a server that has the whole project, as `make lab` starts it."""

import shutil

from playwright.sync_api import expect

from scripts.generate import ROOT


def test_the_tour_leads_to_a_rendered_reference_page(lab):
    for folder in ("notebooks", "docs"):
        shutil.copytree(ROOT / folder, lab.server.root / "project" / folder)
    no_kernel = {"shouldStart": False, "canStart": False}
    path = "project/notebooks/start-here.ipynb"
    lab.command("docmanager:open", path=path, kernelPreference=no_kernel)
    lab.current.get_by_role("link", name="Look it up").first.click()
    expect(lab.page.locator(".jp-MarkdownViewer h1")).to_contain_text("Boa")
