"""Warnings about legal code that is almost surely wrong, written once for several dialects.

A dialect describes its checked code as an `outline`. A `Survey` indexes that, and each rule is a
function from a survey to warnings. `finder` runs the rules, with any that the dialect adds.
"""
