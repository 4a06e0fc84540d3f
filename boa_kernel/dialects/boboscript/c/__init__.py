"""Writes checked modules as C that people can read and build. `docs/c.md` shows what it becomes.

`program/` finds the facts that the whole program decides, `code/` writes function bodies, and
`project.py` puts the files together. `runtime/` is C, and is copied beside them.
"""
