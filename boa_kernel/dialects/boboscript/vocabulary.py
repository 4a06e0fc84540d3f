"""Boboscript's words, and the functions that need no declaration."""

from boa_kernel.runtime.library import LibraryFunction, Shape, library_of, table

WORDS = {
    "keywords": (
        *("if", "else", "elseif", "while", "for", "do", "return", "function", "module", "new"),
        *("struct", "class", "enum", "const", "final", "public", "private", "protected"),
    ),
    "constants": ("true", "false", "null"),
    "contextual": ("break", "continue", "extern", "self", "super", "Module"),
    "types": ("Int", "Float", "Double", "Char", "Bool", "String", "Void", "VOID_PTR"),
}
KEYWORDS = (*WORDS["keywords"], *WORDS["constants"])

ANY_NUMBER_OF_VALUES = {"x, ...": Shape.PRINTABLE}
LIBRARY = (
    table(
        LibraryFunction(
            "print",
            ANY_NUMBER_OF_VALUES,
            Shape.NOTHING,
            "Prints with spaces between, and ends the line.",
        ),
        LibraryFunction("write", ANY_NUMBER_OF_VALUES, Shape.NOTHING, "Prints, and adds nothing."),
    )
    | library_of("boboscript")
    | table(LibraryFunction("length", {"s": Shape.STRING}, Shape.INTEGER, "The length of s."))
)

WORDS_OUT_OF_PLACE = {
    "self": "`self` exists only inside a class's methods.",
    "super": "In a derived class, `super(...)` opens the constructor, and `super.m()` is a call.",
    **dict.fromkeys(("break", "continue"), "It is a statement of its own, inside a loop."),
}
