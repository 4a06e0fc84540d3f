"""The Jupyter kernel: a thin layer over `Session`."""
