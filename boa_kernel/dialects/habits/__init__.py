"""Recognises code written in the habits of another language, and says what to write here.

It is consulted only about code that already has an error, so it never changes what a program means.
"""
