"""The back end that turns IR into Python code objects."""
