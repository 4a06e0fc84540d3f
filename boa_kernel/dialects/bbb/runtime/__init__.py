"""Keeps the stored program, obeys commands such as `run` and `list`, and prints and reads."""
