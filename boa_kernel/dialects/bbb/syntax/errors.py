"""Words BBB's syntax errors. The command line shows only the message, so it must stand alone."""

import math
import re

from boa_kernel.dialects.bbb.syntax.error_format import NeedsFractions
from boa_kernel.dialects.bbb.vocabulary import (
    ADDED_STATEMENTS,
    COMMANDS,
    DRAWING,
    RESERVED,
    STATEMENTS,
)
from boa_kernel.parsing.failure import (
    ParseFailure,
    foreign_symbol,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unexpected,
)
from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

DECIMAL = r"(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+"
NO_DECIMALS = "BBB has no decimals, only whole numbers: count in smaller units, such as cents"

_DESCRIPTIONS = {
    "NUMBER": "a value",
    "DATUM": "a value",
    "TARGET": "a line number",
    "RELATION": "a comparison (`=`, `<>`, `<`...)",
    "OPERATOR": "an operator",
    "=": "`=`",
    ")": "`)`",
    "SEPARATOR": "`;`",
    ",": "`,`",
    "then": "`then`",
    "goto": "`goto`",
    "gosub": "`gosub`",
    "to": "`to`",
    "step": "`step`",
    "END": "the end of the line",
}
_USE_GOTO = "build it from `if` and `goto`"
_MISSING_STATEMENTS = {
    **dict.fromkeys(("def", "sub", "function"), "write a subroutine, and call it with `gosub`"),
    **dict.fromkeys(("while", "wend", "do", "loop", "until", "else"), _USE_GOTO),
    **dict.fromkeys(("cls", "poke", "option", "clear"), "leave it out"),
}
_MISSING_SYMBOLS = {
    "><": "write `<>`",
    "==": "write `=`",
    "!=": "write `<>`",
    "=<": "write `<=`",
    "=>": "write `>=`",
    "**": "write `^`",
    "%": "for a remainder, write `mod`",
    "&&": "write `and`",
    "&": "join strings with `+`",
    "||": "write `or`",
    "?": "write `print`",
    "[": "an index goes in round brackets",
    "@": "make an array with `dim`, and use its name",
    "_": "a name is made of letters and digits",
    "#": "a comment starts with `'`",
    "//": "a comment starts with `'`",
}
_JOINED_KEYWORD = re.compile(
    r"(?:rem|print|input|goto|gosub|for|next|if|then|to|step|let|dim|read|data|on)(?=[a-z0-9])",
    re.IGNORECASE,
)


def explain(failure: ParseFailure) -> ProgramError:
    for recognise in (
        pasted_character,
        _missing_statement,
        _missing_feature,
        _drawing_without_brackets,
        _bad_token,
        _bad_condition,
        _bad_list,
        _misspelt_statement,
        _joined_keyword,
        unbalanced_bracket,
    ):
        if found := recognise(failure):
            return found
    descriptions = _DESCRIPTIONS
    if "print" in failure.expected:
        descriptions = {"print": "a statement"}
    elif failure.expected >= {"TARGET", "NUMBER"}:
        descriptions = {"TARGET": "a line number"}
    elif "DATUM" in failure.expected:
        descriptions = {"DATUM": "a number or a string"}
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


def _statement(failure: ParseFailure) -> list[Token]:
    """What was read of the last statement on the line."""
    tokens = failure.tokens[1:] if is_numbered(failure) else failure.tokens
    starts = [n for n, token in enumerate(tokens, 1) if token.text.lower() in (":", "then")]
    return tokens[max(starts, default=0) :]


def _first_word(failure: ParseFailure) -> Span:
    tokens = _statement(failure)
    return tokens[0].span if tokens else failure.found


def _first_span(failure: ParseFailure) -> Span:
    return failure.tokens[0].span if failure.tokens else failure.found


def _missing_statement(failure: ParseFailure) -> ProgramError | None:
    span = _first_word(failure)
    word = span.text.lower()
    is_assignment = any(token.text == "=" for token in _statement(failure)[:2])
    if word in _MISSING_STATEMENTS and not is_assignment:
        return syntax_error(f"BBB has no `{word}`: {_MISSING_STATEMENTS[word]}", span)
    if word in COMMANDS and span != _first_span(failure) and not is_assignment:
        message = f"`{word}` is a command, so it goes alone on a line without a number"
        return syntax_error(message, span)
    return None


def _instead_of_decimal(decimal: Span) -> str:
    """A factor can be written as a ratio. Any other decimal needs smaller units."""
    text = decimal.source.text
    before, after = text[: decimal.start].rstrip(" "), text[decimal.end :].lstrip(" ")
    digits = re.fullmatch(r"([0-9]{0,2})\.([0-9]{1,2})[0-9]*", decimal.text)
    if not digits or not (before.endswith("*") or after.startswith("*")):
        return NO_DECIMALS
    top, bottom = int(digits[1] + digits[2]), 10 ** len(digits[2])
    if top % bottom == 0:
        return NO_DECIMALS
    common = math.gcd(top, bottom)
    ratio = f"x * {top // common} / {bottom // common}"
    return f"BBB has no decimals: multiply first and then divide, as in `{ratio}`"


def _missing_feature(failure: ParseFailure) -> ProgramError | None:
    if found := foreign_symbol(failure, _MISSING_SYMBOLS):
        span, advice = found
        return syntax_error(f"BBB has no `{span.text}`: {advice}", span)
    if decimal := failure.looking_at(DECIMAL):
        return NeedsFractions(_instead_of_decimal(decimal), decimal)
    if failure.previous().isdigit() and failure.looking_at(r"[eE][-+]?[0-9]"):
        return NeedsFractions(NO_DECIMALS, failure.tokens[-1].span.through(failure.found))
    if failure.found.text.lower() == "rem":
        message = "`rem` needs a `:` before it to start a remark. For a remainder, write `mod`"
        return syntax_error(message, failure.found)
    if failure.previous(2).lower() == "next" and failure.found.text == ",":
        return syntax_error("each loop needs a `next` of its own", failure.found)
    return None


def _drawing_without_brackets(failure: ParseFailure) -> ProgramError | None:
    tokens = _statement(failure)
    if len(tokens) == 1 and (function := DRAWING.get(tokens[0].text.lower())):
        message = f"`{function.name}` needs brackets, as in `{function.usage}`"
        return syntax_error(message, tokens[0].span)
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
    word = failure.found.text.lower()
    if word in ("and", "or") and "OPERATOR" in failure.expected:
        return syntax_error(f"`{word}` joins only comparisons, and not numbers", failure.found)
    if word in ("then", "goto") and "RELATION" in failure.expected:
        return syntax_error("a condition needs a comparison, as in `if x <> 0`", failure.found)
    if not failure.looking_at("[=<>]") or "OPERATOR" not in failure.expected:
        return None
    if _first_word(failure).text.lower() != "if":
        return syntax_error("a comparison can stand only in an `if`", failure.found)
    if brackets := failure.open_brackets():
        return syntax_error("a condition cannot go in brackets", brackets[-1].span)
    return syntax_error("join two comparisons with `and` or `or`", failure.found)


def _bad_list(failure: ParseFailure) -> ProgramError | None:
    word, found = _first_word(failure).text.lower(), failure.found
    if any(token.text == "=" for token in _statement(failure)[:2]):
        return None
    if word == "dim" and "INDEXED_NAME" in failure.expected and "NUMBER" not in failure.expected:
        return syntax_error("`dim` needs the highest index in brackets, as in `dim a(10)`", found)
    if word in ("for", "next") and len(_statement(failure)) == 1 and failure.looking_at(r"\w+\("):
        return syntax_error(
            "a loop counts with a plain variable, not an element of an array", found
        )
    if found.text == ")" and [each.kind for each in failure.tokens[-2:]] == ["INDEXED_NAME", "("]:
        return syntax_error("these brackets need a value. To see a whole array, use `%vars`", found)
    if word == "restore" and found.text.isdigit():
        return syntax_error("`restore` takes no line number: it goes to the first `data`", found)
    if word == "print" and failure.previous().lower() == "using":
        return syntax_error("BBB has no `print using`: line items up with `tab`", found)
    if word == "print" and "SEPARATOR" in failure.expected and failure.looking_at(r'["\w]'):
        return syntax_error("the items of a `print` need `;` or `,` between them", found)
    return None


def _joined_keyword(failure: ParseFailure) -> ProgramError | None:
    """Old listings leave out spaces to save memory, as in `FORI=1TO9`."""
    is_assignment = any(token.text == "=" for token in _statement(failure)[:2])
    stray = failure.found.text.lower()
    # A name such as `total` is at fault only if the rest does not read as an assignment to it.
    is_suspect = not is_assignment or stray.startswith(("to", "then"))
    for word in (_first_word(failure), failure.found) if is_suspect else ():
        joined = _JOINED_KEYWORD.match(word.text)
        if word.text.lower() in DRAWING:
            continue
        if joined and (word != failure.found or joined[0].lower() in failure.expected):
            return syntax_error("keywords need spaces around them, as in `FOR I=1 TO 9`", word)
    return None


def _misspelt_statement(failure: ParseFailure) -> ProgramError | None:
    tokens = _statement(failure)
    is_call = bool(tokens) and tokens[0].kind == "INDEXED_NAME" and failure.expected == {"="}
    if len(tokens) != 1 and not is_call:
        return None
    word = tokens[0]
    if (
        word.text.lower() in (*RESERVED, *COMMANDS, *ADDED_STATEMENTS, *DRAWING)
        or not word.text[0].isalpha()
    ):
        return None
    guess = wording.did_you_mean(word.text, (*STATEMENTS, *ADDED_STATEMENTS, *COMMANDS, *DRAWING))
    stands_apart = not failure.at_end and failure.found.start > word.span.end
    if not stands_apart and (joined := _joined_keyword(failure)):
        return joined
    target = wording.shorten(word.span.through(tokens[-1].span).text)
    others = "Statements start with words such as `print`, `let`, `if` and `for`."
    advice = guess or (others if stands_apart else f"To assign to it, write `{target} = value`.")
    return syntax_error(f"{wording.code(word.text)} is not a statement. {advice}", word.span)
