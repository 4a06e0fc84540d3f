"""Multiplies one square matrix by another again and again, modulo 31."""

N = 30


def product(a, b):
    c = [[0] * N for _ in range(N)]
    for i in range(N):
        for j in range(N):
            total = 0
            for k in range(N):
                total += a[i][k] * b[k][j]
            c[i][j] = total % 31
    return c


def main(size):
    a = [[int(i == j) for j in range(N)] for i in range(N)]
    b = [[0] * N for _ in range(N)]
    value = 1
    for i in range(N):
        for j in range(N):
            value = value * 171 % 30269
            b[i][j] = value % 31
    for _ in range(size):
        a = product(a, b)
    digest = 0
    for row in a:
        for item in row:
            digest = (digest * 3 + item) % 10007
    return digest
