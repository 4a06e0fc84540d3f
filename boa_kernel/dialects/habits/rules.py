"""Reads tables of habits, and rewords an error by a rule that fits it.

    = $Language has no `$it`              the message; `$it` is the pattern's first word
    : For a power, write `pow(x, y)`.     the hint
    $a ** $b  =>  pow($a, $b)             any number of patterns, each with or without a correction

A rule fits a syntax error or an unknown name that lies in its match. That must not be inside a
placeholder, unless it is a type or starts with `p`, `e` or `r`. Of the rules that fit, the one
whose match starts first is taken, and then the one that stands first. A group may also have:

    ? regex     It is instead for the errors whose message has this.
    ! regex     Errors whose message has this keep their own words, and gain only the correction.

In a correction, `$x|name` or `${x|name}` passes the text through a method of `Spelling`. `$all` is
the text of the match, and `$joiner` the operator that joins strings.

A pattern that ends in `...` is the heading of a block, in any language's style. In the correction,
`...` is where its body stays, and `$body` is that text. What follows a second `...` goes after the
`else` blocks below.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files

from boa_kernel.dialects.habits.blocks import find_block
from boa_kernel.dialects.habits.patterns import Match, Pattern, Tokens
from boa_kernel.dialects.habits.rewriting import Spelling
from boa_kernel.text import wording
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, ProgramError
from boa_kernel.text.edits import Edit

_PLACEHOLDER = re.compile(r"\$(?P<brace>\{)?(?P<name>\w+)(?P<functions>(?:\|\w+)*)(?(brace)\})")
_ABOUT_A_NAME = re.compile("is not declared$|^there is no module|, not a value$")
_SYMBOL = re.compile(r"[=!<>]=|\S")
"""Spaces make no difference to a correction, except inside a comparison operator."""
_LONGEST_LINE, _LONGEST_BLOCK = 300, 4000
"""How many characters are read before the error, and after it."""


@dataclass(frozen=True)
class _Rule:
    message: str
    hint: str
    only_for: str
    keeps_words_of: str
    pattern: Pattern
    has_block: bool
    correction: str | None


@dataclass(frozen=True)
class Habits:
    package: str
    """It holds the dialect's `habits.txt`, which comes after the shared one."""
    title: str
    comment: str
    """Matches one comment."""
    spelling: Spelling

    @contextmanager
    def rewording(self) -> Iterator[None]:
        """Rewords the errors raised inside it. Several that come from one habit become one."""
        try:
            yield
        except ProgramError as failure:
            problems = list(failure.diagnostics)
            with ignoring_bugs():
                problems = [self.explain(each) or each for each in problems]
            distinct = {(each.span, each.message): each for each in problems}
            raise ProgramError(*distinct.values()) from None

    @cached_property
    def _rules(self) -> list[_Rule]:
        tables = [files(each).joinpath("habits.txt") for each in (__package__, self.package)]
        return [rule for table in tables for rule in _read(table.read_text(encoding="utf-8"))]

    def explain(self, problem: Diagnostic) -> Diagnostic | None:
        if (span := problem.span) is None:
            return None
        line = span.source.line(span.position.line)
        if span.start - line.start > _LONGEST_LINE:
            return None
        end = min(span.start + _LONGEST_BLOCK, len(span.source.text))
        tokens = Tokens(line._replace(end=end), self.comment)
        starts = range(sum(each.start <= span.start for each in tokens.spans))
        best = None
        for rule in (each for each in self._rules if _is_for(each, problem)):
            for match in rule.pattern.matches(tokens, starts):
                is_to_blame = _is_to_blame(rule, tokens, match, problem.kind, span.start)
                if is_to_blame and (found := self._apply(rule, tokens, match, problem)):
                    best, starts = found, range(match.start)
                    break
        return best

    def _apply(
        self, rule: _Rule, tokens: Tokens, match: Match, problem: Diagnostic
    ) -> Diagnostic | None:
        """None if the block is missing, `Spelling` refuses some text, or nothing would change."""
        whole = tokens.span(match.start, match.stop)
        texts = {name: tokens.span(*place).text for name, place in match.bindings.items()}
        block = find_block(tokens, match) if rule.has_block else None
        if rule.has_block and not block:
            return None
        texts |= {"all": whole.text, "body": block.body.text if block else ""}
        texts["joiner"] = self.spelling.joiner
        try:
            correction = rule.correction and self._filled(rule.correction, texts)
        except ValueError:
            return None
        fix: tuple[Edit, ...] = ()
        if correction is not None:
            fix = block.edits(correction) if block else (Edit(whole, correction),)
            if all(_SYMBOL.findall(e.text) == _SYMBOL.findall(e.span.text) for e in fix):
                return None
        if rule.keeps_words_of and re.search(rule.keeps_words_of, problem.message):
            return replace(problem, fix=fix)
        short = {name: wording.shorten(text) for name, text in texts.items()}
        message, hint = (
            self._filled(each, short | {"Language": self.title})
            for each in (rule.message, rule.hint)
        )
        return replace(problem, message=message, labels=(Label(whole),), hint=hint, fix=fix)

    def _filled(self, template: str, texts: dict[str, str]) -> str:
        def fill(found: re.Match[str]) -> str:
            text = texts[found["name"]]
            for name in found["functions"].split("|")[1:]:
                text = getattr(self.spelling, name)(text)
            return text

        return _PLACEHOLDER.sub(fill, template)


def _read(table: str) -> Iterator[_Rule]:
    group: dict[str, str] = {}
    for line in table.splitlines():
        marker, _, rest = line.partition(" ")
        if marker in ("=", ":", "?", "!"):
            group = ({} if marker == "=" else group) | {marker: rest}
        elif line.startswith("  "):
            pattern, arrow, correction = (each.strip() for each in line.partition("  =>"))
            yield _Rule(
                message=group["="],
                hint=group[":"],
                only_for=group.get("?", ""),
                keeps_words_of=group.get("!", ""),
                pattern=Pattern(pattern.removesuffix(" ...")),
                has_block=pattern.endswith(" ..."),
                correction=correction if arrow else None,
            )


def _is_for(rule: _Rule, problem: Diagnostic) -> bool:
    if rule.only_for:
        return bool(re.search(rule.only_for, problem.message))
    return problem.kind is Kind.SYNTAX or bool(_ABOUT_A_NAME.search(problem.message))


def _is_to_blame(rule: _Rule, tokens: Tokens, match: Match, kind: Kind, position: int) -> bool:
    whole = tokens.span(match.start, match.stop)
    last = whole.end - 1
    if rule.has_block and kind is Kind.SYNTAX:
        # What is wrong with a heading may be the way in which its block opens.
        last = whole.end if tokens.starts_line(match.stop) else tokens.spans[match.stop].start
    if not whole.start <= position <= last:
        return False
    if rule.only_for:
        return True
    taken = {name: tokens.span(*place) for name, place in match.bindings.items() if name != "it"}
    if kind is not Kind.SYNTAX and position != whole.start:
        return not any(each.start <= position < each.end for each in taken.values())
    return not any(
        s.start < position < s.end for name, s in taken.items() if name[0] not in "perTU"
    )
