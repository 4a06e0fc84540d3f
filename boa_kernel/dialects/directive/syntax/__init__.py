"""Reads directive Boa: the grammar, the flat runs of items it gives, and syntax errors."""
