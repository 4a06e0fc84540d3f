"""Warnings about Boboscript that has no errors: the shared rules, and some for C's own traps."""
