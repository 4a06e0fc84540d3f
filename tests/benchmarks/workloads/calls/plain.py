def fib(n):
    if n < 2:
        return n
    return fib(n - 1) + fib(n - 2)


def main(size):
    total = 0
    for _ in range(size):
        total = (total + fib(18)) % 10007
    return total
