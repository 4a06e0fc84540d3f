"""Counts the ways to place queens on boards of 5, 6 and 7 rows in turn, by backtracking."""


def is_safe(columns, row, column):
    for above in range(row):
        if columns[above] == column or abs(columns[above] - column) == row - above:
            return False
    return True


def solutions(columns, n, row):
    if row == n:
        return 1
    count = 0
    for column in range(n):
        if is_safe(columns, row, column):
            columns[row] = column
            count += solutions(columns, n, row + 1)
    return count


def main(size):
    columns = [0] * 8
    total = 0
    for step in range(size):
        total = (total + solutions(columns, 5 + step % 3, 0)) % 10007
    return total
