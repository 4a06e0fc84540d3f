"""Tells when two printed messages contradict each other, so that only one can be meant."""

import re

_PAIRS = (
    "pass/fail passed/failed even/odd yes/no true/false win/lose wins/loses won/lost right/wrong "
    "correct/wrong correct/incorrect valid/invalid positive/negative high/low higher/lower "
    "big/small bigger/smaller granted/denied adult/minor adult/child heads/tails"
)
_OPPOSITES = [set(pair.split("/")) for pair in _PAIRS.split()]


def are_opposites(first: str, second: str) -> bool:
    """They differ only in a `not`, or in one pair of words such as `even` and `odd`."""
    one, other = (set(re.findall(r"\w+", each.lower())) for each in (first, second))
    return (one ^ other == {"not"} and bool(one & other)) or one ^ other in _OPPOSITES
