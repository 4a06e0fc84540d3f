"""Boa's words: its keywords, and the functions that need no declaration."""

from boa_kernel.runtime.library import LibraryFunction, Shape, library_of, table

WORDS = {
    "keywords": ("if", "then", "else", "while", "do", "function", "return", "end"),
    "operators": ("and", "or", "xor"),
    "types": ("int", "float", "string"),
}
KEYWORDS = (*WORDS["keywords"], *WORDS["operators"], *WORDS["types"], "print", "stringofint")

LIBRARY = table(
    LibraryFunction("print", {"x": Shape.PRINTABLE}, Shape.NOTHING, "Prints x, and ends the line."),
    LibraryFunction("stringofnum", {"x": Shape.NUMBER}, Shape.STRING, "x, as it prints."),
    LibraryFunction("stringofint", {"x": Shape.NUMBER}, Shape.STRING, "The same as stringofnum."),
    LibraryFunction(
        "intofstring", {"s": Shape.STRING}, Shape.INTEGER, "The whole number that s spells."
    ),
    LibraryFunction("floatofstring", {"s": Shape.STRING}, Shape.REAL, "The number that s spells."),
) | library_of("boa")
