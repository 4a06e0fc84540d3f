"""Translates IR to Python `ast` nodes, with one module for each family of IR nodes."""
