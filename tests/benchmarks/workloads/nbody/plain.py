"""A star and four planets. The answer says where they end up."""

from math import sqrt


def main(size):
    x, y, z = [0.0, 3.0, 0.0, -8.0, 0.0], [0.0, 0.0, 5.0, 0.0, -12.0], [0.0, 0.1, -0.2, 0.3, 0.4]
    u, v, w = [0.0, 0.0, -0.45, 0.0, 0.29], [0.0, 0.58, 0.0, -0.35, 0.0], [0.0] * 5
    mass = [1.0, 0.001, 0.002, 0.003, 0.001]
    for _ in range(size):
        for i in range(5):
            for j in range(i + 1, 5):
                dx = x[j] - x[i]
                dy = y[j] - y[i]
                dz = z[j] - z[i]
                square = dx * dx + dy * dy + dz * dz
                pull = 0.01 / (square * sqrt(square))
                on_i = pull * mass[j]
                on_j = pull * mass[i]
                u[i] += dx * on_i
                v[i] += dy * on_i
                w[i] += dz * on_i
                u[j] -= dx * on_j
                v[j] -= dy * on_j
                w[j] -= dz * on_j
        for i in range(5):
            x[i] += 0.01 * u[i]
            y[i] += 0.01 * v[i]
            z[i] += 0.01 * w[i]
    total = 0.0
    for i in range(5):
        total += abs(x[i]) + abs(y[i]) + abs(z[i])
    return total
