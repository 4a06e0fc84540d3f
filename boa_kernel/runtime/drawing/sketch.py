"""One cell's drawing: the shapes in the order they were drawn, its frames, and the pen."""

from typing import NamedTuple, Protocol, runtime_checkable

from boa_kernel.runtime.drawing.colours import BLACK
from boa_kernel.runtime.drawing.shapes import Circle, Label, Line, Pixels, Rectangle, Shape
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind

MOST_SHAPES = 200_000
MOST_PIXELS = 2_000_000
MOST_FRAMES = 1_000
_SIZE_OF_ONE_SHAPE, _HEAVIEST = 40, 10
FRAME_SECONDS = 0.05
"""How long a frame lasts, unless the program sleeps for longer."""


class Frame(NamedTuple):
    """The picture at one moment, which is `shapes[start:stop]`."""

    start: int
    stop: int
    slept: float = 0.0
    """Seconds that the program slept before it ended the next frame."""

    @property
    def seconds(self) -> float:
        return max(FRAME_SECONDS, self.slept)


class Watcher:
    """Is told how a sketch changes, so that it can show it. This one shows nothing."""

    def on_shape(self) -> None:
        pass

    def on_frame(self) -> None:
        pass

    def on_wait(self, seconds: float) -> None:
        """The program is about to stand still for this long."""


class Sketch:
    def __init__(self, watcher: Watcher | None = None, *, keeps_shapes: bool = True) -> None:
        self.shapes: list[Shape] = []
        """Wiped shapes stay here, because earlier frames may show them."""
        self.frames: list[Frame] = []
        self.canvas: tuple[int, int] | None = None
        self.colour, self.pen_width, self.is_pen_down = BLACK, 1.0, True
        self.heading = 0.0
        """Degrees anticlockwise from the right."""
        self.moved_to: tuple[float, float] | None = None
        self._watcher = watcher or Watcher()
        self._keeps_shapes = keeps_shapes
        self._first_unwiped = self._shape_count = self._pixel_count = 0
        self._open_pixels: Pixels | None = None

    @property
    def position(self) -> tuple[float, float]:
        """The turtle's. It is in the middle until it has moved."""
        width, height = self.canvas or (0, 0)
        return self.moved_to or (width / 2, height / 2)

    @property
    def is_blank(self) -> bool:
        return self._first_unwiped == len(self.shapes)

    def add(self, shape: Shape) -> None:
        if not self._keeps_shapes:
            return
        counts_as = _weight(shape)
        if self._shape_count + counts_as > MOST_SHAPES:
            raise _too_many(MOST_SHAPES, "shapes")
        self._shape_count += counts_as
        self._open_pixels = None
        self.shapes.append(shape)
        self._watcher.on_shape()

    def add_pixel(self, x: int, y: int) -> None:
        if not self._keeps_shapes:
            return
        if self._pixel_count == MOST_PIXELS:
            raise _too_many(MOST_PIXELS, "pixels")
        self._pixel_count += 1
        # The order of these steps means that an interrupt never leaves an empty `Pixels` behind.
        pixels = self._open_pixels or Pixels()
        pixels.numbers.extend((x, y, self.colour))
        if pixels is not self._open_pixels:
            self.shapes.append(pixels)
            self._open_pixels = pixels
        self._watcher.on_shape()

    def wipe(self) -> None:
        self._first_unwiped = self.now().stop

    def end_frame(self) -> None:
        if not self._keeps_shapes:
            return
        if len(self.frames) == MOST_FRAMES:
            raise _too_many(MOST_FRAMES, "frames")
        self.frames.append(self.now())
        self._watcher.on_frame()

    def before_sleep(self, seconds: float) -> None:
        """A replay follows the sleeps and not the clock, so that it is the same on any machine."""
        if self.frames:
            last = self.frames[-1]
            self.frames[-1] = last._replace(slept=last.slept + seconds)
        self._watcher.on_wait(seconds)

    def now(self) -> Frame:
        """The picture as it stands. Later drawing does not change the shapes that this covers."""
        self._open_pixels = None
        return Frame(self._first_unwiped, len(self.shapes))

    def all_frames(self) -> list[Frame]:
        """What was drawn after the last `frame()` is one more frame. A still picture has one."""
        now = self.now()
        if self.frames and (self.is_blank or now.stop == self.frames[-1].stop):
            return list(self.frames)
        return [*self.frames, now]


@runtime_checkable
class SketchHolder(Protocol):
    """A console that shows drawings. It supplies a new sketch for each cell."""

    sketch: Sketch


def _weight(shape: Shape) -> int:
    """How many shapes it counts as. A large one counts as several, as it takes longer to paint."""
    size = 0.0
    match shape:
        case Line(x1, y1, x2, y2, width):
            size = max(abs(x2 - x1), abs(y2 - y1), width)
        case Rectangle(_, top, _, bottom):
            size = bottom - top
        case Circle(_, _, radius):
            size = 2 * radius
        case Label(_, _, text):
            return max(1, len(text))
    return min(1 + int(size // _SIZE_OF_ONE_SHAPE), _HEAVIEST)


def _too_many(limit: int, things: str) -> Fault:
    hint = "Check that the loop ends. The picture shows what was drawn until then."
    if things == "shapes":
        hint += (
            f"\nA large shape counts as up to {_HEAVIEST}, and a label as one for each character."
        )
    return Fault(Kind.LIMIT, f"one cell or program can draw at most {limit:,} {things}", hint)
