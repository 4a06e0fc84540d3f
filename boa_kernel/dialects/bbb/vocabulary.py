"""BBB's words and functions."""

from boa_kernel.runtime.library import LibraryFunction, Shape, table

STATEMENTS = ("end", "for", "next", "gosub", "return", "goto", "if", "let", "input", "print")
COMMANDS = ("run", "list", "delete", "renum", "new", "store", "load", "save")

LIBRARY = table(
    LibraryFunction("abs", {"n": Shape.INTEGER}, Shape.INTEGER, "n without its sign."),
    LibraryFunction("len", {"s$": Shape.STRING}, Shape.INTEGER, "The number of characters in s$."),
    LibraryFunction("str", {"n": Shape.INTEGER}, Shape.STRING, "n, as it prints."),
    LibraryFunction(
        "val",
        {"s$": Shape.STRING},
        Shape.INTEGER,
        "The number that s$ spells. Anything but digits, even a sign, is an error.",
    ),
)

WORDS = {
    "keywords": (*STATEMENTS, "to", "step"),
    "operators": ("and", "or", "not", "mod"),
    "spellings": ("then", "go", "sub", "stop"),
    "commands": COMMANDS,
}
RESERVED = (*WORDS["keywords"], *WORDS["operators"], *LIBRARY)
