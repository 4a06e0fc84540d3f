"""Reads Boboscript: the grammar, the syntax tree, and the wording of syntax errors."""
