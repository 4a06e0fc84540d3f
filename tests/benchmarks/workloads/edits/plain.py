"""Adds up the edit distances between strands of DNA, each against the one before."""


def distance(a, b):
    table = [[0] * (len(b) + 1) for _ in range(len(a) + 1)]
    for i in range(len(a) + 1):
        table[i][0] = i
    for j in range(len(b) + 1):
        table[0][j] = j
    for i in range(1, len(a) + 1):
        for j in range(1, len(b) + 1):
            if a[i - 1] == b[j - 1]:
                table[i][j] = table[i - 1][j - 1]
            else:
                table[i][j] = 1 + min(table[i - 1][j - 1], table[i - 1][j], table[i][j - 1])
    return table[len(a)][len(b)]


def main(size):
    total, value, before = 0, 1, ""
    for step in range(size):
        strand = ""
        for _ in range(50 + step % 20):
            value = value * 171 % 30269
            strand += "acgt"[value % 4]
        total = (total + distance(before, strand)) % 10007
        before = strand
    return total
