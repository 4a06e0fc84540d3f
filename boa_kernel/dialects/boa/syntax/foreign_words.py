"""What students bring from other languages, and what Boa has instead."""

from boa_kernel.dialects.boa.syntax.comments import CLOSING_HINT

_POWER = "For a power, write `pow(x, y)`."
_NO_BOOLEANS = "Boa has no Booleans. Use an int: 0 is false, and any other is true."
_DECLARE = "Declare a variable with its type: `int`, `float` or `string`, as in `int n = 0;`."
_DEFINE = "Write `function name(int a, float b) = { ... }`."
_ELSE_IF = "Put the next `if` inside the block: `else { if (...) then { ... } else { ... } }`."
_PRINT = "Write `print(value)`."

FOREIGN_SYMBOLS = {
    "&&": "Write `and`, with brackets around comparisons: `(a < b) and (c < d)`.",
    "||": "Write `or`, with brackets around comparisons: `(a < b) or (c < d)`.",
    "&": "Write `and`. To join strings, write `::`.",
    "|": "Write `or`.",
    "^": f"{_POWER} For exclusive or, write `xor`.",
    "**": _POWER,
    "//": f"For division that rounds down, write `%`. {CLOSING_HINT}",
    "/*": CLOSING_HINT,
    "++": "Write `n = n + 1`.",
    "--": "Write `n = n - 1`.",
    "<>": "Write `!=`.",
    "=>": "Write `>=`.",
    "=<": "Write `<=`.",
    "===": "Write `==`.",
    ":=": "Write `=`.",
    **{f"{operator}=": f"Write `n = n {operator} amount`." for operator in "+-*/%"},
}

FOREIGN_WORDS = {
    **dict.fromkeys(("true", "false", "True", "False", "bool", "boolean"), _NO_BOOLEANS),
    **dict.fromkeys(("var", "let", "const", "auto", "long", "char"), _DECLARE),
    **dict.fromkeys(("def", "fn", "func", "void"), _DEFINE),
    **dict.fromkeys(("elif", "elseif", "elsif"), _ELSE_IF),
    **dict.fromkeys(("println", "printf", "puts", "echo"), _PRINT),
    **dict.fromkeys(("break", "continue"), "A loop ends only by its condition, or by `return`."),
    "for": "Boa's only loop is `while (condition) do { ... }`.",
    "not": "Write `!`.",
    "integer": "Write `int`.",
    "double": "Write `float`.",
    "len": "Write `length(x)`.",
    "str": "The type is `string`. To turn a number into one, write `stringofnum(x)`.",
    "mod": "Write `remainder(a, b)`, since `%` divides and rounds down.",
}

NO_CASTS = (
    "Numbers convert when they are assigned. "
    "For text, there are `stringofnum`, `intofstring` and `floatofstring`."
)
