"""The files and the notebook forms that a picture becomes."""

import json
from xml.etree import ElementTree

import pytest

from boa_kernel.session.pictures import picture as pictures
from tests.support.pictures import embedded, frames, image, inked, opened, picture, repeated

SVG = "{http://www.w3.org/2000/svg}"
NOISE = "rgb(randint(0, 255), randint(0, 255), randint(0, 255))"
MOVING = "canvas(400, 300);" + repeated(30, "wipe(); pixel(i, 2 * i); frame()")


def test_400_by_300_pixels_of_noise_stay_under_a_megabyte():
    loop = repeated(120_000, f"{NOISE}; pixel(remainder(i, 400), i % 400)")
    noise = picture(f"seed(1); canvas(400, 300); {loop}")
    bundle = noise.to_bundle()
    assert opened(bundle["image/png"]).size == (400, 300)
    assert len(json.dumps(bundle)) < 1_000_000
    assert len(noise.to_svg()) < 1_000_000


def test_an_image_too_large_for_a_notebook_is_reduced_there_and_says_so(monkeypatch):
    monkeypatch.setattr(pictures, "MOST_IMAGE_BYTES", 5_000)
    loop = repeated(4_000, f"{NOISE}; pixel(remainder(i, 400), i % 400)")
    noise = picture(f"seed(1); canvas(400, 10); {loop}")
    bundle = noise.to_bundle()
    assert opened(bundle["image/png"]).size == (200, 5)
    assert all("shown at 200 by 5" in bundle[kind] for kind in ("text/plain", "text/html"))
    assert opened(noise.to_png()).size == (400, 10)


def test_an_animation_has_each_frame_and_its_poster_is_the_last():
    bundle = picture(MOVING).to_bundle()
    shown = frames(embedded(bundle))
    assert [frame.point(lambda level: 255 - level).getbbox() for frame, _ in shown] == [
        (i, 2 * i, i + 1, 2 * i + 1) for i in range(30)
    ]
    assert inked(opened(bundle["image/png"])) == inked(opened(embedded(bundle))) == {(29, 58)}


def test_a_wipe_after_the_last_frame_adds_no_blank_one():
    assert len(frames(picture(repeated(3, "back(30); frame(); wipe()")).to_png())) == 3


def test_every_frame_has_the_same_view():
    code = "rectangle(0, 0, 9, 9); frame(); wipe(); rectangle(91, 0, 9, 9); frame()"
    first, second = (min(inked(frame)) for frame, _ in frames(picture(code).to_png()))
    assert (first, second) == ((10, 10), (101, 10))


def test_an_animation_too_large_for_a_notebook_loses_frames_but_not_time(monkeypatch):
    monkeypatch.setattr(pictures, "MOST_ANIMATION_BYTES", 2_000)
    bundle = picture(MOVING).to_bundle()
    shown = frames(embedded(bundle))
    assert 1 < len(shown) < 30
    assert f"The replay has {len(shown)} of its frames" in bundle["text/plain"]
    assert sum(duration for _, duration in shown) == 30 * 50
    assert inked(shown[-1][0]) == {(29, 58)}


@pytest.mark.parametrize("pen", [1, 5])
def test_a_drawing_too_long_to_smooth_is_the_same_with_hard_edges(monkeypatch, pen):
    star = repeated(10, "forward(300); right(144)")
    code = f"canvas(400, 300); penwidth({pen}); circle(30, 30, 20); {star}"
    smooth = image(code)
    monkeypatch.setattr(pictures, "_MOST_SMOOTHING", 0)
    hard = image(code)
    assert len(hard.getcolors()) == 2
    dark = {point for point in inked(smooth) if smooth.getpixel(point)[0] < 8}
    assert dark <= inked(hard) <= inked(smooth)


def test_a_users_text_stays_text():
    text = "</text><script>a & b</script> 日本"
    drawn = picture(f'label(0, 0, "{text}" :: chr(0) :: chr(34))')
    [element] = ElementTree.fromstring(drawn.to_svg()).iter(f"{SVG}text")
    assert element.text == f'{text}\ufffd"'
    [img] = ElementTree.fromstring(drawn.to_bundle()["text/html"].replace("></div>", "/></div>"))
    assert text in img.get("alt")


def test_the_browsers_font_is_used_only_for_characters_that_ours_lacks():
    assert set(picture('label(0, 0, "Été, 42!")').to_bundle()) == {"image/png", "text/plain"}
    assert "π" in embedded(picture('label(0, 0, "π")').to_bundle()).decode()


def test_every_printable_ascii_character_has_a_look_of_its_own():
    drawn = image("canvas(900, 18);" + repeated(95, "label(9 * i, 0, chr(32 + i))"))
    assert len({drawn.crop((9 * i, 0, 9 * i + 9, 18)).tobytes() for i in range(95)}) == 95


def test_a_frame_lasts_as_long_as_the_program_slept_after_it():
    code = "back(9); frame(); sleep(0.04); sleep(0.04); back(9); frame(); back(9)"
    assert [duration for _, duration in frames(picture(code).to_png())] == [80, 50, 50]
