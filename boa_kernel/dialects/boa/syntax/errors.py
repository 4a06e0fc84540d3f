"""Words Boa's syntax errors. Each function recognises one kind of mistake, or returns None.

The habits of other languages are in `habits.txt`, which rewords these errors afterwards.
"""

from itertools import pairwise

from boa_kernel.dialects.boa.syntax.comments import CLOSING_HINT
from boa_kernel.dialects.boa.vocabulary import KEYWORDS
from boa_kernel.parsing.failure import (
    ParseFailure,
    misspelt_keyword,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unclosed,
    unexpected,
    what_is_missing,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.edits import insert_after

_DESCRIPTIONS = {
    "NUMBER": "a value",
    "OPERATOR": "an operator",
    ",": "`,`",
    ")": "`)`",
    "]": "`]`",
    "TERMINATOR": "`;`",
}
_IF_FORM = "`if (condition) then { ... } else { ... }`"
_WHILE_FORM = "`while (condition) do { ... }`"
_FUNCTION_FORM = "`function name(int a, float b) = { ... }`"
_OPERATOR = r"[-+*/%<>=!]|::|(?:and|x?or)\b"
_FORMS = {"if": _IF_FORM, "while": _WHILE_FORM, "function": _FUNCTION_FORM}


def explain(failure: ParseFailure) -> ProgramError:
    for recognise in (
        pasted_character,
        _unclosed_text,
        _bad_word,
        _misspelt_keyword,
        _missing_keyword,
        _missing_name,
        _missing_punctuation,
        _unbalanced_bracket,
        _missing_semicolon,
    ):
        if found := recognise(failure):
            return found
    return unexpected(failure, _DESCRIPTIONS, hint=what_is_missing(failure))


def is_unfinished(failure: ParseFailure) -> bool:
    """Whether more lines could still make the code valid."""
    return failure.at_end or bool(failure.looking_at(r'#|"[^"\\]*(?:\\[\s\S][^"\\]*)*\\?\Z'))


def _first_word(failure: ParseFailure) -> str:
    return next((token.text for token in failure.statement()), "")


def _unclosed_text(failure: ParseFailure) -> ProgramError | None:
    if failure.looking_at("#"):
        line = failure.rest.source.line(failure.found.position.line)
        message, fix = "this comment is never closed", insert_after(line, " #")
        return error(Kind.SYNTAX, message, failure.found, hint=CLOSING_HINT, fix=fix)
    # A string may span lines, so one that lacks its quote ends where the next one begins.
    strings = [token.span for token in failure.statement() if token.kind == "STRING"]
    runaway = next((span for span in strings if "\n" in span.text), None)
    is_unclosed = failure.found.text.startswith('"') and is_unfinished(failure)
    # With a quote missing, what was meant as text comes right after what was read as a string.
    touches_word = (
        bool(strings) and strings[-1].end == failure.rest.start and failure.looking_at(r"\w")
    )
    if touches_word and not runaway and failure.looking_at(r'[^"\n]*"'):
        hint = 'Check that it has a closing `"`. For a quote inside a string, write `\\"`.'
        return syntax_error("this string seems to end in the wrong place", strings[-1], hint)
    if is_unclosed or (runaway and strings[-1].end == failure.gap.start and not failure.at_end):
        hint = 'End it with `"`. For a quote inside a string, write `\\"`.'
        start = runaway or failure.rest
        return syntax_error("this string is never closed", start.prefix(1), hint, "it opens here")
    return None


def _bad_word(failure: ParseFailure) -> ProgramError | None:
    if "NAME" not in failure.expected:
        return None
    if word := failure.looking_at(r"_\w*"):
        return syntax_error(
            "a name must start with a letter",
            word,
            "Remove the first `_`.",
            write=word.text.lstrip("_") or None,
        )
    word = failure.looking_at(r"\.?[0-9](?:[eE][-+]|[\w.])*")
    if word is None:
        return None
    if "NUMBER" not in failure.expected:
        return syntax_error(
            "a name must start with a letter", word, "Put the digits last, as in `place2`."
        )
    if word.text[-1] in "fFlL" and "x" not in word.text:
        hint = f"Write {wording.code(word.text.rstrip('fFlL'))}. Boa has only one size of float."
        return syntax_error(
            "a number cannot have a suffix", word, hint, write=word.text.rstrip("fFlL")
        )
    hint = "Numbers look like `42`, `2.5` or `1e-3`. To multiply, write `*`."
    return syntax_error(f"{wording.code(word.text)} is not a number", word, hint)


def _misspelt_keyword(failure: ParseFailure) -> ProgramError | None:
    statement = failure.statement()
    if not statement or statement[0].kind != "NAME":
        return None
    opens_block = failure.found.text in ("{", "then", "do", ":")
    precedes_word = len(statement) == 1 and failure.looking_at(r"\w") and not failure.on_new_line
    return misspelt_keyword(statement[0], KEYWORDS, "Boa") if opens_block or precedes_word else None


def _missing_keyword(failure: ParseFailure) -> ProgramError | None:
    gap, found = failure.gap, failure.found
    for keyword, form in (("then", _IF_FORM), ("do", _WHILE_FORM)):
        if keyword not in failure.expected:
            continue
        if failure.looking_at(_OPERATOR):
            hint = f"Write `{_first_word(failure)} ((a < b) and (c < d)) {keyword} {{ ... }}`."
            return syntax_error("the whole condition needs one pair of brackets", found, hint)
        if failure.looking_at(r"\w+\s*\{"):
            return syntax_error(
                f"this word should be `{keyword}`", found, f"Write {form}.", write=keyword
            )
        message = f"`{keyword}` is missing after the condition"
        return syntax_error(message, gap, f"Write {form}.", f"add `{keyword}` here")
    if "else" in failure.expected:
        if failure.looking_at(r"\w+\s*\{"):
            return syntax_error(
                "this word should be `else`", found, f"Write {_IF_FORM}.", write="else"
            )
        if failure.looking_at(r";\s*else\b"):
            return syntax_error(
                "a `;` cannot come before `else`", failure.found, "Remove it.", write=""
            )
        if found.text.lower() in ("elif", "elseif", "elsif"):
            return syntax_error(f"Boa has no `{found.text}`", found, f"Write {_IF_FORM}.")
        hint = "If there is nothing to do otherwise, write `else {}`."
        return syntax_error(
            "every `if` needs an `else`", gap, hint, "add `else {}` here", " else {}"
        )
    if found.text == "else":
        for before, token in pairwise(failure.tokens):
            if before.text == "then" and [token] == failure.open_brackets()[-1:]:
                return unclosed(token, gap)
    if found.text == "else" and not failure.statement():
        return syntax_error("this `else` has no `if`", failure.found, f"Write {_IF_FORM}.")
    return None


def _missing_name(failure: ParseFailure) -> ProgramError | None:
    found, expected = failure.found, failure.expected
    if "TYPE" in expected and "NAME" not in expected and _first_word(failure) == "function":
        hint = f"Write {_FUNCTION_FORM}."
        return syntax_error("each parameter needs its type before its name", found, hint)
    wants_only_name = "NAME" in expected and "NUMBER" not in expected
    if found.text == "end" and not wants_only_name and not failure.statement():
        hint = "A block ends with `}`. For a variable, choose another name."
        return syntax_error("`end` is a reserved word, but has no use", found, hint)
    if not wants_only_name:
        return None
    if failure.previous() == "function" and failure.looking_at(r"(?:int|float|string)\s+\w|\["):
        hint = f"Write {_FUNCTION_FORM}. Boa works the type out."
        return syntax_error("the type of a function's result is left out", found, hint)
    if found.text in KEYWORDS and not failure.on_new_line:
        message = f"`{found.text}` is a reserved word, so it cannot be a name"
        return syntax_error(message, found, "Choose another name.")
    return unexpected(
        failure, {"NAME": f"a name after `{failure.previous()}`"}, hint=what_is_missing(failure)
    )


def _missing_punctuation(failure: ParseFailure) -> ProgramError | None:
    previous, gap, expected = failure.previous(), failure.gap, failure.expected
    first_word = _first_word(failure)
    if expected == {"{"}:
        hint = "Braces are needed even for one statement."
        return syntax_error(f"a block in `{{ }}` must follow `{previous}`", gap, hint)
    if expected == {"="}:
        hint = f"Write {_FUNCTION_FORM}."
        return syntax_error(
            "`=` is missing before the function's body", gap, hint, "add `=` here", " ="
        )
    stops_early = first_word == "return" and failure.looking_at(_OPERATOR)
    if (stops_early and expected == {"TERMINATOR"}) or (expected == {"("} and previous == "return"):
        hint = "Write `return(value);`, with the whole value inside. Every function gives one."
        return syntax_error("`return` takes its value in round brackets", failure.found, hint)
    if expected == {"("}:
        hint = f"Write {_FORMS.get(first_word, f'`{previous}(value)`')}."
        return syntax_error(f"`(` is missing after {wording.code(previous)}", gap, hint)
    return None


def _unbalanced_bracket(failure: ParseFailure) -> ProgramError | None:
    return unbalanced_bracket(failure, followers=("then", "do"))


def _missing_semicolon(failure: ParseFailure) -> ProgramError | None:
    if "TERMINATOR" not in failure.expected:
        return None
    if not failure.looking_at(r'[\w"\[{(!]'):
        return None
    hint = "Statements are separated by `;`."
    if not failure.on_new_line:
        hint += " If this is all one statement, an operator is missing."
    write = ";" if failure.on_new_line else None
    return syntax_error(
        "a `;` is missing after this statement", failure.gap, hint, "add `;` here", write
    )
