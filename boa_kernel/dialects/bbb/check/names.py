"""Warns of variables that are read before anything sets them. They are 0 or "", with no error."""

import re
from collections.abc import Collection, Container, Iterable, Iterator, Sequence

from boa_kernel.dialects.bbb.syntax import blocks, habits, tree
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import Edit, surround

_BUILT_IN_ELSEWHERE = {
    "rnd": "BBB has no fractions: for a whole number from 0 to 5, write `rnd(6)`.",
    "pi": "BBB has no fractions: multiply by 22, and then divide by 7.",
    "timer": "To get new random numbers each time, write `randomize` alone.",
    "inkey$": "To read from the keyboard, use `input`.",
    "error": "BBB has no `on error`: every error stops the program.",
    **dict.fromkeys(("cls", "clear", "beep"), "BBB has no such statement: leave it out."),
}
_TRUTH = {"true": "1", "false": "0"}


def stores(statement: tree.Statement) -> tuple[tree.Reference, ...]:
    match statement:
        case tree.Let() | tree.For():
            return (statement.variable,)
        case tree.Input() | tree.Read():
            return statement.variables
    return ()


def names_stored(statement: tree.Statement) -> list[str]:
    return [each.name for each in stores(statement) if isinstance(each, tree.Variable)]


def assigned_in(lines: Iterable[tree.Line]) -> set[str]:
    return {name for line in lines for each in line.statements for name in names_stored(each)}


def reads(root: tree.Node) -> list[tree.Variable]:
    """The plain variables whose values a statement or an expression uses."""
    nodes = [] if isinstance(root, tree.Next) else tree.walk(root)
    others = {each.array for each in nodes if isinstance(each, tree.Element)}
    stored = stores(root) if isinstance(root, tree.Statement) else ()
    return [n for n in nodes if isinstance(n, tree.Variable) if n not in others and n not in stored]


class Names:
    def __init__(
        self, lines: Sequence[tree.Line], earlier: Collection[str], arrays: Collection[str]
    ) -> None:
        """`earlier` are the variables that something outside these lines sets."""
        self._earlier = earlier
        self._arrays = arrays
        self._reads = {each: reads(each) for line in lines for each in line.statements}
        self._read = {each.name for found in self._reads.values() for each in found}
        self._stores: dict[str, list[tree.Statement]] = {}
        for statement in self._reads:
            for name in names_stored(statement):
                self._stores.setdefault(name, []).append(statement)

    def never_set(
        self, lines: Iterable[tree.Line], stored: Container[tree.Line]
    ) -> Iterator[Diagnostic]:
        """A later cell may set what the `stored` lines read, unless other BASICs build it in."""
        uses: dict[str, list[tuple[tree.Statement, tree.Variable]]] = {}
        for line in lines:
            # A last line such as `restore` is a statement, whatever else it is.
            for statement in line.statements[:1] if _is_both(line) else line.statements:
                for node in self._reads[statement]:
                    may_be_set_later = line in stored and node.name not in _BUILT_IN_ELSEWHERE
                    if not self.is_set(node.name) and not may_be_set_later:
                        uses.setdefault(node.name, []).append((statement, node))
        for name, [(statement, node), *_] in uses.items():
            hint, fix = self._cure(statement, [each for _, each in uses[name]])
            value = "empty" if name.endswith("$") else "0"
            message = f"nothing sets the variable {wording.code(name)}, so it is {value}"
            yield diagnostic(Kind.WARNING, message, node.span, hint=hint, fix=fix)

    def _cure(
        self, statement: tree.Statement, uses: list[tree.Variable]
    ) -> tuple[str, Iterable[Edit]]:
        def renamed(new: str) -> list[Edit]:
            return [Edit(each.span, re.sub(r"[\w$]+", new, each.span.text)) for each in uses]

        node, name = uses[0], uses[0].name
        if name in _BUILT_IN_ELSEWHERE:
            is_alone = isinstance(statement, tree.Value) and node is statement.expression
            fix = [Edit(node.span, "")] if is_alone and name == "cls" else _dice(statement, name)
            return _BUILT_IN_ELSEWHERE[name], fix
        if name in _TRUTH:
            return "BBB has no `true` or `false`: use 1 and 0.", renamed(_TRUTH[name])
        if isinstance(statement, tree.Value):
            block = blocks.explain(blocks.Row(0, statement.span))
            if advice := block[0] if block else habits.advice(name):
                return f"{advice[0].upper()}{advice[1:]}.", ()
        if name in self._arrays:
            return f"The array is apart from it. Name an element, as in `{name}(1)`.", ()
        twin = name.removesuffix("$") if name.endswith("$") else f"{name}$"
        is_printed = isinstance(statement, tree.Print) and node in statement.items
        if self.is_set(twin):
            hint = f"Did you mean `{twin}`? The `$` is part of a name."
            return hint, renamed(twin) if is_printed and not uses[1:] else ()
        same_type = [n for n in (*self._stores, *self._earlier) if ("$" in n) == ("$" in name)]
        if guess := wording.did_you_mean(name, same_type):
            return guess, renamed(guess.split("`")[1])
        if isinstance(statement, tree.Jump) and statement.target is node:
            return "BBB has no named labels: jump to a line number.", ()
        start = wording.code(f"let {name} = " + ('""' if "$" in name else "0"))
        hint = f"Set it first, as in {start}, or run the cell that does."
        if is_printed and len(name) > 1 and "$" not in name and not uses[1:]:
            return f"If it is text, put it in double quotes.\n{hint}", surround(node.span, '"', '"')
        return hint, ()

    def set_too_late(self, opening: Iterable[tree.Statement]) -> Iterator[Diagnostic]:
        """`opening` are the statements that run first, once each. `n = n + 1` may rely on the 0."""
        seen: set[str] = set()
        for statement in opening:
            seen.update(names_stored(statement))
            for node in self._reads[statement]:
                name = node.name
                later = self._stores.get(name, [])
                if name not in seen and name not in self._earlier and later:
                    seen.add(name)
                    if all(each.name != name for each in self._reads[later[0]]):
                        yield diagnostic(
                            Kind.WARNING,
                            f"{wording.code(name)} is used before anything sets it",
                            node.span,
                            also=Label(later[0].span, "this runs later"),
                            hint="Statements run in order, so set it above this line.",
                        )

    def never_changed(self) -> Iterator[Diagnostic]:
        """Assignments that cannot have the effect that was meant."""
        for name, statements in self._stores.items():
            first = statements[0]
            if name in self._earlier or not isinstance(first, tree.Let):
                continue
            if all(_only_multiplies(each, name) for each in statements):
                message = f"{wording.code(name)} starts as 0 and is only multiplied, so is always 0"
                hint = f"Put {wording.code(f'let {name} = 1')} before the loop."
                yield diagnostic(Kind.WARNING, message, first.span, hint=hint)
            elif name in self._arrays and name not in self._read:
                message = f"this sets a variable {wording.code(name)}, and not the array"
                hint = f"Name an element, as in `{name}(1)`. To fill the array, use a loop."
                yield diagnostic(Kind.WARNING, message, first.variable.span, hint=hint)
            elif name not in self._read and not statements[1:]:
                for meant in {n.name for n in self._reads[first] if _is_slip(name, n.name)}:
                    message = f"this makes a new variable {wording.code(name)}, which nothing reads"
                    span, hint = first.variable.span, f"Did you mean `{meant}`?"
                    yield diagnostic(Kind.WARNING, message, span, hint=hint, fix=Edit(span, meant))

    def in_quotes(self, statement: tree.Statement) -> Iterator[Diagnostic]:
        """Variables that are inside a string, where they are only text."""
        pattern = r"\$?\{([a-z][a-z0-9]*\$?)\}|\$([a-z][a-z0-9]*)|\b([a-z][a-z0-9]*\$)(?=[!.,?]|$)"
        for item in statement.items if isinstance(statement, tree.Print) else ():
            if isinstance(item, tree.Literal) and item.span.text.startswith('"'):
                found = list(re.finditer(pattern, item.span.text[1:-1], re.IGNORECASE))
                names = ["".join(filter(None, match.groups())).lower() for match in found]
                # A string that is only a name is a heading.
                if names and all(map(self.is_set, names)) and item.value != names[0]:
                    braced = re.sub(pattern, r"{\1\2\3}", item.span.text[1:-1], flags=re.I)
                    fix = Edit(item.span, habits.spliced(f'"{braced}"', r"\{([\w$]+)\}"))
                    message = f"this prints {wording.code(found[0][0])} as it stands, not its value"
                    hint = "Put the variable outside the quotes, with `;` between the items."
                    yield diagnostic(Kind.WARNING, message, item.span, hint=hint, fix=fix)
        match getattr(statement, "condition", None):
            case tree.Binary(left=tree.Literal(value=str(text)) as left, right=tree.Literal()):
                if text.endswith("$") and self.is_set(text.lower()):
                    message = "this compares two fixed strings, so the result is always the same"
                    hint, fix = "A variable has no quotes.", Edit(left.span, text)
                    yield diagnostic(Kind.WARNING, message, left.span, hint=hint, fix=fix)

    def only_value(self, name: str) -> tree.Expression | None:
        """The value of a variable's only assignment in these lines."""
        match self._stores.get(name):
            case [tree.Let(value=value)]:
                return value
        return None

    def is_typed_in(self, name: str) -> bool:
        return [type(each) for each in self._stores.get(name, ())[:2]] == [tree.Input]

    def is_set(self, name: str) -> bool:
        return name in self._stores or name in self._earlier


def _is_both(line: tree.Line) -> bool:
    return len(line.statements) > 1 and isinstance(line.statements[-1], tree.Value)


def _dice(statement: tree.Statement, name: str) -> Iterator[Edit]:
    """`6 * rnd` is `rnd(6)`."""
    for node in tree.walk(statement) if name == "rnd" else ():
        match node:
            case tree.Binary(left=tree.Variable(name="rnd"), operator="*", right=limit) | (
                tree.Binary(left=limit, operator="*", right=tree.Variable(name="rnd"))
            ) if isinstance(limit, tree.Literal) and int(limit.value) > 1:
                yield Edit(node.span, f"rnd({limit.value})")


def _only_multiplies(statement: tree.Statement, name: str) -> bool:
    match statement:
        case tree.Let(value=tree.Binary(operator="*") as product):
            factors = product.left, product.right
            return any(isinstance(each, tree.Variable) and each.name == name for each in factors)
    return False


def _is_slip(typed: str, meant: str) -> bool:
    """A letter was dropped, added or swapped inside the name. `xmax` and `ymax` are two names."""
    short, long = sorted((typed, meant), key=len)
    if len(long) < 5 or not long.rstrip("$").isalpha() or len(long) > tree.LONGEST_LINE:
        return False
    inside = range(1, len(long) - 1)
    dropped = (long[:i] + long[i + 1 :] for i in inside)
    swapped = (long[:i] + long[i + 1] + long[i] + long[i + 2 :] for i in inside)
    return short != long and ("$" in short) == ("$" in long) and short in (*dropped, *swapped)
