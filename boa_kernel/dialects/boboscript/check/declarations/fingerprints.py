"""Gives each type the fingerprint that identifies it, in this session and in object files.

    class A { B b; };   =>   a digest of the interface texts of A, of B, and of all that B mentions

A type that is defined again unchanged gets the same fingerprint, and so keeps its objects. It
assumes that the members of every type that can be reached are known.
"""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from itertools import compress

from boa_kernel.dialects.boboscript.check.types import DefinedType, innermost, reachable

_AS_FLAGS = bytes.maketrans(b"01", b"\0\1")


def identify_top_level(types: Sequence[DefinedType]) -> None:
    """A fingerprint is a digest of the set of interface texts that a type reaches.

    How those types are connected must not count. If A and B mention each other and only A is run
    again, the new A mentions the old B, which mentions the old A. It is still the same class.
    """
    found = reachable(list(types))
    numbers = {id(each): number for number, each in enumerate(found)}
    edges = [[numbers[id(other)] for other in _mentioned(each)] for each in found]
    own = [_digest(each.interface_text.encode()) for each in found]
    digests = sorted(set(own))
    positions = {digest: position for position, digest in enumerate(digests)}
    # Each set is held as the bits of an integer, which makes a union fast.
    reached = [0] * len(found)
    for group in _components(edges):
        bits = 0
        for number in group:
            bits |= 1 << positions[own[number]]
            for other in edges[number]:
                bits |= reached[other]
        for number in group:
            reached[number] = bits
        if new := [found[number] for number in group if not found[number].fingerprint]:
            flags = f"{bits:b}".encode()[::-1].translate(_AS_FLAGS)
            fingerprint = _digest(b"".join(compress(digests, flags))).hex()
            for each in new:
                each.fingerprint = fingerprint


def identify_inner(defined: DefinedType) -> None:
    """Apart from itself, a type inside a block can mention only types that have been identified."""
    others = [each.fingerprint for each in _mentioned(defined) if each is not defined]
    text = "\n".join([defined.interface_text, defined.inner_location, *others])
    defined.fingerprint = _digest(text.encode()).hex()


def _mentioned(defined: DefinedType) -> list[DefinedType]:
    return [each for each in map(innermost, defined.mentions()) if isinstance(each, DefinedType)]


def _digest(data: bytes) -> bytes:
    return blake2b(data, digest_size=12).digest()


def _components(edges: list[list[int]]) -> Iterator[list[int]]:
    """The strongly connected components, each after those that it leads to."""
    entered: dict[int, int] = {}
    closed: set[int] = set()
    unclosed: list[int] = []
    starts: list[int] = []
    """Where in `unclosed` each possible component begins."""
    pending = [(node, False) for node in range(len(edges))]
    while pending:
        node, is_leaving = pending.pop()
        if is_leaving:
            if starts[-1] == entered[node]:
                group = unclosed[starts.pop() :]
                del unclosed[entered[node] :]
                closed.update(group)
                yield group
        elif node not in entered:
            entered[node] = len(unclosed)
            starts.append(len(unclosed))
            unclosed.append(node)
            pending += [(node, True), *((other, False) for other in edges[node])]
        elif node not in closed:
            while starts[-1] > entered[node]:
                starts.pop()
