"""Writes the expressions and statements of one function."""
