"""Formats from other languages, which `print` shows as they are."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes.patterns import text
from boa_kernel.dialects.mistakes.rewriting import warning
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit

_FIELD = re.compile(r"(?<![0-9%])%[0-9]*(?:\.([0-9]+))?l?[dicsfg]|\{[0-9]?\}")


def format_string(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `print("%d items", n)`."""
    for call in survey.calls("print", "write"):
        if len(call.arguments) < 2 or text(call.arguments[0]) is None:
            continue
        template, *values = call.arguments
        written = template.span.text
        fields = list(_FIELD.finditer(written))
        if len(fields) != len(values):
            continue
        pieces, position = [], 1
        for field, value in zip(fields, values, strict=True):
            code = value.span.text
            shown = f"fixed({code}, {field[1]})" if field[1] and field[0][-1] == "f" else code
            pieces += [f'"{written[position : field.start()]}"', shown]
            position = field.end()
        rest = written[position:-1]
        ending = "\\n" if call.name == "print" and not rest.endswith("\\n") else ""
        arguments = ", ".join(each for each in (*pieces, f'"{rest}{ending}"') if each != '""')
        message = f"`{call.name}` has no formats, so `{fields[0][0]}` is printed as it is"
        hint = "List the pieces in order. `write` adds no spaces, and `fixed(x, 2)` rounds."
        span = template.span.skip(fields[0].start()).prefix(len(fields[0][0]))
        yield warning(message, span, hint, Edit(call.span, f"write({arguments})"))
