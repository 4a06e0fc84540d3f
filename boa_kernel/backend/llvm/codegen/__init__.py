"""Writes a group of functions as LLVM text: a rule for each node, in a file for each family."""
