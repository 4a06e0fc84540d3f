"""Adds up a wave's heights, each rounded down."""

from math import cos, floor


def main(size):
    total = 0
    for i in range(size):
        total += floor(100 * cos(i * 0.01))
    return total
