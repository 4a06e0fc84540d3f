"""Finds the block after a heading: in braces, indented as in Python, or ended as in BASIC."""

from dataclasses import dataclass

from boa_kernel.dialects.habits.patterns import Match, Tokens, is_name
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_FURTHER_ARMS = ("else", "elif", "elseif", "elsif")
_BASIC_CLOSERS = ("next", "wend", "end", "endif", "loop", *_FURTHER_ARMS)


@dataclass(frozen=True)
class Block:
    tokens: Tokens
    heading: Span
    """With the `{` or `:` that opens the block."""
    closer: Span
    """The `}`, or the empty span where one belongs."""
    stop: int
    """The index of the token after it."""

    @property
    def body(self) -> Span:
        return self.heading.after()._replace(end=self.closer.start)

    def edits(self, correction: str) -> tuple[Edit, ...]:
        heading, ending, *outer = (each.strip() for each in correction.split("..."))
        if self.closer.text:
            # A statement that is added to the body needs the one before it to have ended.
            needs_end = ending != "}" and self.tokens[self.stop - 2] not in ";{}"
            ending = f"; {ending}" if ending and needs_end else ending
        else:
            ending = ";" * (self.tokens[self.stop - 1] not in ";:}") + self._gap() + ending
        last = self._last_arm()
        closers = [Edit(last.closer.after(), f" {each}") for each in outer]
        return Edit(self.heading, heading), Edit(self.closer, ending), *closers

    def _gap(self) -> str:
        is_below = self.closer.position.line > self.heading.position.line
        return "\n" + " " * _indent(self.heading) if is_below else " "

    def _last_arm(self) -> "Block":
        """The last of the `else` blocks that follow this one."""
        block, tokens = self, self.tokens
        while tokens[block.stop].lower() in _FURTHER_ARMS:
            at = block.stop + 1
            while not tokens.starts_line(at) and tokens[at] not in ("{", ":"):
                at = tokens.after(at)
            if not (following := find_block(tokens, Match(block.stop, at, {}))):
                break
            block = following
        return block


def find_block(tokens: Tokens, heading: Match) -> Block | None:
    at = heading.stop
    first = at + (tokens[at] in ("{", ":"))
    opening = tokens.span(heading.start, first)
    if tokens[at] == "{":
        closer = tokens.closer_of.get(at)
        return Block(tokens, opening, tokens.spans[closer], closer + 1) if closer else None
    stop = first
    if not tokens.starts_line(first):
        # Without a `:`, a body on the same line can be told only from a heading's own last word.
        is_marked = first > at or all(
            at != end or n == "it" for n, (_, end) in heading.bindings.items()
        )
        if is_marked and (is_name(tokens[first]) or tokens[first] == "return"):
            stop = _end_of_statement(tokens, first)
    elif tokens[first]:
        stop = _end_of_lines(tokens, first, _indent(opening))
    if stop == first and not (first > at and tokens.starts_line(first)):
        return None
    return Block(tokens, opening, tokens.spans[stop - 1].after(), stop)


def _end_of_statement(tokens: Tokens, at: int) -> int:
    while not tokens.starts_line(at) and tokens[at].lower() not in ("else", "}"):
        at = tokens.after(at)
        if tokens[at - 1] == ";":
            break
    return at


def _end_of_lines(tokens: Tokens, first: int, indent: int) -> int:
    """The end of the indented lines. If there are none, the word that ends a block in BASIC."""
    lines = [at for at in range(first, len(tokens.spans)) if tokens.starts_line(at)]
    if _indent(tokens.spans[first]) > indent:
        return next((at for at in lines if _indent(tokens.spans[at]) <= indent), len(tokens.spans))
    return next((at for at in lines if tokens[at].lower() in _BASIC_CLOSERS), first)


def _indent(span: Span) -> int:
    line = span.source.line(span.position.line).prefix(200).text
    return len(line) - len(line.lstrip())
