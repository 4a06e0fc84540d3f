"""Reads Boa: the grammar, the syntax tree, and the wording of syntax errors."""
