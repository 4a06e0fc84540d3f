"""Words BBB's syntax errors. The command line shows only the message, so it must stand alone."""

from boa_kernel.dialects.bbb.vocabulary import COMMANDS, RESERVED, STATEMENTS
from boa_kernel.parsing.failure import (
    ParseFailure,
    foreign_symbol,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unexpected,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_DESCRIPTIONS = {
    "NUMBER": "a value",
    "TARGET": "a line number",
    "RELATION": "a comparison (`=`, `<>`, `<`...)",
    "OPERATOR": "an operator",
    "=": "`=`",
    ")": "`)`",
    "SEPARATOR": "`;`",
    ",": "`,`",
    "goto": "`goto`",
    "to": "`to`",
    "step": "`step`",
    "END": "the end of the line",
}
_NO_ARRAYS = "it has no arrays, only integers and strings"
_USE_GOTO = "build it from `if` and `goto`"
_MISSING_STATEMENTS = {
    "dim": _NO_ARRAYS,
    **dict.fromkeys(("data", "read", "restore"), "give variables their values with `let`"),
    **dict.fromkeys(("def", "sub", "function"), "write a subroutine, and call it with `gosub`"),
    **dict.fromkeys(("while", "wend", "do", "loop", "until", "else", "on"), _USE_GOTO),
    **dict.fromkeys(("cls", "randomize", "poke", "option"), "leave the line out"),
}
_MISSING_SYMBOLS = {
    ":": "put each statement on a line of its own",
    "==": "write `=`",
    "!=": "write `<>`",
    "=<": "write `<=`",
    "=>": "write `>=`",
    "^": "multiply instead",
    "**": "multiply instead",
    "%": "for a remainder, write `mod`",
    "&&": "write `and`",
    "&": "join strings with `+`",
    "||": "write `or`",
    "?": "write `print`",
    "[": _NO_ARRAYS,
    "_": "a name is made of letters and digits",
    "#": "a comment starts with `'`",
    "//": "a comment starts with `'`",
}


def explain(failure: ParseFailure) -> ProgramError:
    for recognise in (
        pasted_character,
        _missing_statement,
        _missing_feature,
        _bad_token,
        _bad_condition,
        _misspelt_statement,
        unbalanced_bracket,
    ):
        if found := recognise(failure):
            return found
    descriptions = _DESCRIPTIONS
    if "print" in failure.expected:
        descriptions = {"print": "a statement"}
    elif "NAME" in failure.expected and "NUMBER" not in failure.expected:
        descriptions = {"NAME": "a variable"}
    elif "STRING" in failure.expected and "NUMBER" not in failure.expected:
        descriptions = {"STRING": "a file name in double quotes"}
    return unexpected(failure, descriptions, end="the end of the line")


def is_numbered(failure: ParseFailure) -> bool:
    return bool(failure.tokens) and failure.tokens[0].text.isdigit() and _starts_statement(failure)


def _starts_statement(failure: ParseFailure) -> bool:
    """After a leading number, anything but an operator begins a statement."""
    return len(failure.tokens) == 1 or failure.tokens[1].kind != "OPERATOR"


def _first_word(failure: ParseFailure) -> Span:
    tokens = failure.tokens[1:] if is_numbered(failure) else failure.tokens
    return tokens[0].span if tokens else failure.found


def _missing_statement(failure: ParseFailure) -> ProgramError | None:
    span = _first_word(failure)
    word = span.text.lower()
    is_assignment = any(token.text == "=" for token in failure.tokens[:3])
    if word in _MISSING_STATEMENTS and not is_assignment:
        return syntax_error(f"BBB has no `{word}`: {_MISSING_STATEMENTS[word]}", span)
    if word in COMMANDS and is_numbered(failure) and not is_assignment:
        return syntax_error(f"`{word}` is a command, so it goes on a line without a number", span)
    return None


def _missing_feature(failure: ParseFailure) -> ProgramError | None:
    if found := foreign_symbol(failure, _MISSING_SYMBOLS):
        span, advice = found
        return syntax_error(f"BBB has no `{span.text}`: {advice}", span)
    if decimal := failure.looking_at(r"[0-9]+\.[0-9]*|\.[0-9]+"):
        return syntax_error("BBB has no decimals, only whole numbers", decimal)
    if failure.found.text == "(" and failure.tokens and failure.tokens[-1].kind == "NAME":
        name = failure.tokens[-1]
        message = f"BBB has no arrays, and no function {wording.code(name.text)}"
        return syntax_error(f"{message}: it has only `abs`, `len`, `str` and `val`", name.span)
    if failure.found.text.lower() == "else":
        return syntax_error("BBB has no `else`: put that case on the next line", failure.found)
    if failure.previous(2).lower() == "next" and failure.found.text == ",":
        return syntax_error("each loop needs a `next` of its own", failure.found)
    return None


def _bad_token(failure: ParseFailure) -> ProgramError | None:
    if string := failure.looking_at(r'"[^"]*\Z'):
        return syntax_error('this string has no closing `"`', string)
    word = failure.found.text.lower()
    is_assigned = failure.looking_at(r"\w+\s*=") and "print" in failure.expected
    wants_variable = "NAME" in failure.expected and "NUMBER" not in failure.expected
    if word in RESERVED and (is_assigned or (wants_variable and "print" not in failure.expected)):
        return syntax_error(f"`{word}` is a keyword, so it cannot be a variable", failure.found)
    if word == "=" and failure.previous().lower() in RESERVED:
        keyword = failure.tokens[-1]
        return syntax_error(f"`{keyword.text}` is a keyword, not a variable", keyword.span)
    return None


def _bad_condition(failure: ParseFailure) -> ProgramError | None:
    if failure.previous().lower() == "then" and "TARGET" in failure.expected:
        return syntax_error("`if` can only jump: a line number must follow `then`", failure.found)
    if not failure.looking_at("[=<>]") or "OPERATOR" not in failure.expected:
        return None
    if _first_word(failure).text.lower() != "if":
        return syntax_error("a comparison can stand only in an `if`", failure.found)
    if brackets := failure.open_brackets():
        return syntax_error("a condition cannot go in brackets", brackets[-1].span)
    return syntax_error("join two comparisons with `and` or `or`", failure.found)


def _misspelt_statement(failure: ParseFailure) -> ProgramError | None:
    if not failure.tokens or failure.tokens[-1].span != _first_word(failure):
        return None
    word = failure.tokens[-1]
    if word.text.lower() in (*RESERVED, *COMMANDS) or not word.text[0].isalpha():
        return None
    guess = wording.did_you_mean(word.text, (*STATEMENTS, *COMMANDS))
    advice = guess or f"To assign to it, write {wording.code(word.text + ' = value')}."
    return syntax_error(f"{wording.code(word.text)} is not a statement. {advice}", word.span)
