"""Counts the paths across a grid, with a function that calls itself through a variable."""


def main(size):
    def paths(across, down):
        if across == 0 or down == 0:
            return 1
        return paths(across - 1, down) + paths(across, down - 1)

    total = 0
    for _ in range(size):
        total = (total + paths(7, 7)) % 10007
    return total
