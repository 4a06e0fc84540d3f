"""Resolves the names in Boboscript modules and checks their types, which gives typed trees.

`checker` runs the two phases: `declarations/` finds what each module declares, and then `code/`
checks the statements and expressions. `types`, `symbols` and `typed_tree` describe the result.
"""
