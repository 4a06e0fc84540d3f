def main(size):
    items = [0] * size
    value = 1
    for i in range(size):
        value = value * 171 % 30269
        items[i] = value
    for i in range(1, size):
        item = items[i]
        j = i
        while j > 0 and items[j - 1] > item:
            items[j] = items[j - 1]
            j -= 1
        items[j] = item
    digest = 0
    for i in range(size):
        digest = (digest * 31 + items[i]) % 1000003
    return digest
