"""Calls the common library in any dialect, from one way of writing the call."""

import re

import pytest

from boa_kernel import Session

DIALECTS = ["boa", "boboscript", "directive"]
in_each_dialect = pytest.mark.parametrize("dialect", DIALECTS)


def written_in(dialect, code):
    """`f(a, g(b)); h()` is `@f a @g b @h` in directive Boa."""
    if dialect != "directive":
        return code

    def rewritten(match):
        return match[1] or (f"@{match[2]} " if match[2] else " ")

    return re.sub(r'("(?:[^"\\]|\\.)*")|(\w+)\(|[),;]', rewritten, code)


def run(dialect, code, **options):
    return Session(dialect, **options).run(written_in(dialect, code))


def value_of(dialect, code, **options):
    """As a Python value, or the kind of the error."""
    result = run(dialect, code, **options)
    return result.error.kind if result.error else result.view.to_python()
