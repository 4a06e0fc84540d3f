"""The common library: one table for the checkers, the lexers and the reference pages.

Parameters and results have a *shape*, which each dialect maps to its own types.
"""

from dataclasses import dataclass
from enum import Enum


class Shape(Enum):
    REAL = "float"
    """A floating-point number. An integer argument is converted."""
    NUMBER = "number"
    """An integer or a floating-point number. The result has the arguments' common type."""
    INTEGER = "integer"
    STRING = "string"
    SIZED = "string or array"
    PRINTABLE = "number or string"
    CONDITION = "condition"
    ANY = "any"
    NOTHING = "nothing"


@dataclass(frozen=True)
class LibraryFunction:
    name: str
    parameters: dict[str, Shape]
    result: Shape
    help: str
    is_directive: bool = False

    @property
    def usage(self) -> str:
        if self.is_directive:
            return " ".join([f"@{self.name}", *self.parameters])
        return f"{self.name}({', '.join(self.parameters)})"


def table(*functions: LibraryFunction) -> dict[str, LibraryFunction]:
    return {function.name: function for function in functions}


def _real(name: str, help_text: str) -> LibraryFunction:
    return LibraryFunction(name, {"x": Shape.REAL}, Shape.REAL, help_text)


_TWO_NUMBERS = {"a": Shape.NUMBER, "b": Shape.NUMBER}

COMMON_LIBRARY = table(
    _real("sqrt", "The square root of x, which must not be negative."),
    _real("sin", "The sine of x, in radians."),
    _real("cos", "The cosine of x, in radians."),
    _real("tan", "The tangent of x, in radians."),
    _real("exp", "The number e to the power of x."),
    _real("log", "The natural logarithm of x, which must be above 0."),
    LibraryFunction("pow", {"x": Shape.REAL, "y": Shape.REAL}, Shape.REAL, "x to the power of y."),
    LibraryFunction("abs", {"x": Shape.NUMBER}, Shape.NUMBER, "x without its sign."),
    LibraryFunction("floor", {"x": Shape.NUMBER}, Shape.INTEGER, "x rounded down."),
    LibraryFunction("min", _TWO_NUMBERS, Shape.NUMBER, "The smaller of a and b."),
    LibraryFunction("max", _TWO_NUMBERS, Shape.NUMBER, "The larger of a and b."),
    LibraryFunction("random", {}, Shape.REAL, "A random fraction, from 0 up to but excluding 1."),
    LibraryFunction(
        "seed",
        {"n": Shape.INTEGER},
        Shape.NOTHING,
        "Restarts the random numbers. The same n gives the same numbers.",
    ),
    LibraryFunction("clock", {}, Shape.REAL, "Seconds since the start. Subtract two readings."),
    LibraryFunction(
        "length",
        {"x": Shape.SIZED},
        Shape.INTEGER,
        "The number of characters in a string, or of elements in an array.",
    ),
    LibraryFunction(
        "substring",
        {"s": Shape.STRING, "start": Shape.INTEGER, "end": Shape.INTEGER},
        Shape.STRING,
        "The characters of s from start up to but excluding end, counted from 0.",
    ),
    LibraryFunction(
        "input",
        {"prompt": Shape.STRING},
        Shape.STRING,
        "Shows the prompt, and gives the line that is typed.",
    ),
    LibraryFunction(
        "assert",
        {"condition": Shape.CONDITION},
        Shape.NOTHING,
        "Stops with an AssertionError if the condition is false.",
    ),
)
