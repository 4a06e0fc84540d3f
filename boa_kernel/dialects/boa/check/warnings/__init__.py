"""Warnings about Boa that has no errors: the shared rules, and some for Boa's own surprises."""
