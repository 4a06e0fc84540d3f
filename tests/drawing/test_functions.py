"""What each drawing function does to the picture."""

import math

import pytest
from matplotlib.colors import CSS4_COLORS

from boa_kernel import Session
from boa_kernel.runtime.drawing import colours, sketch
from tests.support.cells import play
from tests.support.pictures import BLACK, BLUE, RED, WHITE, image, inked, picture, repeated

CANVAS = "canvas(400, 300);"


def test_the_turtle_starts_in_the_middle_facing_right_and_left_is_up():
    across = {(x, 150) for x in range(200, 251)}
    assert inked(image(f"{CANVAS} forward(50); left(90); forward(20)")) == across | {
        (250, y) for y in range(130, 150)
    }
    assert inked(image(f"{CANVAS} right(90); back(20)")) == {(200, y) for y in range(130, 151)}


def test_the_turtle_draws_only_with_its_pen_down_and_other_shapes_leave_it_alone():
    code = "penup(); moveto(0, 0); line(9, 9, 9, 10); pendown(); forward(1); moveto(1, 1)"
    assert inked(image(CANVAS + code)) == {(0, 0), (1, 0), (1, 1), (9, 9), (9, 10)}


def test_a_rectangle_covers_exactly_its_area_whichever_way_it_is_measured():
    area = {(x, y) for x in range(10, 14) for y in range(20, 22)}
    assert inked(image(f"{CANVAS} rectangle(10, 20, 4, 2)")) == area
    assert inked(image(f"{CANVAS} rectangle(14, 22, -4, -2)")) == area
    assert not inked(image(f"{CANVAS} rectangle(14, 22, 0, 5); circle(9, 9, 0)"))


@pytest.mark.parametrize(
    ("code", "area"),
    [
        ("circle(200.3, 150, 40)", math.pi * 40**2),
        ("circle(0, 0, 40)", math.pi * 40**2 / 4),
        *(
            (
                f"penwidth({width}); left({angle}); forward(100)",
                100 * width + math.pi * width**2 / 4,
            )
            for width in (1, 2, 9)
            for angle in (0, 10, 60, 90, 160, 180, 215, 290)
        ),
    ],
)
def test_the_ink_adds_up_to_the_shapes_area(code, area):
    counts = image(CANVAS + code).convert("L").histogram()
    ink = sum(count * (255 - level) / 255 for level, count in enumerate(counts))
    assert ink == pytest.approx(area, rel=0.03)


def test_a_small_canvas_is_enlarged_with_sharp_pixels():
    drawn = image('canvas(32, 24); color("red"); pixel(1.9, 2); pixel(32, 0); pixel(-0.5, 0)')
    assert drawn.size == (640, 480)
    assert inked(drawn) == {(x, y) for x in range(20, 40) for y in range(40, 60)}
    assert {colour for _, colour in drawn.getcolors()} == {WHITE, RED}


@pytest.mark.parametrize(
    ("code", "width", "height"),
    [
        ("rectangle(-5000, 7000, 100, 50)", 100, 50),
        ("rectangle(0, 0, 64000, 32000)", 640, 320),
        ("rectangle(-1, -1, 2, 1)", 240, 120),
    ],
)
def test_without_a_canvas_the_picture_fits_the_drawing(code, width, height):
    drawn = image(code)
    assert drawn.size == (width + 20, height + 20)
    assert len(inked(drawn)) == width * height


def test_a_label_is_not_cut_off():
    drawn = image('label(0, 0, "a long line of text, which is wider than any shape here\\nmore")')
    xs, ys = zip(*inked(drawn), strict=True)
    assert 400 < max(xs) < drawn.width - 5
    assert 30 < max(ys) < drawn.height - 5


def test_later_shapes_cover_earlier_ones():
    code = 'pixel(1, 1); color("Red"); rectangle(0, 0, 9, 9); rgb(0, 0, 255.9); pixel(2, 2)'
    drawn = image(f'{CANVAS} {code}; color("#000"); pixel(3, 3)')
    assert [drawn.getpixel((n, n)) for n in (1, 2, 3)] == [RED, BLUE, BLACK]


def test_the_colours_are_those_of_css():
    assert {name: f"#{value:06X}" for name, value in colours.NAMED.items()} == CSS4_COLORS


def test_an_unknown_colour_gets_a_suggestion(boa):
    assert boa.run('color("purpel")').error.hint == "Did you mean `purple`?"


@pytest.mark.parametrize(
    "call",
    [
        *('color("")', 'color("#12345")', 'color("red\\n")', "rgb(256, 0, 0)", "rgb(0, -1, 0)"),
        *("penwidth(0)", "circle(0, 0, -1)", "canvas(0, 5)", "canvas(5, 2001)"),
        *("forward(2000000000)", "pixel(2000000000, 0)", "left(pow(10, 30))"),
    ],
)
def test_a_bad_argument_is_a_value_error(boa, call):
    assert play(boa, call) == ["!! ValueError"]


def test_shapes_far_larger_than_the_canvas_are_clipped():
    far = 10**9
    assert len(inked(image(f"{CANVAS} circle(0, 0, {far})"))) == 400 * 300
    assert inked(image(f"{CANVAS} line(-{far}, 5, {far}, 5)")) == {(x, 5) for x in range(400)}
    assert not inked(image(f'{CANVAS} rectangle(-{far}, 0, 5, 5); label({far}, -{far}, "x")'))


def test_each_cell_starts_afresh_and_shows_a_picture_only_if_it_drew(boa):
    assert boa.run('color("red"); penup(); left(90); canvas(9, 9); wipe()').displays == []
    [bundle] = boa.run("forward(30)").displays
    assert bundle["text/plain"].startswith("A picture, 30 by 0: 1 line, in black\n")
    assert boa.run("1").displays == []


def test_the_picture_is_shown_after_an_error(boa):
    result = boa.run("forward(30); 1 / 0")
    assert (result.error.kind, len(result.displays)) == ("ZeroDivisionError", 1)


def test_wiping_keeps_the_turtle_and_the_pen():
    drawn = image(f'{CANVAS} color("red"); forward(50); wipe(); forward(1)')
    assert inked(drawn) == {(250, 150), (251, 150)}
    assert drawn.getpixel((250, 150)) == RED


@pytest.mark.parametrize(
    ("limit", "body", "message"),
    [
        ("MOST_SHAPES", "forward(1); wipe()", "50 shapes"),
        ("MOST_SHAPES", 'label(0, 0, "abc")', "50 shapes"),
        ("MOST_PIXELS", "pixel(0, 0)", "50 pixels"),
        ("MOST_FRAMES", "pixel(0, 0); frame()", "50 frames"),
    ],
)
def test_an_endless_loop_meets_a_limit_and_keeps_its_picture(
    boa, monkeypatch, limit, body, message
):
    monkeypatch.setattr(sketch, limit, 50)
    result = boa.run(f"while (1) do {{ {body}; }};")
    assert (result.error.kind, len(result.displays)) == ("LimitError", 1)
    assert result.error.message.endswith(message)


def test_timing_a_drawing_shows_nothing_and_meets_no_limit(boa, monkeypatch):
    monkeypatch.setattr(sketch, "MOST_SHAPES", 50)
    result = boa.run("%%timeit -n 100 -r 1\nforward(1);")
    assert (result.errors, result.displays) == ((), [])


def test_the_text_form_says_what_is_there_and_has_a_small_copy():
    text = picture('canvas(400, 16); color("red"); rectangle(0, 0, 4, 16); pixel(12, 0)').to_text()
    assert text == (
        "A picture, 400 by 16: 1 rectangle and 1 pixel, in red\n"
        "\N{BRAILLE PATTERN DOTS-1237}\N{BRAILLE PATTERN DOTS-4}"
    )


def test_no_word_is_reserved(boa):
    assert play(boa, "int left = 2; function line(int n) = { return(n + left); }; line(1)") == [
        "=> 3"
    ]


def test_drawing_at_the_depth_limit_is_not_charged_for_showing_it():
    session = Session("boa")
    down = (
        "function down(int n) = { if (n > 1) then { down(n - 1); } else { back(9); }; return(0); };"
    )
    assert session.run(f"%limit depth 30\n{down} {repeated(2, 'down(30)')}").ok


@pytest.mark.parametrize(("length", "drawn"), [(39, 60), (80, 20), (10**6, 6)])
def test_a_long_line_counts_as_several_shapes(boa, monkeypatch, length, drawn):
    monkeypatch.setattr(sketch, "MOST_SHAPES", 60)
    [bundle] = boa.run(f"while (1) do {{ line(0, 0, {length}, 0); }};").displays
    assert f": {drawn} lines" in bundle["text/plain"]
