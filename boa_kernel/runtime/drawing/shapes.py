"""The things that a picture is made of. x grows to the right, and y grows downwards."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple


class Line(NamedTuple):
    """Its ends are round."""

    x1: float
    y1: float
    x2: float
    y2: float
    width: float
    colour: int


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    colour: int


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    colour: int


class Label(NamedTuple):
    """x, y is the top left of the text."""

    x: float
    y: float
    text: str
    colour: int


class Pixels:
    """Pixels that were drawn one after another. Packing them takes a tenth of the memory."""

    def __init__(self) -> None:
        self.numbers = array("i")
        """The x, y and colour of each."""

    def __len__(self) -> int:
        return len(self.numbers) // 3

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        numbers = iter(self.numbers)
        return zip(numbers, numbers, numbers, strict=True)


Shape = Line | Rectangle | Circle | Label | Pixels
