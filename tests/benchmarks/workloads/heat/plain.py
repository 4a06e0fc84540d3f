"""Heat spreads across a plate from its top edge. The answer is the sum of the temperatures."""

N = 40


def main(size):
    plate = [[100.0 if row == 0 else 0.0] * N for row in range(N)]
    later = [row[:] for row in plate]
    for _ in range(size):
        for i in range(1, N - 1):
            for j in range(1, N - 1):
                around = plate[i - 1][j] + plate[i + 1][j] + plate[i][j - 1] + plate[i][j + 1]
                later[i][j] = plate[i][j] + 0.1 * (around - 4.0 * plate[i][j])
        plate, later = later, plate
    return sum(map(sum, plate))
