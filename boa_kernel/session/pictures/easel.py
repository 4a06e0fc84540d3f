"""Shows a cell's picture while it is being drawn, on a console that can update a display."""

import os
import time
from base64 import b64encode
from typing import Protocol, runtime_checkable

from boa_kernel.runtime.console import RichConsole
from boa_kernel.runtime.drawing.sketch import FRAME_SECONDS, Frame, Sketch, Watcher
from boa_kernel.session.pictures import png
from boa_kernel.session.pictures.raster import Raster
from boa_kernel.session.pictures.viewport import Extent
from boa_kernel.session.result import Bundle

_SECONDS_BETWEEN_UPDATES = 0.3
_SECONDS_FOR_A_FRAME = 2.0
"""An animation shows only whole frames, unless one takes longer than this to draw."""
_BYTES_PER_SECOND = 500_000
"""Half of what a Jupyter server lets a kernel print."""
_REST_AFTER_PAINTING = 3
"""The program runs for this many times as long as painting took, before the next update."""
_MOST_SMOOTHING = 100_000
_LONGEST_SIDE = 1_000
_UNFINISHED = "A picture is being drawn."


@runtime_checkable
class LiveConsole(RichConsole, Protocol):
    """A console that can change what it has shown. Any other is given only finished pictures."""

    @property
    def can_update(self) -> bool:
        """It is asked before each cell, since that may depend on which front end sent it."""

    def display_live(self, bundle: Bundle, display_id: str, /, *, is_new: bool) -> None:
        """Show a thing under an id if `is_new`, and otherwise replace the thing with that id."""


class Easel(Watcher):
    def __init__(self, console: LiveConsole) -> None:
        self.sketch = Sketch(self)
        self.display_id: str | None = None
        """Set once the picture has a place in the cell's output."""
        self._console = console
        self._shown = Frame(0, 0)
        self._extent, self._measured = Extent(), Frame(0, 0)
        self._raster: Raster | None = None
        self._next_update: float | None = None
        self._next_frame = self._line_is_free = self._painter_is_free = 0.0

    def on_shape(self) -> None:
        if self._next_update is None:
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
        elif time.monotonic() >= self._next_update:
            self._update()

    def on_frame(self) -> None:
        """Waits for the frame's turn. The frame is skipped if the last one was slow to show."""
        time.sleep(max(0, self._next_frame - time.monotonic()))
        self._next_frame = time.monotonic() + FRAME_SECONDS
        if time.monotonic() >= max(self._line_is_free, self._painter_is_free):
            self._update()

    def on_wait(self, seconds: float) -> None:
        is_wiped_between_frames = self.sketch.frames and self.sketch.is_blank
        is_due = time.monotonic() + seconds >= max(self._line_is_free, self._next_frame)
        if self.sketch.shapes and is_due and not is_wiped_between_frames:
            self._update()

    def take_place(self) -> None:
        """Is called before other output, so that the order never depends on the machine's speed."""
        if self.display_id is None and self.sketch.shapes:
            self._update()

    def show(self, bundle: Bundle) -> None:
        is_new = self.display_id is None
        self.display_id = self.display_id or os.urandom(16).hex()
        self._console.display_live(bundle, self.display_id, is_new=is_new)

    def _update(self) -> None:
        started, frame = time.monotonic(), self.sketch.now()
        if frame == self._shown:
            return
        image = b64encode(png.still(self._raster_for(frame).rows(self.sketch.shapes, frame)))
        self.show({"image/png": image.decode(), "text/plain": _UNFINISHED})
        self._shown, now = frame, time.monotonic()
        painting = now - started
        self._line_is_free = started + len(image) / _BYTES_PER_SECOND
        self._painter_is_free = now + painting * _REST_AFTER_PAINTING * (painting > FRAME_SECONDS)
        pause = _SECONDS_FOR_A_FRAME if self.sketch.frames else _SECONDS_BETWEEN_UPDATES
        self._next_update = max(now + pause, self._line_is_free, self._painter_is_free)
        self._next_frame = max(self._next_frame, started + FRAME_SECONDS)

    def _raster_for(self, frame: Frame) -> Raster:
        """Keeps the last one if the view has not moved, since it need only paint what is new."""
        shapes = self.sketch.shapes
        # An animation's view only ever grows, so that what moves is seen to move.
        if frame.start != self._measured.start and not self.sketch.frames:
            self._extent = Extent()
        elif frame.start != self._measured.start:
            self._extent.forget_outlines()
        self._extent.include(shapes[max(frame.start, self._measured.stop) : frame.stop])
        self._measured = frame
        viewport = self._extent.viewport(self.sketch.canvas)
        if max(viewport.width, viewport.height) > _LONGEST_SIDE:
            viewport = viewport.halved()
        is_smooth = self._extent.smoothing_work(viewport) < _MOST_SMOOTHING
        if self._raster is None or self._raster.viewport != viewport:
            self._raster = Raster(viewport, is_smooth=is_smooth)
        self._raster.is_smooth = is_smooth
        return self._raster
