"""What other languages call things, and the rules that a correction states."""

from enum import StrEnum


class Rule(StrEnum):
    DOLLAR = "A variable's value is written with a `$`. Without it, a word is only a token."
    NO_DOLLAR = "To name a variable or a directive, leave out its `$`, its `@` and any quotes."
    AT = "A directive starts with `@`. Types and constants are directives too: `@int`, `@true`."
    ARGUMENTS = "Arguments follow their directive, with spaces between them and no brackets."
    SEPARATOR = "Items are separated by spaces, with no `,` or `;`."
    DECLARE = "A variable is made with `@var type name value`, with no `=`."
    ASSIGN = "A variable is changed with `@set name value`, with no `=`."
    FORMULA = "An operator goes between its values, and the whole formula in round brackets."
    OPERATOR = "The operators include `==`, `!=`, `<=`, `>=`, `&&`, `||`, `!`, `%` and `/`."
    POWER = "A power is written `@pow x y`."
    TEXT = "Text goes in double quotes."
    ONE_ITEM = "`@print` takes one item. Join text with `+`, and `@stringofnum` for other values."
    PLACEHOLDER = "Nothing inside a string is replaced. Join the parts with `+`."
    MISSING = "A line's end does not end a directive, so every argument must be written."
    NUMBER = "A float has digits on both sides of its point, and no exponent."
    BLOCK = "Code that runs later, or only sometimes, goes in `{ }`."
    ELSE = (
        "`@if` has one block. For two, write `@ifelse condition { ... } { ... }`, with no `else`."
    )
    CONDITION = "The condition of `@while` goes in braces, and that of `@if` does not."
    FOR = "`@for name from to { ... }` counts up by 1, and stops before `to`."
    FOREACH = "`@foreach array { ... }` calls each one `$element`."
    DEF = "A directive is defined with `@def name [types] { ... }`, which lists only types."
    NUMBERED = "Arguments have no names, and count from 0: the first is `$0`, and the second `$1`."
    ARRAY = "An array is written `[1 2 3]`, and its type `@primitive array`."
    ELEMENT = "`($a -> 0)` reads an element, and `@array.set $a 0 value` changes it."
    CHARACTER = "`->` on a string gives a code. For a one-character string, use `@substring`."
    INPUT = "`@input` takes a prompt, and gives the line that is typed."
    APPEND = "An array has a fixed length. `($a + [x])` is a new, longer one."
    MEMBER = "A `.` calls nothing. Write `@directive $x`, or `@call $x name []` for a method."
    FIELD = "`($x -> name)` reads a field, and `@put $x name value` changes it."
    LAMBDA = "A lambda is run with `@lambda $f [arguments]`."
    CLASS = "A class is `@class Name parent { @field ... }`. With no parent, write `@null`."
    COMMENT = "A comment starts with `#`, or stands between two `\\`."


def naming(written: str, ours: str) -> str:
    """The rule for a word that was written in the place of `ours`, such as `@print`."""
    return Rule.AT if f"@{written}" == ours else f"In directive Boa, this is written `{ours}`."


TYPES = {
    **dict.fromkeys(("int", "integer", "long"), "@int"),
    **dict.fromkeys(("float", "double", "real"), "@float"),
    **dict.fromkeys(("string", "str", "text", "char"), "@string"),
    **dict.fromkeys(("bool", "boolean"), "@bool"),
    **dict.fromkeys(("array", "list"), "@primitive array"),
    **dict.fromkeys(("dict", "dictionary"), "@primitive dict"),
    **dict.fromkeys(("any", "auto", "number", "void"), "@any"),
}
FIRST_VALUES = {"@float": "0.0", "@string": '""', "@bool": "@false", "@primitive array": "[]"}
CONSTANTS = {
    **{"true": "@true", "false": "@false"},
    **dict.fromkeys(("null", "none", "nil"), "@null"),
}
OPERATORS = {
    **{"=": "==", "===": "==", "!==": "!=", "<>": "!=", "=>": ">=", "=<": "<=", "//": "/"},
    **{"and": "&&", "or": "||", "mod": "%", "div": "/"},
}
DIRECTIVES = {
    **dict.fromkeys(("println", "printf", "puts", "echo", "say", "writeln", "output"), "print"),
    **dict.fromkeys(("console.log", "system.out.println"), "print"),
    **dict.fromkeys(("len", "size", "array.length", "array.size", "string.length"), "length"),
    **dict.fromkeys(("str", "tostring"), "stringofnum"),
    **dict.fromkeys(("parseint", "integer.parseint", "toint"), "intofstring"),
    **dict.fromkeys(("read", "readline", "prompt"), "input"),
    **{"system.out.print": "write", "sort": "sorted", "touppercase": "upper"},
    **{"tolowercase": "lower", "strip": "trim", "indexof": "find"},
}
CONVERSIONS = {"int": "intofstring", "float": "floatofstring", "string": "stringofnum"}
AS_OPERATORS = {
    **{"add": "+", "plus": "+", "concat": "+", "sub": "-", "mul": "*", "div": "/", "mod": "%"},
    **{"eq": "==", "equals": "==", "lt": "<", "gt": ">", "and": "&&", "or": "||"},
    **dict.fromkeys(("array.get", "get", "at", "index"), "->"),
}
"""Directives that someone might expect, where there is an operator."""
APPENDS = ("append", "push", "array.append", "array.push", "array.add")
ADVICE = (
    (r"\b[0-9]{1,3},000\b", "A number has no commas in it."),
    (r"@random +[0-9$]", "`@random` takes nothing. For a whole number, write `@randint 1 6`."),
    (r"@round +\S+ +[0-9]+ *$", "`@round` gives a whole number. For decimals, write `@fixed x 2`."),
    (r"@(?:max|min) +(?:\$\w+|\[.*\]) *$", "It compares two numbers. For an array, use `@fold`."),
    (r"@var +@\w+ +\w+ *,", "Each variable needs a `@var type name value` of its own."),
    (r"@var +@\w+ +[0-9]+[a-zA-Z]", "A name cannot start with a digit."),
    (r"@set +\$[0-9]", "An argument is a copy, so `@return` the new value, or take a pointer."),
    (r"@var +\S+ +[a-z]\w*-[a-z]", "A name has no `-` in it. Join its words with `_`."),
    (r'\{ *"[^"]*" *:', "Make a dictionary with `@dict.new`, and fill it with `@dict.put`."),
    (
        r"@for +\w+(?: +[-$\d]\w*){3} +\{",
        "`@for` has no step. Use `@while`, or multiply the counter.",
    ),
    (
        r"@foreach +\"",
        "For each character, count with `@for`, and use `@substring $s $i ($i + 1)`.",
    ),
    (r"for *\(.*;.*;[^)]*(?:--|=)", f"{Rule.FOR} For other steps, use `@while`."),
)
"""For lines that no respelling can mend."""
