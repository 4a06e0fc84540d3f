def main(size):
    crossed = [0] * size
    count = 0
    for n in range(2, size):
        if crossed[n] == 0:
            count += 1
            for multiple in range(n + n, size, n):
                crossed[multiple] = 1
    return count
