"""All the text that the kernel shows can be read in both of JupyterLab's themes."""

import pytest
from playwright.sync_api import expect

# WCAG 2's minimum for ordinary text.
LEAST_CONTRAST = 4.5

# Each cell, and some text of its output.
CELLS = {
    "function f(int n) = { return(1 % n); };\nf(0)": "Calls, most recent first",
    'int n; int n;\nprint("a" + "b");': "Hint:",
    "%%bbb\n10 print 1 / 0": "division by zero",
    "1 < 2 and 3 < 4": "Warning",
    "%%boboscript\nclass P { Int[2][2] grid; }; new P()": "grid",
    "%vars": "Name",
    "%%directive\n@var @any a [1 [2]] @var @int i 0 ($a -> $i)": "1",
    "%%directive\n%draw --bars": "array#2",
    "%%tree\n1 + 2 * x": "*",
    "%limit depth 50\n%%trace --steps 40\n"
    "function down(int n) = { print(n); return(down(n + 1)); };\n"
    "if (1) then { int k = 2; down(k); } else {};": "Step 1",
    "%limit output 3\nprint(123456);": "Notice",
}

# For each piece of text: its words, its contrast, and the contrast of its background with the page.
MEASURE = """root => {
    const parse = colour => {
        const [r, g, b, alpha = 1] = colour.match(/[\\d.]+/g).map(Number);
        const scale = colour.startsWith('color(') ? 255 : 1;
        return [r * scale, g * scale, b * scale, alpha];
    };
    const over = (top, below, opacity = 1) =>
        below.map((value, n) => value + (top[n] - value) * top[3] * opacity);
    const luminance = colour => colour
        .map(value => value / 255)
        .map(value => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)
        .reduce((sum, value, n) => sum + value * [0.2126, 0.7152, 0.0722][n], 0);
    const contrast = (...colours) => {
        const [dark, light] = colours.map(luminance).sort((a, b) => a - b);
        return (light + 0.05) / (dark + 0.05);
    };
    const behind = element => {
        if (!element) return { colour: [255, 255, 255], opacity: 1 };
        const outer = behind(element.parentElement), style = getComputedStyle(element);
        const opacity = outer.opacity * style.opacity;
        return { colour: over(parse(style.backgroundColor), outer.colour, opacity), opacity };
    };
    const found = [];
    const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        const { data, parentElement: element } = texts.currentNode;
        if (!data.trim() || !element.checkVisibility()) continue;
        let { colour: background, opacity } = behind(element);
        const isLabel = element instanceof SVGTextElement;
        // A label may lie on several translucent rectangles.
        const { x, y, width, height } = element.getBoundingClientRect();
        for (const rect of isLabel ? element.ownerSVGElement.querySelectorAll('rect') : []) {
            const box = rect.getBoundingClientRect(), { fill } = getComputedStyle(rect);
            const isBehind = box.x < x + width / 2 && x + width / 2 < box.right
                && box.y < y + height / 2 && y + height / 2 < box.bottom;
            if (isBehind && fill !== 'none') background = over(parse(fill), background);
        }
        const ink = parse(getComputedStyle(element)[isLabel ? 'fill' : 'color']);
        found.push([
            data,
            contrast(over(ink, background, opacity), background),
            contrast(background, behind(root).colour),
        ]);
    }
    return found;
}"""


def measured(cell):
    outputs = cell.output.locator(".jp-OutputArea-output").all()
    return [piece for output in outputs for piece in output.evaluate(MEASURE)]


def use_theme(lab, theme):
    lab.command("apputils:change-theme", theme=theme)
    expect(lab.page.locator("body")).to_have_attribute("data-jp-theme-name", theme)
    expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)


@pytest.mark.parametrize("theme", ["JupyterLab Light", "JupyterLab Dark"])
def test_every_output_is_readable(lab, theme, request):
    request.addfinalizer(lambda: use_theme(lab, "JupyterLab Light"))
    use_theme(lab, theme)
    cells = lab.open_notebook("boa", *CELLS)
    pieces = {}
    for cell, text in zip(cells, CELLS.values(), strict=True):
        cell.run()
        expect(cell.output).to_contain_text(text)
        pieces[text] = measured(cell)
    trace = cells[-2]
    for position, text in (("1", "was true"), ("3", "Step 4"), ("39", "more calls")):
        trace.output.get_by_role("slider").fill(position)
        expect(trace.output).to_contain_text(text)
        pieces[text] = measured(trace)

    assert all(pieces.values())
    everything = [piece for output in pieces.values() for piece in output]
    assert [(text, ratio) for text, ratio, _ in everything if ratio < LEAST_CONTRAST] == []
    # The tree's boxes are tints of the page, and do not glare from a dark one.
    assert max(against_page for _, _, against_page in pieces["*"]) < 2


def test_the_measure_gives_known_ratios(browser):
    with browser.new_page() as page:
        page.set_content(
            '<p style="color: black">a</p><p style="color: #767676">b</p>'
            '<p style="background: black"><i style="color: white; opacity: 0">c</i></p>'
        )
        ratios = [ratio for _, ratio, _ in page.locator("body").evaluate(MEASURE)]
    assert ratios == pytest.approx([21, 4.54, 1], abs=0.01)
