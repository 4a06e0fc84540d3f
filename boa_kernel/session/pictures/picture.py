"""A finished sketch, in each of the forms that can be shown or saved.

A notebook is never given `image/svg+xml`: JupyterLab hides it when the notebook is untrusted, and
nbconvert needs Inkscape to put it in LaTeX, even where there is a PNG beside it.
"""

from base64 import b64encode
from functools import cached_property
from html import escape
from importlib.resources import files

from boa_kernel.runtime.drawing.shapes import Label
from boa_kernel.runtime.drawing.sketch import Frame, Sketch
from boa_kernel.session.pictures import description, font, png, svg
from boa_kernel.session.pictures.raster import Raster
from boa_kernel.session.pictures.viewport import Extent, Viewport
from boa_kernel.session.result import Bundle

MOST_IMAGE_BYTES = 1_000_000
"""For one still image in a notebook, before base64 makes it a third larger."""
MOST_ANIMATION_BYTES = 2_000_000
_MOST_SMOOTHING = 600_000
"""Pixels along outlines. Smoothing this many takes a few seconds."""


class Picture:
    """Nothing is painted until one of its forms is asked for."""

    def __init__(self, sketch: Sketch) -> None:
        self._shapes, self._canvas = sketch.shapes, sketch.canvas
        self._frames = sketch.all_frames()
        self._last_shapes = self._shapes[self._frames[-1].start : self._frames[-1].stop]

    def to_png(self) -> bytes:
        """A PNG file at full size, which is animated if there are several frames."""
        if len(self._frames) == 1:
            return png.still(self._last_rows)
        return png.animated(self._last_rows, self._bands(self._frames, self._viewport))

    def to_svg(self) -> str:
        """An SVG file of the last frame."""
        return svg.document(self._last_shapes, self._viewport, self.summary)

    def to_text(self) -> str:
        return f"{self.summary}\n{description.miniature(self._last_rows)}".rstrip()

    @cached_property
    def summary(self) -> str:
        size = " by ".join(f"{round(side, 2):g}" for side in self._canvas or self._extent.size)
        contents = description.contents(self._last_shapes)
        if len(self._frames) == 1:
            return f"A picture, {size}: {contents}"
        return f"An animation of {len(self._frames):,} frames, {size}. The last has {contents}"

    def to_bundle(self) -> Bundle:
        """The forms for a notebook, reduced if they would be too large, with a note saying so."""
        viewport, rows, notes = self._viewport, self._last_rows, []
        while len(image := png.still(rows)) > MOST_IMAGE_BYTES:
            viewport = viewport.halved()
            rows = self._raster(viewport).rows(self._shapes, self._frames[-1])
            notes = [f"It is shown at {viewport.width} by {viewport.height}."]
        shown, script = None, ""
        if len(self._frames) > 1:
            bands = self._bands_that_fit(viewport)
            if len(bands) < len(self._frames):
                notes.append(f"The replay has {len(bands):,} of its frames.")
            shown = _data_url("image/png", png.animated(rows, bands))
            script = files(__package__).joinpath("player.js").read_text(encoding="utf-8")
        elif self._needs_browser_font() and len(drawn := self.to_svg().encode()) < MOST_IMAGE_BYTES:
            # Inside an `img`, an SVG can run no script, and so is shown even when untrusted.
            shown, notes = _data_url("image/svg+xml", drawn), []
        elif notes:
            shown = _data_url("image/png", image)
        note = " ".join(["This picture is too large for a notebook.", *notes]) if notes else ""
        bundle = {
            "image/png": b64encode(image).decode(),
            "text/plain": f"{self.to_text()}\n{note}".rstrip(),
        }
        if shown:
            bundle["text/html"] = _html(shown, self.summary, note, script)
        return bundle

    @cached_property
    def _extent(self) -> Extent:
        """It covers every frame, so that the view stands still while an animation plays."""
        extent, reached = Extent(), 0
        for frame in self._frames:
            extent.include(self._shapes[max(frame.start, reached) : frame.stop])
            reached = frame.stop
        return extent

    @cached_property
    def _viewport(self) -> Viewport:
        return self._extent.viewport(self._canvas)

    @cached_property
    def _last_rows(self) -> list[bytes]:
        return self._raster(self._viewport).rows(self._shapes, self._frames[-1])

    def _raster(self, viewport: Viewport) -> Raster:
        return Raster(viewport, is_smooth=self._extent.smoothing_work(viewport) < _MOST_SMOOTHING)

    def _needs_browser_font(self) -> bool:
        labels = (each for each in self._last_shapes if isinstance(each, Label))
        return not all(font.can_write(label.text) for label in labels)

    def _bands(
        self, frames: list[Frame], viewport: Viewport, most_bytes: float = float("inf")
    ) -> list[png.Band]:
        """Stops short of the frame that would exceed `most_bytes`."""
        raster, bands = self._raster(viewport), []
        for band in png.bands((raster.rows(self._shapes, each), each.seconds) for each in frames):
            if (most_bytes := most_bytes - len(band.data)) < 0:
                break
            bands.append(band)
        return bands

    def _bands_that_fit(self, viewport: Viewport) -> list[png.Band]:
        frames, step = self._frames, 1
        while len(bands := self._bands(frames, viewport, MOST_ANIMATION_BYTES)) < len(frames):
            # Frames tend to grow, so the latest that fitted is the best guide to the rest.
            room = MOST_ANIMATION_BYTES // len(bands[-1].data) if bands else 1
            step = max(2 * step, -(-len(self._frames) // room))
            groups = [self._frames[at : at + step] for at in range(0, len(self._frames), step)]
            # The last frame of each group stands for all of it, so the replay takes as long.
            frames = [g[-1]._replace(slept=sum(each.seconds for each in g)) for g in groups]
            if len(frames) == 1:
                return self._bands(frames, viewport)
        return bands


def _data_url(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{b64encode(data).decode()}"


def _html(url: str, summary: str, note: str, script: str) -> str:
    image = f'<img src="{url}" alt="{escape(summary)}" style="max-width: 100%">'
    caption = f"<p>{escape(note)}</p>" if note else ""
    if not script:
        return f"<div>{image}{caption}</div>"
    return f'<div class="boa-animation">{image}{caption}</div><script>{script}</script>'
