def main(size):
    total = 0
    for i in range(size):
        for j in range(1000):
            if total > 5000:  # noqa: SIM108 - as the other languages have it
                total = total // 2 + j
            else:
                total = (total * 3 + i + j) % 10007
    return total
