def main(size):
    total = 0
    for i in range(size):
        row = ""
        for j in range(200):
            row += str(i + j) + ","
        total = (total + len(row)) % 10007
    return row + str(total)
