"""Directive Boa's words: its keywords, and the help for its builtins and library."""

import re
from dataclasses import dataclass
from functools import cache

from boa_kernel.runtime.library import TOPICS, LibraryFunction, Shape, table

WORDS = {
    "keywords": (
        *("def", "var", "set", "return", "goto", "label", "lambda", "block", "context"),
        *("import", "expand", "export", "null", "true", "false"),
    ),
}

_EVERYDAY = ("def", "return", "var", "set", "lambda", "null", "true", "false", "import", "expand")
_MODULES = {
    "stdio": "printing and reading",
    "control": "branches and loops",
    "types": "short type specifications",
    "array": "arrays",
    "math": "numbers and text",
    "oop": "classes",
}
_DOCUMENTED = re.compile(r"^# @(\S+)([^:\n]*): (.*)$", re.MULTILINE)
_EXPORTED = re.compile(r"^@export \[(.*)\]$", re.MULTILINE)
_CALL_SYNTAX = re.compile(r'("(?:[^"\\]|\\.)*")|(\w+)\((?=(\))?)|[),;]')
"""A string, or a name and its bracket, or punctuation that directives do without."""


@dataclass(frozen=True)
class DocumentedDirective(LibraryFunction):
    section: str = ""
    """The heading that the reference page lists it under."""


@cache
def library() -> dict[str, LibraryFunction]:
    """Every documented directive, the everyday ones first. None of the library is run for this.

    A library module documents a directive with a line `# @name parameters: help`.
    """
    # Imported here, so that a kernel for another dialect does not wait for them.
    from boa_kernel.dialects.directive.builtins import (
        assembly,
        catalogue,
        collections,
        flow,
        names,
        types,
        values,
    )
    from boa_kernel.dialects.directive.runtime.modules import library_source

    described = {n.decode(): (b.parameter_names, b.help) for n, b in catalogue.ALL.items()}
    sections = {"Everyday builtins": list(_EVERYDAY)}
    for module, subject in _MODULES.items():
        text = library_source(module.encode()).text
        for name, parameters, help_text in _DOCUMENTED.findall(text):
            described[name] = tuple(parameters.split()), help_text
        sections[f"`{module}`: {subject}"] = " ".join(_EXPORTED.findall(text)).split()
    sections["Dictionaries, and sorting by a key"] = [
        n.decode() for n in collections.TABLE.builtins
    ]
    rows = {each.name: each for topic in TOPICS for each in topic.functions}
    for topic in TOPICS:
        sections[topic.title] = [f.name for f in topic.functions if "directive" in f.dialects]
    for subject, builtins in (
        ("names, pointers, modules and symbols", names.TABLE.builtins),
        ("control flow", flow.TABLE.builtins),
        ("types and instances", types.TABLE.builtins),
        ("tokens and thread data", values.TABLE.builtins),
        ("assembly", assembly.TABLE.builtins),
    ):
        others = [each.decode() for each in builtins if each.decode() not in _EVERYDAY]
        sections[f"Builtins for {subject}"] = others

    def entry(name: str, section: str) -> LibraryFunction:
        parameters, help_text = described[name]
        shapes = dict.fromkeys(parameters, Shape.ANY)
        example = _in_directives(rows[name].example) if name in rows else ""
        return DocumentedDirective(
            name, shapes, Shape.ANY, help_text, is_directive=True, example=example, section=section
        )

    return table(*(entry(name, title) for title, listed in sections.items() for name in listed))


def _in_directives(calls: str) -> str:
    """`f(1, g("a"))` becomes `@f 1 @g "a"`."""

    def rewritten(match: re.Match[str]) -> str:
        string, name, has_no_arguments = match.groups()
        return string or (f"@{name}{'' if has_no_arguments else ' '}" if name else "")

    return _CALL_SYNTAX.sub(rewritten, calls)
