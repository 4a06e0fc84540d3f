"""Words Boboscript's syntax errors. Each function recognises one mistake, or returns None.

The habits of other languages are in `habits.txt`, which rewords these errors afterwards.
"""

import re
from itertools import pairwise

from boa_kernel.dialects.boboscript.vocabulary import KEYWORDS
from boa_kernel.parsing.failure import (
    ParseFailure,
    misspelt_keyword,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unexpected,
    what_is_missing,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_DESCRIPTIONS = {
    "NUMBER": "a value",
    "OPERATOR": "an operator",
    **{symbol: f"`{symbol}`" for symbol in (",", ":", ")", "]", ";", "while")},
}
_FUNCTION_FORM = "Write `function name(Int a) -> Int { ... };`."


def explain(failure: ParseFailure) -> ProgramError:
    for recognise in (
        pasted_character,
        _bad_token,
        _floor_division,
        _misplaced_ellipsis,
        _bad_definition,
        _foreign_habit,
        _statement_in_class,
        _bad_name,
        _missing_semicolon,
        unbalanced_bracket,
    ):
        if found := recognise(failure):
            return found
    descriptions = {symbol: f"`{symbol}`" for symbol in ("(", "{", "function")}
    if "NUMBER" in failure.expected or failure.expected & {";", ")", ",", "while"}:
        descriptions = dict(_DESCRIPTIONS)
        if "NUMBER" in failure.expected:
            # It is one of the many ways to begin a statement.
            del descriptions["while"]
    elif "NAME" in failure.expected:
        descriptions = {"NAME": "a name"}
    return unexpected(failure, descriptions, hint=what_is_missing(failure))


def is_unfinished(failure: ParseFailure) -> bool:
    return failure.at_end or bool(failure.looking_at(r"/\*"))


def _bad_token(failure: ParseFailure) -> ProgramError | None:
    if opening := failure.looking_at(r"/\*"):
        return syntax_error("this comment is never closed", opening, "End it with `*/`.")
    if rest := failure.looking_at(r"""(["'])(?:\\.|(?!\1)[^\\\n])*\\?(?=\n|\Z)"""):
        hint = f"End it with `{rest.text[0]}` on the same line. For a line break, write `\\n`."
        return syntax_error("this quote is never closed", rest.prefix(1), hint)
    word = failure.looking_at(r"\.?[0-9](?:[eE][-+]|[\w.])*")
    is_declared = failure.previous()[:1].isalpha() and failure.looking_at(
        r"[0-9]+[^\W\d]\w*\s*[=;]"
    )
    if word and is_declared and "NUMBER" not in failure.expected:
        hint = "Put the digits last, as in `place2`."
        return syntax_error("a name cannot start with a digit", word, hint)
    if word and "NUMBER" in failure.expected:
        hint = "Numbers look like `42`, `0xFF`, `2.0` or `1e-3`, with no suffix."
        hint += " To multiply, write `*`."
        plain = re.fullmatch(r"([0-9]*\.?[0-9]+)\.?[fFlLdD]?", word.text.replace("_", ""))
        write = plain[1] + ".0" * word.text.endswith(".") if plain else None
        return syntax_error(f"{wording.code(word.text)} is not a number", word, hint, write=write)
    return None


def _floor_division(failure: ParseFailure) -> ProgramError | None:
    """Python's `//` starts a comment, which swallows the end of the statement."""
    gap = failure.gap
    found = re.compile(r" ?(//) ?[\w.]+ ?[);].*").match(gap.source.text, gap.start)
    if not found or failure.previous() in ("", ";", "{", "}"):
        return None
    slashes = Span(gap.source, *found.span(1))
    hint = "Write `/`. On two Ints it drops the fraction."
    return syntax_error("`//` starts a comment, and does not divide", slashes, hint, write="/")


def _statement_in_class(failure: ParseFailure) -> ProgramError | None:
    statement, words = failure.statement(), [token.text for token in failure.tokens]
    braces = [each for each in failure.open_brackets() if each.text == "{"]
    if words[:1] not in (["class"], ["struct"]) or len(braces) != 1 or not statement:
        return None
    if len(statement) == 1 and failure.found.text in ("=", "."):
        hint = "Write `Int n = 0;`. Other statements go inside a method or the constructor."
        return syntax_error("a member is declared with its type", statement[0].span, hint)
    if statement[0].text.islower() and [each.text for each in statement[1:2]] == ["("]:
        hint = f"Statements go inside a method. {_FUNCTION_FORM}"
        return syntax_error("a class holds only members and methods", statement[0].span, hint)
    return None


def _misplaced_ellipsis(failure: ParseFailure) -> ProgramError | None:
    hint = 'Write it last, as in `extern "c" function printf(String format, ...) -> Int;`.'
    if failure.previous() == "..." and failure.found.text == ",":
        return syntax_error("no parameter can follow `...`", failure.found, hint)
    words, dots = [token.text for token in failure.statement()], failure.looking_at(r"\.\.\.")
    if not dots or "function" not in words or "->" in words:
        return None
    if words[0] != "extern":
        advice = "Pass an array and its size, or give the parameters default values."
        return syntax_error("only an `extern` function can take `...`", dots, advice)
    return syntax_error("`...` must follow a parameter and a comma", dots, hint)


def _bad_definition(failure: ParseFailure) -> ProgramError | None:
    words, found = [token.text for token in failure.statement()], failure.found
    if words[:1] in (["static"], ["unsigned"], ["virtual"]):
        return syntax_error(
            f"Boboscript has no `{words[0]}`",
            failure.statement()[0].span,
            "Leave it out.",
            write="",
        )
    if found.text == "const" and "->" in failure.expected:
        return syntax_error(
            "`const` goes before `function`", found, "Write `const function name(...)`."
        )
    if found.text == "function" and "function" not in failure.expected and "}" in failure.expected:
        return syntax_error(
            "a struct cannot have methods", found, "Use a class, or a plain function."
        )
    if "->" in failure.expected and "function" in words:
        hint = "Write `-> Int` or the like after the parameters, or `-> Void` for no result."
        return syntax_error("the type of the function's result is missing", failure.gap, hint)
    if "function" in words and "NAME" in failure.expected and found.text in (",", ")", ":"):
        return syntax_error("each parameter needs a type, then a name", found, _FUNCTION_FORM)
    has_type_and_name = (
        len(words) >= 2 and failure.tokens[-1].kind == "NAME" and "=" in failure.expected
    )
    if has_type_and_name and found.text == "(":
        if misspelt := misspelt_keyword(failure.statement()[0], ["function"], "Boboscript"):
            return misspelt
        hint = f"{_FUNCTION_FORM} For an object, write `Type name = new Type(...);`."
        return syntax_error(
            "a function starts with the word `function`", failure.statement()[0].span, hint
        )
    if found.text == ":" and words[-1:] in (["public"], ["private"], ["protected"]):
        hint = f"Write `{words[-1]}` before each member that it applies to."
        return syntax_error("a class has no sections", found, hint)
    if "(" in failure.expected and failure.previous(2) == "new":
        hint = "Write `new Name()`, or for an array `new Int[10]`."
        return syntax_error(
            "`new` needs round brackets after the class", failure.gap, hint, write="()"
        )
    return None


def _foreign_habit(failure: ParseFailure) -> ProgramError | None:
    starts_value = failure.previous() in ("", "=", "(", ",", ";", "{", "return")
    if failure.found.text in ("&", "*") and starts_value and "NUMBER" in failure.expected:
        advice = "An object is already a reference. To share a number, put it in one."
        return syntax_error("Boboscript has no pointers", failure.found, advice)
    for before, word in pairwise(failure.tokens if "while" in failure.expected else ()):
        if (before.text, word.text) == (")", "do") and "NUMBER" not in failure.expected:
            hint = "Leave it out: `while (condition) { ... }`."
            return syntax_error("no `do` follows a condition", word.span, hint, write="")
    statement = failure.statement()
    if statement and statement[0].kind == "NAME" and failure.found.text in ("{", ":"):
        return misspelt_keyword(statement[0], KEYWORDS, "Boboscript")
    return None


def _bad_name(failure: ParseFailure) -> ProgramError | None:
    found = failure.found
    if found.text in ("else", "elseif") and not failure.statement():
        hint = "Check the braces above it: the `if`'s block must end just before."
        return syntax_error(f"this `{found.text}` has no `if`", found, hint)
    is_named_here = failure.looking_at(r"\w+\s*[=;,()]") and not failure.on_new_line
    if found.text in KEYWORDS and "NAME" in failure.expected and is_named_here:
        message = f"`{found.text}` is a keyword, so it cannot be a name"
        return syntax_error(message, found, "Choose another name.")
    return None


def _missing_semicolon(failure: ParseFailure) -> ProgramError | None:
    if "END" not in failure.expected or not failure.looking_at(r"""[\w"'{}]"""):
        return None
    hint = "Every statement ends with `;`."
    if failure.previous() == "}":
        hint = "A function, method, struct, class, enum or module header ends with `};`."
    # Between two words on one line, it may well be an operator that is missing.
    write = ";" if failure.on_new_line or "}" in (failure.previous(), failure.found.text) else None
    if write is None:
        hint += " If this is all one statement, an operator is missing."
    return syntax_error("a `;` is missing", failure.gap, hint, "add `;` here", write)
