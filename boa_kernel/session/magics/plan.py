"""What a magic is, and what a cell's magics ask for."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field

from boa_kernel.dialects.protocol import Dialect, Program
from boa_kernel.runtime.views import View
from boa_kernel.session.cells import MagicCall, Word
from boa_kernel.session.workspace import Workspace
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span


def no_code_below(magic: Span) -> ProgramError:
    return error(Kind.USAGE, f"there is no code below `{magic.text}`", magic)


@dataclass(frozen=True)
class Magic:
    usage: str
    help: str
    plan: Callable[["Plan", MagicCall], None]
    choices: Sequence[str] = ()
    """Words that completion offers after it."""
    takes: str = ""
    """What else completion offers after it: "variables", "files", "code" or "topics"."""
    may_follow_code: bool = False
    """It may also stand below the cell's code, and then runs after it."""

    @property
    def name(self) -> str:
        return self.usage.split()[0]


@dataclass
class Plan:
    workspace: Workspace
    dialect: Dialect
    """The one that the cell's code is in."""
    magics: Mapping[str, Magic]
    calls: Sequence[MagicCall]
    """All of the magics at the top of the cell, or all of those below its code."""
    is_below_code: bool = False
    variables_read: list[tuple[MagicCall, Word]] = field(default_factory=list)
    """What the actions have looked up with `variable`."""
    actions: list[Callable[[], None]] = field(default_factory=list)
    can_be_undone: bool = True
    """The actions change only settings, which are put back if the cell's code is wrong."""
    dialect_magic: MagicCall | None = None
    """A magic that the dialect itself carries out, such as `%%module`."""
    surroundings: ExitStack = field(default_factory=ExitStack)
    """The context managers that `surround` has entered. They are left once the code has run."""
    runner: Callable[[Program], View | None] | None = None
    needs_code: Span | None = None
    """A magic, such as `%%timeit`, that makes it an error to have no code below."""
    instead: Callable[[Span], None] | None = None
    """If set, it is given the cell's code, which is then not run."""

    def surround(self, context: AbstractContextManager[None]) -> None:
        """Runs the magics below this one, and the code, inside the context manager."""

        def enter() -> None:
            with self.workspace.interrupts.deferred():
                self.surroundings.enter_context(context)

        self.actions.append(enter)

    def usage_error(self, call: MagicCall, message: str, span: Span | None = None) -> ProgramError:
        hint = f"Write `{self.magics[call.head.text].usage}`, on a line of its own."
        return error(Kind.USAGE, message, span or call.head, hint=hint)

    def arguments(
        self,
        call: MagicCall,
        fewest: int,
        most: int,
        valued: Sequence[str] = (),
        plain: Sequence[str] = (),
    ) -> tuple[list[Word], dict[str, Word]]:
        """The positional words, and the options. `valued` options take the word after them."""
        words, options, remaining = list[Word](), {}, iter(call.words)
        takes_names = self.magics[call.head.text].takes == "variables"
        for word in remaining:
            # A file's name may start as a comment does, so there it must be a word too many.
            if (takes_names or len(words) >= most) and self._starts_comment(word, call):
                break
            if word.text in valued:
                if (value := next(remaining, None)) is None:
                    raise self.usage_error(call, f"`{word.text}` needs a value", word.span)
                options[word.text] = value
            elif word.text[:2] in valued and word.text[2:].isdecimal():
                options[word.text[:2]] = Word(word.text[2:], word.span)
            elif word.text in plain:
                options[word.text] = word
            elif word.span.text.startswith("--"):
                raise self.usage_error(
                    call, f"there is no option {wording.code(word.text)}", word.span
                )
            else:
                words.append(word)
        if len(words) > most:
            message = f"`{call.head.text}` is followed by too much"
            if self.magics[call.head.text].takes == "files":
                message += "; a file name with spaces needs quotes"
            raise self.usage_error(call, message, words[most].span)
        if len(words) < fewest:
            raise self.usage_error(call, f"`{call.head.text}` needs more after it")
        return words, options

    def _starts_comment(self, word: Word, call: MagicCall) -> bool:
        is_quoted_name = word.text != word.span.text and not word.text.startswith(" ")
        rest = word.span.through(call.arguments).text
        return not is_quoted_name and bool(re.match(f"#|//|{self.dialect.comment_above}", rest))

    def number(self, call: MagicCall, word: Word, highest: int) -> int:
        if not (word.text.isdecimal() and len(word.text) < 12 and 1 <= int(word.text) <= highest):
            raise self.usage_error(
                call, f"this must be a whole number from 1 to {highest:,}", word.span
            )
        return int(word.text)

    def find_variable(self, dialect: Dialect, word: Word) -> View | None:
        variables = self.workspace.interpreter(dialect).inspector.variables()
        name = word.text.removeprefix("$")
        key = name.lower() if dialect.ignores_case else name
        return variables.get(key) or variables.get(f"{key}$")

    def variable(self, dialect: Dialect, word: Word) -> View:
        call = [each for each in self.calls if each.head.start < word.span.start][-1]
        if found := self.find_variable(dialect, word):
            self.variables_read.append((call, word))
            return found
        name = word.text.removeprefix("$")
        known = self.workspace.interpreter(dialect).inspector.variables()
        hint = wording.did_you_mean(name, known) or self._order_hint(call.head.text)
        message = f"{dialect.title} has no variable {wording.code(name)}"
        raise error(Kind.NAME, message, word.span, hint=hint)

    def _order_hint(self, magic: str) -> str | None:
        if self.is_below_code:
            return None
        hint = "A magic at the top of a cell runs before the code."
        if self.magics[magic].may_follow_code:
            hint += f" To run it afterwards, move `{magic}` below the code."
        return hint
