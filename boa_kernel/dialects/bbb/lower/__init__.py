"""Translates BBB to IR, in which jumps, `for` loops and `gosub`s all run."""
