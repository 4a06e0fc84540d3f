"""Turns IR into Python code objects, and runs them."""
