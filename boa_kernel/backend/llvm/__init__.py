"""Compiles busy typed IR to machine code, which works on the same objects as generated Python."""
