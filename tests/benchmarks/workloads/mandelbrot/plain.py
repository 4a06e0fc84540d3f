def escape_time(a, b):
    x = y = 0.0
    steps = 0
    while steps < 50 and x * x + y * y <= 4.0:
        new_x = x * x - y * y + a
        y = 2.0 * x * y + b
        x = new_x
        steps += 1
    return steps


def main(size):
    total = 0
    for row in range(size):
        for column in range(size):
            total += escape_time(3.0 * column / size - 2.1, 2.4 * row / size - 1.19)
    return total
