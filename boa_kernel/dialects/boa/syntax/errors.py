"""Words Boa's syntax errors. Each function recognises one kind of mistake, or returns None."""

from itertools import pairwise

from boa_kernel.dialects.boa.syntax.comments import CLOSING_HINT
from boa_kernel.dialects.boa.syntax.foreign_words import FOREIGN_SYMBOLS, FOREIGN_WORDS, NO_CASTS
from boa_kernel.dialects.boa.syntax.types import BY_KEYWORD
from boa_kernel.dialects.boa.vocabulary import KEYWORDS
from boa_kernel.parsing.failure import (
    ParseFailure,
    foreign_symbol,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unclosed,
    unexpected,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError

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
        _foreign_symbol,
        _square_brackets,
        _foreign_statement,
        _missing_keyword,
        _missing_name,
        _missing_punctuation,
        _unbalanced_bracket,
        _missing_semicolon,
    ):
        if found := recognise(failure):
            return found
    return unexpected(failure, _DESCRIPTIONS)


def is_unfinished(failure: ParseFailure) -> bool:
    """Whether more lines could still make the code valid."""
    return failure.at_end or bool(failure.looking_at(r'#|"[^"\\]*(?:\\[\s\S][^"\\]*)*\\?\Z'))


def _first_word(failure: ParseFailure) -> str:
    return next((token.text for token in failure.statement()), "")


def _unclosed_text(failure: ParseFailure) -> ProgramError | None:
    if failure.looking_at("#"):
        return syntax_error("this comment is never closed", failure.found, CLOSING_HINT)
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
    if quoted := failure.looking_at(r"'[^'\n]*'?"):
        hint = f'Write `"{wording.shorten(quoted.text.strip(chr(39)))}"`.'
        return syntax_error("strings go in double quotes", quoted, hint)
    return None


def _bad_word(failure: ParseFailure) -> ProgramError | None:
    if "NAME" not in failure.expected:
        return None
    if word := failure.looking_at(r"_\w*"):
        return syntax_error("a name must start with a letter", word, "Remove the first `_`.")
    word = failure.looking_at(r"\.?[0-9](?:[eE][-+]|[\w.])*")
    if word is None:
        return None
    if "NUMBER" not in failure.expected:
        return syntax_error("a name must start with a letter", word, None)
    if word.text[-1] in "fFlL" and "x" not in word.text:
        hint = f"Write {wording.code(word.text.rstrip('fFlL'))}. Boa has only one size of float."
        return syntax_error("a number cannot have a suffix", word, hint)
    hint = "Numbers look like `42`, `2.5` or `1e-3`. To multiply, write `*`."
    return syntax_error(f"{wording.code(word.text)} is not a number", word, hint)


def _foreign_symbol(failure: ParseFailure) -> ProgramError | None:
    if found := foreign_symbol(failure, FOREIGN_SYMBOLS):
        span, hint = found
        return syntax_error(f"Boa has no `{span.text}`", span, hint)
    return None


def _square_brackets(failure: ParseFailure) -> ProgramError | None:
    if failure.found.text == "{" and failure.previous() == "=" and "NUMBER" in failure.expected:
        return syntax_error("an array goes in square brackets", failure.found, "Write `[1, 2, 3]`.")
    if (
        failure.previous() == "]"
        and failure.previous(4) == "["
        and failure.previous(2) in BY_KEYWORD
    ):
        hint = "Keep the rows in one array, and write `grid(row * width + column)`."
        return syntax_error("an array cannot hold arrays", failure.tokens[-4].span, hint)
    if failure.found.text == "(" and failure.previous(2) == "]":
        hint = "Leave it out. An array grows as you assign to it."
        return syntax_error("an array is declared without a size", failure.found, hint)
    brackets = failure.looking_at(r"\[[^;=\n]*?\]+")
    if not brackets or failure.on_new_line or not failure.tokens:
        return None
    element = next((w for w in (failure.previous(), failure.previous(2)) if w in BY_KEYWORD), None)
    if element:
        name = failure.previous() if failure.previous() != element else "name"
        hint = f"Write `[{element}] {wording.shorten(name)};`. An array grows as you assign to it."
        return syntax_error("an array's type goes inside the square brackets", brackets, hint)
    if failure.tokens[-1].kind == "NAME":
        rounded = brackets.text.replace("[", "(").replace("]", ")")
        hint = f"Write {wording.code(failure.previous() + rounded)}."
        return syntax_error("an index goes in round brackets", brackets, hint)
    return None


def _foreign_statement(failure: ParseFailure) -> ProgramError | None:
    statement = failure.statement()
    if not statement:
        return None
    first = statement[0]
    for span in (statement[-1].span, failure.found):
        if span.text in ("not", "mod") and not failure.on_new_line:
            return syntax_error(f"Boa has no `{span.text}`", span, FOREIGN_WORDS[span.text])
    is_definition = len(statement) == 2 and first.text in BY_KEYWORD and failure.found.text == "("
    if is_definition and not failure.on_new_line:
        hint = f"Write {_FUNCTION_FORM}. Boa works out the type of the result."
        return syntax_error("a function starts with the word `function`", first.span, hint)
    if first.kind != "NAME":
        return None
    opens_block = failure.found.text in ("{", "then", "do", ":") or first.text == "for"
    precedes_word = len(statement) == 1 and failure.looking_at(r"\w") and not failure.on_new_line
    if not (opens_block or precedes_word):
        return None
    advice = FOREIGN_WORDS.get(first.text) or wording.did_you_mean(first.text, KEYWORDS)
    if advice is None:
        return None
    return syntax_error(f"{wording.code(first.text)} is not a word of Boa", first.span, advice)


def _missing_keyword(failure: ParseFailure) -> ProgramError | None:
    gap, found = failure.gap, failure.found
    for keyword, form in (("then", _IF_FORM), ("do", _WHILE_FORM)):
        if keyword not in failure.expected:
            continue
        if failure.looking_at(_OPERATOR):
            hint = f"Write `{_first_word(failure)} ((a < b) and (c < d)) {keyword} {{ ... }}`."
            return syntax_error("the whole condition needs one pair of brackets", found, hint)
        if failure.looking_at(r"\w+\s*\{"):
            return syntax_error(f"this word should be `{keyword}`", found, f"Write {form}.")
        message = f"`{keyword}` is missing after the condition"
        return syntax_error(message, gap, f"Write {form}.", f"add `{keyword}` here")
    if "else" in failure.expected:
        if failure.looking_at(r"\w+\s*\{"):
            return syntax_error("this word should be `else`", found, f"Write {_IF_FORM}.")
        if failure.looking_at(r";\s*else\b"):
            return syntax_error("a `;` cannot come before `else`", failure.found, "Remove it.")
        hint = "If there is nothing to do otherwise, write `else {}`."
        if failure.found.text in ("elif", "elseif", "elsif"):
            hint = FOREIGN_WORDS["elif"]
        return syntax_error("every `if` needs an `else`", gap, hint, "add `else {}` here")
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
    advice = NO_CASTS if failure.previous() in BY_KEYWORD and found.text in ("(", ")") else None
    return unexpected(failure, {"NAME": f"a name after `{failure.previous()}`"}, hint=advice)


def _missing_punctuation(failure: ParseFailure) -> ProgramError | None:
    previous, gap, expected = failure.previous(), failure.gap, failure.expected
    first_word = _first_word(failure)
    if expected == {"{"}:
        is_else_if = previous == "else" and failure.found.text == "if"
        hint = FOREIGN_WORDS["elif"] if is_else_if else "Braces are needed even for one statement."
        return syntax_error(f"a block in `{{ }}` must follow `{previous}`", gap, hint)
    if expected == {"="}:
        hint = f"Write {_FUNCTION_FORM}."
        return syntax_error("`=` is missing before the function's body", gap, hint, "add `=` here")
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
    if failure.found.text == "," and _first_word(failure) in BY_KEYWORD:
        hint = "Write `int a; int b;`."
        return syntax_error("each variable needs a declaration of its own", failure.found, hint)
    if not failure.looking_at(r'[\w"\[{(!]'):
        return None
    hint = "Statements are separated by `;`."
    if not failure.on_new_line:
        hint += " If this is all one statement, an operator is missing."
    return syntax_error("a `;` is missing after this statement", failure.gap, hint, "add `;` here")
