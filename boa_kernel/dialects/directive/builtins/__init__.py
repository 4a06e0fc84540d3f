"""The directives that are written in Python, each with its signature and its effect."""
