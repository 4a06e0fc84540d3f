"""The library's basics. Their rows have no implementation, because each dialect compiles them
to IR nodes, or to the intrinsics that suit its own types. Their examples are in each `help.txt`.
"""

from boa_kernel.runtime.library.rows import LibraryFunction, Shape, table


def _real(name: str, help_text: str) -> LibraryFunction:
    return LibraryFunction(name, {"x": Shape.REAL}, Shape.REAL, help_text)


_TWO_NUMBERS = {"a": Shape.NUMBER, "b": Shape.NUMBER}

BASICS = table(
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
