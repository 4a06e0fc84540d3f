"""Hides the package of this name, which takes a second to import.

Jupyter Server installs it, and jsonschema then imports it in every process that reads a notebook.
It only checks the format `iri`, which no schema of Jupyter's uses.
"""

raise ImportError("the tests hide rfc3987_syntax")
