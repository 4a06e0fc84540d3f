"""Reads a CSV file as people and spreadsheets save it, for `%csv`.

    bytes -> text -> rows of cells -> a header and its columns -> numbers and strings

Each step works out what it can. Where the file could mean two things, it raises `Refusal`, which
names the place and the flag that settles it.
"""
