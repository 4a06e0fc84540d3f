"""Lays figures out as docs/performance.md has them."""


def table(heading, rows):
    lines = ["| " + " | ".join(row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(heading), *lines[1:]])


def _figure(number):
    """Two significant digits, or every digit before the point."""
    return f"{number:,.0f}" if number >= 9.95 else f"{number:#.2g}"


def times(ratio):
    return "" if ratio is None else f"{_figure(ratio)}x"


def milliseconds(seconds):
    return f"{_figure(seconds * 1000)} ms"
