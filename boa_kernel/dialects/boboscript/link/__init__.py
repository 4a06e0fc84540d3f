"""Joins compiled modules: object files, the order of initialisation, and what a session keeps."""
