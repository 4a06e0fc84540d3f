"""Drawings in Chromium: live, saved, untrusted and exported."""

import base64

import nbformat
import pytest
from nbconvert import HTMLExporter
from PIL import ImageChops, ImageFilter
from playwright.sync_api import expect

from boa_kernel import Session
from tests.browser.lab import eventually
from tests.support.magics_below import CELLS
from tests.support.pictures import inked, opened, picture, repeated

FILM = "canvas(400, 90);" + repeated(30, "wipe(); pixel(i, 3 * i); frame()")


def saved_cell(code):
    [bundle] = Session("boa").run(code).displays
    output = nbformat.v4.new_output("display_data", bundle)
    return nbformat.v4.new_code_cell(code, outputs=[output])


def replay(output):
    def expect_frame(number):
        expect(output).to_contain_text(f"Frame {number + 1} of 30", use_inner_text=True)
        url = output.locator("canvas").evaluate("canvas => canvas.toDataURL()")
        assert inked(opened(url.split(",")[1])) == {(number, 3 * number)}

    expect_frame(29)
    for number in (7, 27, 3, 4):
        output.get_by_role("slider").fill(str(number))
        expect_frame(number)
    output.get_by_role("button", name="Play").click()
    expect_frame(29)
    expect(output.get_by_role("button", name="Play")).to_be_visible()


def test_an_animation_plays_live_and_can_then_be_replayed(lab):
    [cell] = lab.open_notebook("boa", FILM)
    cell.output.evaluate("""output => {
        window.seen = new Set();
        const note = () => output.querySelectorAll('img').forEach(each => seen.add(each.src));
        new MutationObserver(note).observe(output, { childList: true, subtree: true });
    }""")
    cell.run()
    replay(cell.output)
    assert lab.page.evaluate("seen.size") > 2
    expect(cell.output.locator(".jp-OutputArea-child")).to_have_count(1)


def test_an_export_can_be_replayed(browser):
    html, _ = HTMLExporter().from_notebook_node(nbformat.v4.new_notebook(cells=[saved_cell(FILM)]))
    with browser.new_page(offline=True) as page:
        page.set_content(html)
        replay(page.locator(".jp-OutputArea"))


def test_an_untrusted_notebook_shows_pictures_and_loops_animations(lab):
    codes = [FILM, "canvas(400, 9); back(30)", 'canvas(400, 20); label(0, 0, "π <b>")']
    film, *stills = lab.open_notebook("boa", *map(saved_cell, codes), start=False)
    for cell in (film, *stills):
        expect(cell.output.locator("img")).to_have_js_property("naturalWidth", 400)
    expect(film.output.get_by_role("button")).to_have_count(0)
    first = film.output.locator("img").screenshot()
    eventually(lambda: film.output.locator("img").screenshot() != first, True)


@pytest.mark.parametrize(
    "code",
    [
        "penwidth(7);" + repeated(12, "rgb(20 * i, 0, 200); forward(900); right(150)"),
        'canvas(30, 20); color("teal"); circle(9, 9, 7); color("red"); line(-5, 0, 40, 22);'
        "rectangle(20, 2, 5, 3); pixel(1, 18)",
        "canvas(100, 50); circle(50, 40, 30);"
        + repeated(2500, "rgb(i % 10, 99, 0); pixel(remainder(i, 100), i % 100)"),
    ],
)
def test_chromium_draws_the_svg_as_we_draw_the_png(browser, code):
    drawn = picture(code)
    with browser.new_page(offline=True) as page:
        data = base64.b64encode(drawn.to_svg().encode()).decode()
        page.set_content(f'<img src="data:image/svg+xml;base64,{data}">')
        theirs = opened(page.locator("img").screenshot()).convert("RGB")
    ours = opened(drawn.to_png())
    assert ours.size == theirs.size
    # The two smooth an edge differently, so only differences that survive a blur count.
    difference = ImageChops.difference(ours, theirs).filter(ImageFilter.BoxBlur(1))
    assert max(highest for _, highest in difference.getextrema()) < 40


def test_the_editor_colours_the_magics_below_the_code(lab):
    [cell] = lab.open_notebook("boa", "", start=False)
    for dialect, code, numbers in CELLS:
        cell.replace(f"%%{dialect}\n{code}")
        lines = [f"%%{dialect}", *(code.split("\n")[number - 1].strip() for number in numbers)]
        # Lines in a row that have one colour come back as one piece.
        eventually(
            lambda: "".join(each[5:] for each in cell.tokens() if each.startswith("meta:")),
            "".join(lines),
        )
