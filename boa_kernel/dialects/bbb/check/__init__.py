"""Checks the types in a BBB cell, and works out what kind of cell it is.

A name tells its type, so the checked syntax tree is also the typed tree.
"""
