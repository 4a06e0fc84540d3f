"""The library's functions for drawing. They check their arguments, and add to the sketch."""

import math
from collections.abc import Callable, Collection
from typing import TypeVar

from boa_kernel.runtime.drawing import colours
from boa_kernel.runtime.drawing.shapes import Circle, Label, Line, Rectangle
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import SCRIPTING_DIALECTS, Effect, Topic
from boa_kernel.text.diagnostics import Kind

_Function = TypeVar("_Function", bound=Callable[..., None])

TOPIC = Topic("Drawing")
_DIALECTS = (*SCRIPTING_DIALECTS, "bbb")
LONGEST_SIDE = 2_000
_FARTHEST = 1_000_000_000
"""Coordinates up to this size fit in 32 bits."""


def _row(
    signature: str,
    help_text: str,
    example: str,
    *,
    draws: bool = False,
    dialects: Collection[str] = _DIALECTS,
) -> Callable[[_Function], _Function]:
    """A function that `draws` may update the picture on the screen, and may meet a limit."""
    return TOPIC.add(
        signature,
        help_text,
        example=example.replace("; ", ";\n"),
        dialects=dialects,
        effect=Effect.OUTSIDE if draws else Effect.STATE,
        faults=(Kind.VALUE, Kind.LIMIT) if draws else (Kind.VALUE,),
    )


def _check(*numbers: float) -> None:
    for number in numbers:
        if not -_FARTHEST <= number <= _FARTHEST:
            hint = f"Positions, sizes and angles must be from {-_FARTHEST:,} to {_FARTHEST:,}."
            raise Fault(Kind.VALUE, f"cannot draw with {number:.7g}", hint)


@_row(
    "forward(distance: float)",
    "Moves the turtle ahead, drawing a line. It starts in the middle, facing right.",
    "forward(80); left(90); forward(40)",
    draws=True,
)
def forward(context: Context, distance: float) -> None:
    _check(distance)
    x, y = context.sketch.position
    angle = math.radians(context.sketch.heading)
    # Rounding makes right angles exact: the cosine of 90 degrees comes out as 6e-17.
    across, up = round(math.cos(angle), 15), round(math.sin(angle), 15)
    moveto(context, x + distance * across, y - distance * up)


@_row("back(distance: float)", "Moves the turtle backwards.", "back(80)", draws=True)
def back(context: Context, distance: float) -> None:
    _check(distance)
    forward(context, -distance)


@_row("left(degrees: float)", "Turns the turtle to its left.", "forward(60); left(45); forward(60)")
def left(context: Context, degrees: float) -> None:
    _check(degrees)
    context.sketch.heading = (context.sketch.heading + degrees) % 360


@_row(
    "right(degrees: float)", "Turns the turtle to its right.", "forward(60); right(45); forward(60)"
)
def right(context: Context, degrees: float) -> None:
    _check(degrees)
    left(context, -degrees)


@_row(
    "moveto(x: float, y: float)",
    "Moves the turtle to x, y without turning it, drawing a line. y grows downwards.",
    "moveto(80, 40)",
    draws=True,
)
def moveto(context: Context, x: float, y: float) -> None:
    _check(x, y)
    sketch = context.sketch
    if sketch.is_pen_down:
        sketch.add(Line(*sketch.position, x, y, sketch.pen_width, sketch.colour))
    sketch.moved_to = (x, y)


@_row(
    "penup()",
    "Lifts the pen, so that the turtle moves without drawing.",
    "forward(30); penup(); forward(30); pendown(); forward(30)",
)
def penup(context: Context) -> None:
    context.sketch.is_pen_down = False


@_row(
    "pendown()",
    "Lowers the pen, so that the turtle draws again.",
    "forward(30); penup(); forward(30); pendown(); forward(30)",
)
def pendown(context: Context) -> None:
    context.sketch.is_pen_down = True


@_row(
    "color(name: string)",
    'Sets the colour of what is drawn next: a CSS name such as "red", or "#rrggbb".',
    'color("tomato"); circle(0, 0, 40)',
)
def color(context: Context, name: str) -> None:
    context.sketch.colour = colours.parse(name)


@_row(
    "rgb(red: float, green: float, blue: float)",
    "Sets the colour from amounts of red, green and blue, each from 0 to 255.",
    "rgb(255, 160, 0); circle(0, 0, 40)",
)
def rgb(context: Context, red: float, green: float, blue: float) -> None:
    context.sketch.colour = colours.mix(red, green, blue)


@_row("penwidth(width: float)", "Sets the width of lines. It starts as 1.", "penwidth(8); back(80)")
def penwidth(context: Context, width: float) -> None:
    _check(width)
    if width <= 0:
        hint = "To move without drawing, lift the pen with `penup`."
        raise Fault(Kind.VALUE, f"the pen's width must be above 0, not {width:.7g}", hint)
    context.sketch.pen_width = width


@_row(
    "pixel(x: float, y: float)",
    "Colours the pixel at x, y.",
    "canvas(8, 4); pixel(0, 0); pixel(2, 1)",
    draws=True,
)
def pixel(context: Context, x: float, y: float) -> None:
    _check(x, y)
    context.sketch.add_pixel(math.floor(x), math.floor(y))


@_row(
    "line(x1: float, y1: float, x2: float, y2: float)",
    "Draws a line from x1, y1 to x2, y2. The turtle stays where it is.",
    "line(0, 0, 80, 40)",
    draws=True,
)
def line(context: Context, x1: float, y1: float, x2: float, y2: float) -> None:
    _check(x1, y1, x2, y2)
    sketch = context.sketch
    sketch.add(Line(x1, y1, x2, y2, sketch.pen_width, sketch.colour))


@_row(
    "rectangle(x: float, y: float, width: float, height: float)",
    "Fills a rectangle whose top left is x, y. A negative size goes left, or up.",
    "rectangle(0, 0, 80, 40)",
    draws=True,
)
def rectangle(context: Context, x: float, y: float, width: float, height: float) -> None:
    _check(x, y, width, height)
    (x1, x2), (y1, y2) = sorted((x, x + width)), sorted((y, y + height))
    context.sketch.add(Rectangle(x1, y1, x2, y2, context.sketch.colour))


@_row(
    "circle(x: float, y: float, radius: float)",
    "Fills a circle whose centre is x, y.",
    "circle(0, 0, 40)",
    draws=True,
)
def circle(context: Context, x: float, y: float, radius: float) -> None:
    _check(x, y, radius)
    if radius < 0:
        raise Fault(Kind.VALUE, f"a circle's radius cannot be negative, and this is {radius:.7g}")
    context.sketch.add(Circle(x, y, radius, context.sketch.colour))


_LABEL_HELP = "Writes text in the picture, with its top left at x, y."


# Directive Boa already has a `@label`, which is where a `@goto` goes.
@_row(
    "drawlabel(x: float, y: float, text: number or string)",
    _LABEL_HELP,
    'drawlabel(0, 0, "Hello")',
    draws=True,
    dialects=["directive"],
)
@_row(
    "label(x: float, y: float, text: number or string)",
    _LABEL_HELP,
    'label(0, 0, "Hello")',
    draws=True,
    dialects=[each for each in _DIALECTS if each != "directive"],
)
def label(context: Context, x: float, y: float, text: str) -> None:
    _check(x, y)
    context.sketch.add(Label(x, y, text, context.sketch.colour))


@_row(
    "canvas(width: integer, height: integer)",
    "Fixes the area, with 0, 0 at its top left. Without it, the picture fits what is drawn.",
    "canvas(200, 100); circle(0, 0, 60)",
)
def canvas(context: Context, width: int, height: int) -> None:
    if not (1 <= width <= LONGEST_SIDE and 1 <= height <= LONGEST_SIDE):
        hint = f"Each side must be from 1 to {LONGEST_SIDE:,}."
        raise Fault(Kind.VALUE, f"a canvas cannot be {width} by {height}", hint)
    context.sketch.canvas = (width, height)


@_row(
    "frame()",
    "Ends one frame of an animation. The picture stays, unless it is wiped.",
    "circle(0, 0, 20); frame(); wipe(); circle(40, 0, 20); frame()",
    draws=True,
)
def frame(context: Context) -> None:
    context.sketch.end_frame()


@_row(
    "wipe()",
    "Empties the picture. The turtle, the pen and the canvas stay as they are.",
    "circle(0, 0, 40); wipe(); rectangle(0, 0, 80, 40)",
)
def wipe(context: Context) -> None:
    context.sketch.wipe()
