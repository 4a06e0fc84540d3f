"""Respells a line that was written as in another language.

    before:  10 if (x == 5) print("five", x);
    after:   10 if x = 5 print "five", x

It works on the text, with strings and comments hidden, so the caller must check that the result
parses. It assumes that the line did not.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

LONGEST = 160
"""A longer line is left alone, which bounds the time that the patterns can take."""


class Habit(NamedTuple):
    pattern: str
    """`^` and `$` match at each statement's ends. NAME, PLACE, VALUE, TEXT and RELATION are short
    for the patterns in `_SHORTHAND`."""
    replacement: str | Callable[[re.Match[str]], str] | None
    """None if there is only advice."""
    message: str = ""
    """Empty if the parser's own message is good enough. `{0}` is the match, and `{1}` a group."""


class Respelling(NamedTuple):
    text: str
    message: str


_SHORTHAND = {
    "^": r"(?:^|(?<=: )|(?<=:)(?! )|(?<=then ))",
    "$": r"(?=\s*(?::|\Z))",
    "NAME": r"(?<![\w$])[a-z][a-z0-9]*\$?(?![\w$])",
    "PLACE": r"[a-z][a-z0-9]*\$?(?:\([^()]*\))?",
    "VALUE": r'-?[\w$"]+(?:\([^()]*\))?',
    "TEXT": r'"\d+"',
    "RELATION": r"(?:<>|<=|>=|[=<>])",
}
_HIDDEN = re.compile(
    r"""(?P<string>(?:\bf)?"[^"]*"?)"""
    r"""|(?P<before>(?:[=(+;,]|\bprint|\binput)\s*)'(?P<quoted>[^'"]*)'"""
    r"""|(?P<comment>(?:'|\#|/\*|(?:^|(?<=\s))//(?!\s*[\w(]+\s*$)|^//|(?:^|(?<=:))\s*rem\b).*)""",
    re.IGNORECASE,
)
_FOR = "a loop is written `for i = 1 to 10`, which includes both ends"
_INPUT = '`input` is a statement, as in `input "Age? "; age`'
_PRINT = "BBB has no `{1}`: write `print`"
_NO_TYPES = "BBB has no declarations: just assign, and end a string variable's name with `$`"
_BOTH_SIDES = "each side of `and` or `or` needs a whole comparison, as in `x = 1 or x = 2`"
_SUBROUTINE = "write a subroutine that ends in `return`, and call it with `gosub`"


def _range_loop(match: re.Match[str]) -> str:
    bounds = [each.strip() for each in match[2].split(",")]
    start, stop, *step = bounds if bounds[1:] else ["0", *bounds]
    return _loop(match[1], start, stop, "".join(step[:1]) or "1", includes_stop=False)


def _c_loop(match: re.Match[str]) -> str:
    name, start, relation, stop, sign, amount = match.groups()
    step = sign.strip("+") + (amount or "1")
    return _loop(name, start, stop, step, includes_stop="=" in relation)


def _loop(name: str, start: str, stop: str, step: str, *, includes_stop: bool) -> str:
    if not includes_stop:
        change = 1 if step.startswith("-") else -1
        is_number = re.fullmatch(r"-?[0-9]+", stop)
        stop = str(int(stop) + change) if is_number else f"{stop} {'+' if change > 0 else '-'} 1"
    return f"for {name} = {start} to {stop}" + f" step {step}" * (step != "1")


def _update(match: re.Match[str]) -> str:
    place, operator, value = match.groups()
    needs_brackets = operator != "+" and not re.fullmatch(_expanded("VALUE"), value, re.I)
    return f"{place} = {place} {operator} {f'({value})' if needs_brackets else value}"


def _without_brackets(match: re.Match[str]) -> str:
    """Brackets around an `or` cannot go if there is also an `and` or a `not`."""
    words = set(re.findall(r"\b(?:and|or|not)\b", match.string.lower()))
    inside = set(re.findall(r"\b(?:and|or)\b", match[1].lower()))
    matters = ("or" in inside and "and" in words) or (inside and "not" in words)
    return match[0] if matters else f" {match[1].strip()} "


def _filled_list(match: re.Match[str]) -> str:
    name = match[1].rstrip("$") + "$" * ('"' in match[2])
    items = [each.strip() for each in match[2].split(",")]
    stores = [f"{name}({index}) = {item}" for index, item in enumerate(items)]
    return " : ".join([f"dim {name}({len(items) - 1})", *stores])


_STATEMENT = r"(?:(?:print|input|goto|gosub|let)\b|PLACE ?=)"
_ONE_EACH = "several statements on a line have `:` between them"
_RESPELLED = (
    Habit(r"^for (?=VALUE to )", "for i = ", _FOR),
    Habit(r"^(for .*) until ", r"\1 to ", _FOR),
    Habit(r"^for ((?:int )?NAME ?=.*;.*;.*[-+\w])\Z", r"for (\1)", _FOR),
    Habit(r"(?<=\S) end ?if\Z", "", "BBB has no `end if`: an `if` ends with its line"),
    Habit(r"^end \b(?:program|main)$", "end", "`end` stands alone"),
    Habit(r"\b(goto|gosub|then) line (?=\d)", r"\1 ", "a jump takes just the line's number"),
    Habit(r"^(?:go|jump(?: to)?) (?=\d)", "goto ", "to jump, write `goto`"),
    Habit(r"(?<=[\w$]) is not |(?<=[\w$]) not ?= ?| ?=! ?", " <> ", "for not equal, write `<>`"),
    Habit(r"(?<=[\w$]) (?:is|equals) ", " = ", "to compare, write `=`"),
    Habit(r"(NAME)\.equals\(([^()]*)\)", r"\1 = \2", "to compare strings, write `=`"),
    Habit(
        r"(NAME) between (VALUE) and (VALUE)",
        r"\1 >= \2 and \1 <= \3",
        "BBB has no `between`: join two comparisons with `and`",
    ),
    Habit(r"\bmod ?\((VALUE), ?(VALUE)\)", r"(\1 mod \2)", "`mod` goes between its two values"),
    Habit(
        r"^(?:let|set) (NAME) (?:be |to )?(?=VALUE$)", r"let \1 = ", "to assign, write `let x = 5`"
    ),
    Habit(r"^(?:int|integer) (NAME ?\[\w+\]);?$", r"dim \1", "make an array with `dim`"),
    Habit(r"^(dim .*\)) ?= ?0$", r"\1", "`dim` takes no value: the elements start as 0"),
    Habit(r"^dim (NAME) (\d+)$", r"dim \1(\2)"),
    Habit(r"^(forward|back|left|right|color|penwidth) (VALUE)$", r"\1(\2)"),
    Habit(r"^(penup|pendown|wipe)$", r"\1()"),
    Habit(
        r"^print ?\((.*), ?end ?= ?TEXT\)\Z",
        r"print \1;",
        "to keep the line open, end the `print` with `;`",
    ),
    Habit(r"^(?:for|for each) (NAME) in range ?\((.+)\):?\Z", _range_loop, _FOR),
    Habit(
        r"^for ?\((?:int |let |var )?(NAME) ?= ?([^;]+); ?\1 ?([<>]=?) ?([^;]+); ?"
        r"(?:\1 ?)?([-+])(?:\5|= ?(\w+))\1?\) ?\{?",
        _c_loop,
        _FOR,
    ),
    Habit(r"^for (NAME) (?:from |in |(?=\w+ to\b))", r"for \1 = ", _FOR),
    Habit(r"^(for NAME ?= ?VALUE) ?(?:,|\.\.) ?", r"\1 to ", _FOR),
    Habit(r"^(for .*) downto (VALUE)", r"\1 to \2 step -1", "to count down, write `step -1`"),
    Habit(r"^(for .* to .*) by ", r"\1 step ", "BBB has no `by`: write `step`"),
    Habit(r"^(for .* to .*?) ?(?:\bdo|\bthen|\{)$", r"\1", "a loop's lines run up to its `next`"),
    Habit(r"^end ?for\b.*", "next", "a `for` loop ends with `next`"),
    Habit(r"^end ?(?:sub|function|def)$", "return", "a subroutine ends with `return`"),
    Habit(r"^(?:exit|quit|system)(?:\(\w*\))?$", "end", "to stop the program, write `end`"),
    Habit(r"^next (NAME) ?, ?", r"next \1 : next "),
    Habit(r"^(cls|clear)$", ""),
    Habit(r"(?<=[a-z0-9])_(?=[a-z0-9])", ""),
    Habit(r"(?<![\w$])\$([a-z]\w*)", r"\1$", "a string variable's `$` goes after its name"),
    Habit(
        r"(?<=[a-z])[%!](?= ?(?:[-=<>+*/,;:)]|\Z|(?:to|then|step)\b))(?<!\w!(?==))",
        "",
        "BBB has no `{0}` after a name: every variable without a `$` is an integer",
    ),
    Habit(r"^(?:dim|string) (NAME) as string$", r'\1$ = ""', _NO_TYPES),
    Habit(r"^dim (NAME) as \w+$", r"\1 = 0", _NO_TYPES),
    Habit(r"^(dim .*\)) as \w+$", r"\1", "BBB has no `as`: an array of strings has a `$`"),
    Habit(r"^(dim .*)\b[01] to ", r"\1", "`dim` takes only the highest index: the lowest is 0"),
    Habit(
        r"^(?:int|integer|long|float|double|var|const|string|set|dim) (?=NAME ?=)", "", _NO_TYPES
    ),
    Habit(r"^(?:int|integer|long|var|let) (NAME);?$", r"\1 = 0", _NO_TYPES),
    Habit(r"^(?:let )?(NAME) ?= ?[\[{](.+)[\]}];?$", _filled_list, "make an array with `dim`"),
    Habit(r"\] ?\[|(?<=\w)\)\((?=\w+\))", ", ", "an array's indexes share one pair of brackets"),
    Habit(r"\[([^\]]*)\]", r"(\1)", "BBB has no `[`: an index goes in round brackets"),
    Habit(r"(NAME)\.(?:length|size)(?:\(\))?", r"len(\1)", "a string's length is `len({1})`"),
    Habit(r"\brnd ?\(\)", "rnd(6)", "`rnd` needs a limit: `rnd(6)` is from 0 to 5"),
    Habit(r"\b(abs|len|str|val) (VALUE)", r"\1(\2)", "`{1}` needs brackets around its argument"),
    Habit(
        r"^(console\.log|system\.out\.print(?:ln)?|print(?:ln|f)|puts|echo|write(?:ln)?|"
        r"display|say|output)\b(?! ?=) ?",
        "print ",
        _PRINT,
    ),
    Habit(r"^\? ?", "print "),
    Habit(r"^print ?\(((?:[^()]|\([^()]*\))*)\);?$", r"print \1", "`print` takes no brackets"),
    Habit(
        r"^(?:let )?(PLACE) ?= ?(?:int\(|val\()?input\b ?\(?(TEXT)?\)*;?$",
        lambda match: f"input {f'{match[2]}; ' if match[2] else ''}{match[1]}",
        _INPUT,
    ),
    Habit(r"^input ?\((.*)\);?$", r"input \1", _INPUT),
    Habit(r"^input (PLACE)[,;]? ?(TEXT)$", r"input \2; \1", "the prompt of an `input` comes first"),
    Habit(r"^line input\b", "input", "BBB has no `line input`: `input a$` takes the whole line"),
    Habit(r"(?<=[\w$)]) ?(?::=|<-) ?", " = ", "to assign, write `=`"),
    Habit(
        r"^(PLACE) ?([-+])\2;?$", r"\1 = \1 \2 1", "BBB has no `{2}{2}`: write `{1} = {1} {2} 1`"
    ),
    Habit(r"^([-+])\1(PLACE);?$", r"\2 = \2 \1 1", "BBB has no `{1}{1}`: write `{2} = {2} {1} 1`"),
    Habit(
        r"^(?:let )?(PLACE) ?([-+*/])= ?([^:;]+?);?$",
        _update,
        "BBB has no `{2}=`: write `{1} = {1} {2} ...`",
    ),
    Habit(r"([<>=!]) (=|(?<=< )>)", r"\1\2", "a comparison operator has no space in it"),
    Habit(r"===?", "="),
    Habit(r"!==?|><", "<>"),
    Habit(r"=([<>])", r"\1="),
    Habit(r"\*\*", "^"),
    Habit(r" ?% ?", " mod "),
    Habit(r" ?&& ?", " and "),
    Habit(r" ?\|\| ?", " or "),
    Habit(r"! ?", "not "),
    Habit(r"&", "+"),
    Habit(r"\\|//|\bdiv\b", "/", "BBB has no `{0}`: `/` already drops the remainder"),
    Habit(r"^((?!print|data)[^:]*\b\d+),(?=000\b)", r"\1", "a number has no commas in it"),
    Habit(
        r"(?<=[-+*/=( ])(?<!gosub )(?<!let )(\d+)(?=[a-z]\b|\()",
        r"\1 * ",
        "multiplying needs a `*`, as in `2 * x`",
    ),
    Habit(
        r"^(?:let )?(PLACE) ?= ?(PLACE) ?= ?([^:=]+?)$",
        r"\2 = \3 : \1 = \2",
        "a statement assigns to one variable: a second `=` would compare, as only `if` can",
    ),
    Habit(
        r"^(NAME), ?(NAME) ?= ?(-?\d+|TEXT), ?(-?\d+|TEXT)$",
        r"\1 = \3 : \2 = \4",
        "a statement assigns to one variable: put `:` between two",
    ),
    Habit(r"^(?:let )?(\d+|TEXT) ?= ?(PLACE)$", r"\2 = \1", "the variable goes on the left of `=`"),
    Habit(r"^((?!print|input|if)[^:;]+);$", r"\1", "a statement does not end with `;`"),
    Habit(r"^((?!print|input|if)[^:;]+); ?", r"\1 : ", "statements are separated by `:`, not `;`"),
    Habit(
        r"(?:(?<=\bif)|(?<=\band)|(?<=\bor)|(?<=\bnot)|(?<=\())"
        r" ?\(((?:[^()]|\([^()]*\))*[=<>](?:[^()]|\([^()]*\))*)\) ?",
        _without_brackets,
    ),
    Habit(
        r"^(if .*?VALUE ?(?:[<>]=?|=) ?)(VALUE) ?(?=[<>=])",
        r"\1\2 and \2 ",
        "comparisons cannot be chained: join two with `and`",
    ),
    Habit(
        r"\b(PLACE) ?(RELATION) ?(VALUE) (and|or) (VALUE)(?= (?:then|goto|and|or|print)\b)",
        lambda m: f"{m[1]} {m[2]} {m[3]} {'and' if m[2] == '<>' else m[4]} {m[1]} {m[2]} {m[5]}",
        _BOTH_SIDES,
    ),
    Habit(r"\b(PLACE)( ?RELATION ?VALUE (?:and|or) )(?=[=<>])", r"\1\2\1 ", _BOTH_SIDES),
    Habit(r"^(if NAME(?<=\$)) (?=then|goto)", r'\1 <> "" '),
    Habit(r"^if not (PLACE) (?=then|goto)", r"if \1 = 0 "),
    Habit(r"^(if [^=<>:]+?) (?=then|goto)", r"\1 <> 0 "),
    Habit(
        r"^(if (?:(?!then|goto|print)[^:])+?) ?: ?(?=\S)",
        r"\1 then ",
        "a condition is followed by `then`, and not by `:`",
    ),
    Habit(
        r"^(if (?:(?!then)[^:])+RELATION ?VALUE) (?=PLACE ?=)",
        r"\1 then ",
        "`then` is missing after the condition",
    ),
    Habit(r"^(if [^:,]+RELATION ?VALUE), ?", r"\1 then ", "a condition is followed by `then`"),
    Habit(
        r"^(print\b[^:]*?)(?: ?[;,]| and|(?<!\d)) (?=(?:print|input|goto|gosub|let)\b)",
        r"\1 : ",
        _ONE_EACH,
    ),
    Habit(rf"^((?:let )?PLACE ?= ?VALUE)(?:,| and)? (?={_STATEMENT})", r"\1 : ", _ONE_EACH),
    Habit(r'^(print .*?TEXT) ?(?!mod\b)(?=[a-z0-9"])', r"\1; "),
    Habit(r"^(print .*?[\w$)])(?<!mod)(?<!print) ?(?=TEXT)", r"\1; "),
    Habit(r"^(print (?:[^:]*; )?NAME) (?!mod\b)(?=NAME$)", r"\1; "),
    Habit(r"^(goto|gosub|then)(\d+)$", r"\1 \2"),
    Habit(r"^for([a-z])=(\w+?)to(\w+)$", r"for \1 = \2 to \3"),
    Habit(r"^(print|next|input)([a-z]\d?\$?)$", r"\1 \2"),
)
_ONLY_ADVICE = {
    r"^(exit (?:for|do|while)|break)\b": "to leave a loop, `goto` the line after it",
    r"^(continue)\b": "to skip the rest of a pass, `goto` the line of the `next`",
    r"^(exit (?:sub|function))\b": "write `return`",
    r"^(for ?each|for NAME in\b)": "count through the indexes, as in `for i = 0 to 9`",
    r"^(else ?if|elif)\b": "write another `if`, whose condition rules out the earlier cases",
    r"^(select case|switch|case|end select)\b": "write an `if` for each case, or `on n goto`",
    r"^(call|declare|procedure|void)\b(?! ?=)": _SUBROUTINE,
    r"^(public|static|class|private)\b(?! ?=)": "a program is just its numbered statements",
    r"^(get|scanf|cin)\b(?! ?=)": "to read from the keyboard, use `input`",
    r"^(locate)\b(?! ?=)": "`print tab(10);` moves along the line",
    r"^(swap)\b(?! ?=)": "use a third variable, as in `t = a : a = b : b = t`",
    r"^(sleep|wait|pause|beep|screen|import|include|using|option)\b(?! ?=)": "leave it out",
}
_ADVISED = (
    *(Habit(p, None, f"BBB has no `{{1}}`: {advice}") for p, advice in _ONLY_ADVICE.items()),
    Habit(r"^gosub \w+ ?\(", None, "`gosub` passes no values: set variables before it"),
    Habit(
        r"^input TEXT ?\+", None, "a prompt is one fixed string: `print` any other, ending in `;`"
    ),
    Habit(r"^(?:let )?\d+[a-z]\w* ?=", None, "a name cannot start with a digit"),
    Habit(r"^let [a-z]+ NAME ?=", None, "a name has no spaces in it"),
    Habit(r"[\w$\"]\.[a-z]+\(", None, "BBB has no methods: `%help` lists its functions"),
    Habit(
        r" \d+ (?:print|let|input|if|for)\b", None, "each numbered line goes on a line of its own"
    ),
    Habit(r"= ?VALUE x VALUE$", None, "to multiply, write `*`"),
    Habit(r"^return [^:']", None, "`return` takes no value: leave the result in a variable"),
    Habit(r"\A(NAME):\Z", None, "BBB has no named labels: jump to a line number"),
    Habit(r"^input TEXT[,;]?$", None, f"a variable is missing: {_INPUT}"),
    Habit(r"^for ?(?!.*\bto\b)(?=[( ])", None, _FOR),
    Habit(r"^(?:let )?VALUE ?[-+*/] ?VALUE ?=", None, "the left of `=` must be one variable"),
    Habit(r"^(NAME), ?NAME ?=", None, "a statement assigns to one variable: put `:` between two"),
    Habit(r"^(?:let )?NAME\.\w+", None, "BBB has no objects, and a name has no `.` in it"),
    Habit(
        r"^if .*\([^()]*[=<>][^()]*\bor\b",
        None,
        "a condition cannot go in brackets: test each part in its own `if`, as in "
        "`if a > 0 then if b = 1 or b = 2 then`",
    ),
)


def respelled(text: str) -> Respelling:
    """`text` is what follows a line's number. The message is about the first habit in it."""
    code, strings, comment, message = _hide(text)
    for habit in _RESPELLED:
        pattern = re.compile(_expanded(habit.pattern), re.IGNORECASE)
        assert habit.replacement is not None
        # One pass cannot mend `1 or 2 or 3`, whose matches overlap.
        for _ in range(4):
            match, before = pattern.search(code), code
            if not match or (code := pattern.sub(habit.replacement, code)) == before:
                break
            message = message or habit.message.format(match[0].strip(), *match.groups())
    code = re.sub(r'"(\d+)"', lambda match: strings[int(match[1])], " ".join(code.split()))
    return Respelling(f"{code} {comment}".strip() or "'", message)


def advice(text: str) -> str | None:
    """For a line that cannot be respelled."""
    if re.search(r'"[^"]*\\"[^"]*\\"', text):
        return "a string has no escapes: for a quote inside it, write `chr$(34)`"
    code = _hide(text)[0]
    for habit in _ADVISED:
        if match := re.search(_expanded(habit.pattern), code, re.IGNORECASE):
            return habit.message.format("", *[each.strip() for each in match.groups()])
    return None


def _hide(text: str) -> tuple[str, list[str], str, str]:
    """The code with a number in each string, the strings, the comment, and any message."""
    strings: list[str] = []
    comment = message = ""

    def hidden(match: re.Match[str]) -> str:
        nonlocal comment, message
        if match["comment"]:
            comment = re.sub(r"^(?:#|//|/\*)|\s*\*/\s*$", "", match["comment"].strip())
            if comment != match["comment"].strip():
                comment, message = f"'{comment}", message or "a comment starts with `'`"
            return ""
        if match["quoted"] is not None:
            message = message or "a string goes in double quotes: a `'` starts a comment"
            strings.append(f'"{match["quoted"]}"')
        elif match[0][0] in "fF":
            message = message or "BBB has no f-strings: put `;` between text and variables"
            strings.append(spliced(match[0][1:], r"\{([^{}]+)\}"))
        else:
            strings.append(match[0] if match[0].count('"') == 2 else f'{match[0].rstrip()}"')
        return f'{match["before"] or ""}"{len(strings) - 1}"'

    code = _HIDDEN.sub(hidden, text.strip())
    return " ".join(code.split()), strings, comment, message


def spliced(string: str, pattern: str) -> str:
    """`"Hi {n$}!"` as the items `"Hi "; n$; "!"`. The pattern's one group is the expression."""
    parts = re.split(pattern, string[1:-1], flags=re.IGNORECASE)
    return "; ".join(part if n % 2 else f'"{part}"' for n, part in enumerate(parts) if part) or '""'


@cache
def _expanded(pattern: str) -> str:
    """An escape or a character class is kept as it is, with any `^` or `$` in it."""
    pieces = r"\\.|\[(?:\\.|[^\]])+\]|[$^]|[A-Z]{4,}"
    return re.sub(pieces, lambda match: _SHORTHAND.get(match[0], match[0]), pattern)
