"""Shows variables and the objects that they reach as a still picture, for `%draw`."""

from collections.abc import Iterable, Mapping
from html import escape

from boa_kernel.runtime.views import View
from boa_kernel.session.diagrams import descriptions, indexes, shapes
from boa_kernel.session.diagrams.scenes import Moment, Scenes
from boa_kernel.session.diagrams.snapshots import GLOBALS, Call, Camera
from boa_kernel.session.display import Bundle

_TEXT_STYLE = "font-size: 13px; line-height: 18px; white-space: pre-wrap;"


def draw(variables: Mapping[str, View], code: Iterable[str], *, has_bars: bool) -> Bundle:
    """`code` is searched for variables that are used as indexes."""
    snapshot = Camera().take([Call(GLOBALS, "globals", variables)])
    uses = {use for text in code for use in indexes.uses_in(text)}
    scenes = Scenes([Moment(snapshot, indexes.pointers(snapshot, uses))], has_bars=has_bars)
    [scene], text = scenes, descriptions.listing(snapshot)
    # An untrusted notebook drops the SVG's tags and keeps what is inside them. The description
    # then shows, and the labels, which have lost their size, do not.
    description = f'<pre style="{_TEXT_STYLE}">{escape(text)}</pre>'
    picture = shapes.svg(scene, scenes.width, scenes.height, description)
    notes = "".join(f"<p>{escape(note)}</p>" for note in snapshot.notes)
    frame = 'class="boa-memory tex2jax_ignore mathjax_ignore" style="font-size: 0; overflow: auto;"'
    return {"text/html": f"<div {frame}>{picture}</div>{notes}", "text/plain": text}
