"""Finds mistakes before a cell runs, and explains the errors that it runs into.

It refuses nothing: directive Boa is dynamic, so what it reads off the text may not hold.
"""
