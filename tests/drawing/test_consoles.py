"""How a picture reaches each kind of console. The clock is a fake, so nothing here waits."""

import signal

import pytest

from boa_kernel import Session
from boa_kernel.session.pictures import easel
from tests.support.pictures import inked, opened, repeated


class Clock:
    """It moves on by a millisecond each time that it is read."""

    def __init__(self):
        self.now = 1000.0

    def monotonic(self):
        self.now += 0.001
        return self.now

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(easel, "time", clock := Clock())
    return clock


class Plain:
    def __init__(self):
        self.events = []

    def write(self, text):
        self.events.append(("write", text))

    def read_line(self, prompt):
        self.events.append(("read", prompt))
        return ""

    def report(self, notice):
        self.events.append(("report", notice))

    def after(self, code):
        self.result = Session("boa", console=self).run(code)
        return [kind for kind, _ in self.events]

    def images(self):
        return [opened(shown["image/png"]) for _, shown in self.events if isinstance(shown, dict)]


class Rich(Plain):
    def display(self, bundle):
        self.events.append(("display", bundle))

    def clear(self):
        self.events.clear()


class Live(Rich):
    can_update = True

    def display_live(self, bundle, display_id, *, is_new):
        self.events.append(("new" if is_new else "update", bundle))


LONG = "canvas(400, 300);" + repeated(2000, "pixel(remainder(i, 400), i % 400)")
FILM = "canvas(400, 300);" + repeated(20, "wipe(); pixel(i, 0); pixel(i, 1); frame()")


def test_a_plain_console_is_given_the_text_form():
    console = Plain()
    assert console.after('write("a"); forward(30)') == ["write", "write"]
    assert console.events[1][1].startswith("\nA picture, 30 by 0")


@pytest.mark.parametrize("code", [LONG, FILM])
def test_a_console_that_cannot_update_is_given_the_finished_picture(code, clock):
    assert Rich().after(code) == ["display"]
    assert clock.now == 1000


def test_a_quick_drawing_is_one_ordinary_display():
    assert Live().after("forward(30); left(90); forward(30)") == ["display"]


def test_a_long_drawing_appears_as_it_grows_a_few_times_a_second():
    console = Live()
    first, *rest = console.after(LONG)
    assert (first, set(rest)) == ("new", {"update"})
    sizes = [len(inked(image)) for image in console.images()]
    assert sizes == sorted(set(sizes))
    assert 3 < len(sizes) < 10
    assert sizes[-1] == 2000


def test_an_animation_plays_whole_frames_at_twenty_a_second(clock):
    console = Live()
    console.after(FILM)
    boxes = [image.point(lambda level: 255 - level).getbbox() for image in console.images()]
    assert boxes == [(i, 0, i + 1, 2) for i in [*range(20), 19]]
    assert clock.now - 1000 == pytest.approx(1, abs=0.1)


def test_large_frames_are_skipped_so_as_not_to_flood_the_browser(clock, monkeypatch):
    monkeypatch.setattr(easel, "_BYTES_PER_SECOND", 4_000)
    console = Live()
    console.after(FILM)
    *sent, _, _ = [len(bundle["image/png"]) for _, bundle in console.events]
    assert 0 < sum(sent) <= 4_000 * (clock.now - 1000)


def test_the_picture_stands_where_the_drawing_began():
    kinds = Live().after("print(1); forward(30); print(2); forward(30)")
    assert kinds == ["write", "new", "write", "update"]


def test_the_picture_is_up_to_date_before_a_prompt():
    console = Live()
    code = 'canvas(400, 9); pixel(0, 0); input(""); pixel(1, 0);'
    assert console.after(code) == ["new", "read", "update"]
    assert [len(inked(image)) for image in console.images()] == [1, 2]


def test_the_picture_is_shown_after_an_interrupt():
    class Interrupting(Rich):
        def write(self, text):
            signal.raise_signal(signal.SIGINT)

    console = Interrupting()
    assert console.after("forward(30); print(1); forward(30)") == ["display"]
    assert console.result.error.kind == "KeyboardInterrupt"
    assert "1 line," in console.events[0][1]["text/plain"]


def test_the_picture_is_up_to_date_before_a_sleep():
    console = Live()
    assert console.after("canvas(400, 9); pixel(0, 0); sleep(0.01); pixel(1, 0)") == [
        "new",
        "update",
    ]
    assert [len(inked(image)) for image in console.images()] == [1, 2]
