"""Improves an error's hint, once it has happened, from the text around it.

Running code knows only its values, and nothing here slows it down.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.reading import parts, unbracketed
from boa_kernel.dialects.directive.check.respelling.corrections import Corrections
from boa_kernel.dialects.directive.check.respelling.words import OPERATORS, Rule
from boa_kernel.dialects.directive.check.variables import COMPARISONS, NUMBERS
from boa_kernel.dialects.directive.lower.grouping import Binary, Call
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError
from boa_kernel.text.edits import Edit, insert_after, insert_before, surround
from boa_kernel.text.source import Span

_HintAndFix = tuple[str, Iterable[Edit]]

_CONVERTERS = {
    ("int", "string"): ("@intofstring", "turns text into a whole number"),
    ("float", "string"): ("@floatofstring", "turns text into a number"),
    ("number", "string"): ("@floatofstring", "turns text into a number"),
    ("string", "int"): ("@stringofnum", "turns a number into text"),
    ("string", "float"): ("@stringofnum", "turns a number into text"),
    ("int", "float"): ("@floor", "rounds down to an int. To keep the fraction, use `@float`"),
}
_ABSENT = {
    **dict.fromkeys(("switch", "case", "match"), "Write an `@ifelse` for each case."),
    **dict.fromkeys(
        ("repeat", "loop", "do", "until", "times"), "The loops are `@for`, `@foreach` and `@while`."
    ),
    **dict.fromkeys(("end", "endif", "next", "wend"), "A block ends at its `}`."),
    **dict.fromkeys(("else", "elif", "elseif"), Rule.ELSE),
    **dict.fromkeys(
        ("try", "catch"), "An error always stops the program, so test first with `@if`."
    ),
    **dict.fromkeys(("sum", "reduce"), "Write `@fold $a 0 { ($0 + $1) }`."),
    "range": Rule.FOR,
    "exit": 'To stop with a message, write `@error RuntimeError "why"`.',
    "not": "Write `(!$x)`.",
    "pi": "Write `@acos -1`.",
    "reverse": "Write `@fold $a [] { ([$1] + $0) }`.",
}


def before_running(problem: Diagnostic, main: Scope, code: Span) -> Diagnostic:
    if problem.kind is not Kind.SYNTAX or not problem.span:
        return problem
    cure = Corrections(main, code).everywhere(problem.span)
    return _with_hint(problem, cure)


def after_running(problem: Diagnostic, main: Scope, code: tree.Lambda) -> Diagnostic:
    """`code` is the cell that was run."""
    span = problem.span
    if not span or problem.kind not in (Kind.SYNTAX, Kind.NAME, Kind.TYPE) or problem.fix:
        return problem
    try:
        if span.source is not code.span.source:
            magics = re.match(r"(?:\s*%.*\n)*", span.source.text)
            code = parse(span.source.whole().skip(magics.end() if magics else 0))
    except (ParseFailure, ProgramError):
        return problem
    if "operator is missing" in problem.message and (ours := OPERATORS.get(span.text.lower())):
        problem = replace(problem, message=f"there is no `{span.text}`: write `{ours}`")
    found = Findings(main, code)
    item = next((each for each in reversed(found.reading.parent) if each.span == span), None)
    is_name = problem.kind is Kind.NAME
    cure = (
        (_unknown_variable(found, item, problem) if is_name and item else None)
        or _surplus_argument(found, problem, span)
        or found.corrections.everywhere(span, is_caused_above=is_name and not _guess(problem))
        or (
            _unknown_name(found, span, problem)
            if is_name
            else item and _wrong_type(found, item, problem)
        )
    )
    return _with_hint(problem, cure or None)


def _with_hint(problem: Diagnostic, cure: _HintAndFix | None) -> Diagnostic:
    return replace(problem, hint=str(cure[0]), fix=tuple(cure[1])) if cure else problem


def _guess(problem: Diagnostic) -> str | None:
    match = re.match(r"(?:Did you mean|For the \w+, write) `([^`]+)`", problem.hint or "")
    return match and match[1]


def _surplus_argument(found: Findings, problem: Diagnostic, span: Span) -> _HintAndFix | None:
    """As in `(@max 1 2 3)`."""
    before = span.source.text[max(0, span.start - 100) : span.start]
    call = re.search(r"@([\w.]+)((?: +[$\w.]+)+) +$", before)
    directive = call and found.reading.find(call[1].encode())
    if (
        call
        and directive
        and "operator is missing" in problem.message
        and span.text[0] in "$0123456789"
    ):
        count = wording.count(len(directive.parameter_names), "argument")
        return f"`@{call[1]}` takes {count}, so this one is left over.", ()
    return None


def _unknown_variable(found: Findings, item: Item, problem: Diagnostic) -> _HintAndFix | None:
    """What the place of the name shows that it should have been."""
    called = found.reading.called
    if called(item) == "var" and "twice" in problem.message:
        head = item.span.prefix(parts(item)[1].span.start - item.span.start)
        return "To change it, write `@set`.", [Edit(head, "@set ")]
    token = parts(item)[0] if called(item) == "set" else None
    name = item.name if isinstance(item, tree.Variable) else token and tree.literal_token(token)
    if not name or "no variable" not in problem.message:
        return None
    word = name.decode()
    if word == "this" and not token:
        return "A method's object is `$self`.", [Edit(item.span, "$self")]
    fields = [parts(each)[1] for each in found.all(Call) if called(each) == "field"]
    for outer, _ in found.reading.around(item):
        if called(outer) == "class" and name in map(tree.literal_token, fields):
            hint = "A method reaches its object's fields through `$self`."
            if token:
                return hint, [Edit(item.span.through(token.span), f"@put $self {word}")]
            return hint, [Edit(item.span, f"($self -> {word})")]
    makers = [
        (each, parts(each)[called(each) == "var"])
        for each in found.all(Call)
        if called(each) in ("var", "for")
    ]
    for maker, made in makers:
        if tree.literal_token(made) == name and maker.span.end < item.span.start:
            hint = f"{wording.code(word)} exists only inside the braces of its block or loop."
            return f"{hint} Make a variable before them.", ()
    guess = _guess(problem) or ""
    # `$item` is no slip for `$items`.
    if guess.startswith("$") and guess != f"${word}s":
        return problem.hint or "", [
            Edit(token.span, guess[1:]) if token else Edit(item.span, guess)
        ]
    if found.corrections.everywhere(item.span, is_caused_above=True):
        return None
    if token:
        return "`@set` only changes a variable. Make it with `@var`.", [
            Edit(item.span.prefix(4), "@var @any")
        ]
    for outer, part in found.reading.around(item):
        if isinstance(part, tree.Lambda) and called(outer) in ("def", "method", "constructor"):
            count = len(parts(parts(outer)[-2]))
            if count and not word.isdigit() and "$0" not in part.span.text:
                return Rule.NUMBERED, _everywhere(found, part, name, "$0") if count == 1 else ()
        if isinstance(part, tree.Lambda) and called(outer) == "foreach":
            return Rule.FOREACH, _everywhere(found, part, name, "$element")
        if isinstance(part, tree.Lambda) and called(outer).removeprefix("array.") in (
            "map",
            "filter",
            "sortby",
        ):
            return "This lambda gets each element as `$0`.", _everywhere(found, part, name, "$0")
    return None


def _everywhere(found: Findings, block: Item, name: tree.Name, new: str) -> list[Edit]:
    uses = [each.span for each in found.all(tree.Variable) if each.name == name]
    return [Edit(each, new) for each in uses if block.span.start < each.start < block.span.end]


def _unknown_name(found: Findings, span: Span, problem: Diagnostic) -> _HintAndFix | None:
    word = span.text.removeprefix("@")
    if "no directive" in problem.message:
        if found.reading.is_users(word.encode()) and re.search(
            rf"@def\s+{word}\s", span.source.text[span.end :]
        ):
            return "Its `@def` is further down, and has not run yet. Move that above this line.", ()
        if word == "class":
            top = found.reading.top.items[0].span
            return problem.hint or "", [insert_before(top, "@expand oop\n")]
        if word in _ABSENT:
            return _ABSENT[word], ()
    guess = _guess(problem)
    is_one_name = re.fullmatch(r"[@$][\w.]+", span.text)
    return (problem.hint or "", [Edit(span, guess)]) if guess and is_one_name else None


def _wrong_type(found: Findings, item: Item, problem: Diagnostic) -> _HintAndFix | None:
    item = unbracketed(item)
    if isinstance(item, Binary) and (
        given := re.search(r"given an? (\w+) and an? (\w+)$", problem.message)
    ):
        return _wrong_operands(item, given[1], given[2])
    if found.reading.called(item) == "join" and "must be strings" in problem.message:
        return "`@map` can make them strings.", surround(
            parts(item)[0].span, "@map ", " { @stringofnum $0 }"
        )
    pattern = r"(?:argument (\d+) of `(\S+)`|`\S+`) must be an? (\w+)[^,]*, but is an? (\w+)"
    match = re.match(pattern, problem.message)
    if not isinstance(item, Call) or not match or match[2] not in (None, item.heading):
        return None
    if not match[1] and found.reading.called(item) not in ("var", "set"):
        return None
    value, wanted, given_kind = item.arguments[int(match[1] or 0) - 1], match[3], match[4]
    if found.reading.called(item) == "set" and match[1] and isinstance(value, tree.Variable):
        return Rule.NO_DOLLAR, [Edit(value.span.prefix(1), "")]
    if wanted == "array" and found.reading.called(item) in ("new", "call", "super", "lambda"):
        return "The arguments go in square brackets.", surround(value.span, "[", "]")
    if given_kind == "type" and wanted[0].isupper():
        return "`@new` makes an object of a class.", surround(value.span, "@new ", " []")
    if (wanted, given_kind) == ("array", "dict"):
        return "`@dict.keys` gives an array of its keys.", [
            insert_before(value.span, "@dict.keys ")
        ]
    if (wanted, given_kind) == ("array", "string"):
        return "For a string, count with `@for`, and use `@substring $s $i ($i + 1)`.", ()
    if wanted == "dict":
        return "A dictionary is made with `@dict.new`.", ()
    if wanted == "bool" and value.span.text in ("0", "1"):
        return "Write `@true` or `@false`.", [
            Edit(value.span, "@true" if value.span.text == "1" else "@false")
        ]
    if (wanted, given_kind) == ("float", "int"):
        hint = "An int is never converted unasked, and `/` on two ints drops the fraction."
        inner = unbracketed(value)
        while isinstance(inner, Binary) and inner.symbol in ("*", "/"):
            inner = inner.left
        is_alone = inner is value
        return hint, surround(value.span, "(1.0 * ", ")") if is_alone else [
            insert_before(inner.span, "1.0 * ")
        ]
    if given_kind == "string" and not re.search(r'`"[-\d. ]+"`$', problem.message):
        return None
    wanted = "number" if " or a float" in match[0] else wanted
    return _converted(value, wanted, given_kind)


def _converted(value: Item, wanted: str, given: str) -> _HintAndFix | None:
    if (wanted, given) not in _CONVERTERS:
        return None
    directive, effect = _CONVERTERS[wanted, given]
    edits = (
        surround(value.span, f"{directive} (", ")")
        if isinstance(value, Binary)
        else [insert_before(value.span, f"{directive} ")]
    )
    return f"`{directive}` {effect}.", edits


def _wrong_operands(item: Binary, left: str, right: str) -> _HintAndFix | None:
    symbol, kinds = item.symbol, {left, right}
    sign = Span(item.span.source, item.left.span.end, item.right.span.start)
    if symbol in ("&", "|") and kinds == {"bool"}:
        return f"To join two conditions, write `{symbol * 2}`.", [Edit(sign, f" {symbol * 2} ")]
    if (
        symbol in ("&", "|", "^")
        and isinstance(item.right, Binary)
        and item.right.symbol in COMPARISONS
    ):
        hint = f"A comparison binds tighter than `{symbol}`, so that needs brackets."
        return hint, surround(item.left.span.through(item.right.left.span), "(", ")")
    if symbol in COMPARISONS and isinstance(item.left, Binary) and left == "bool":
        hint = "Comparisons do not chain: join them with `&&`."
        return hint, [insert_after(item.left.span, f" && {item.left.right.span.text}")]
    if symbol == "->" and left == "dict":
        return "Read a dictionary with `@dict.get $d key otherwise`.", ()
    if symbol == "->" and right == "token" and left in ("array", "string"):
        if item.right.span.text in ("length", "size", "len"):
            return "Write `@length`.", [Edit(item.span, f"@length {item.left.span.text}")]
        return Rule.DOLLAR, ()
    if symbol == "+" and left == "array":
        return Rule.APPEND, surround(
            item.right.span, *(("[(", ")]") if isinstance(item.right, Binary) else "[]")
        )
    if "string" not in kinds or not kinds & {*NUMBERS}:
        return None
    text, number = (item.left, item.right) if left == "string" else (item.right, item.left)
    is_literal = isinstance(text, tree.Literal) or (
        isinstance(text, Binary) and '"' in text.span.text
    )
    if symbol == "+" and (is_literal or not isinstance(number, tree.Literal)):
        return _converted(number, "string", "int")
    if is_literal:
        return (
            ('To repeat text, write `@join @array.new 3 text ""`.', ()) if symbol == "*" else None
        )
    return _converted(text, (kinds - {"string"}).pop(), "string")
