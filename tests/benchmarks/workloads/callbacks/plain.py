"""Maps, filters and folds a list, each with a small function."""

from functools import reduce


def main(size):
    numbers = [i * 37 % 101 for i in range(200)]
    total = 0
    for step in range(size):
        scaled = list(map(lambda n: n * 3 + step, numbers))  # noqa: C417
        even = list(filter(lambda n: n % 2 == 0, scaled))
        total = reduce(lambda so_far, n: (so_far + n) % 10007, even, total)
    return total
