"""Splits a text of a thousand made-up words and counts them in a hash map, again and again."""

SYLLABLES = ["ba", "ke", "di", "mo", "lu", "ran", "test", "o"]


def main(size):
    text, value = "", 1
    for _ in range(1000):
        value = value * 171 % 30269
        for _ in range(1 + value % 3):
            value = value * 171 % 30269
            text += SYLLABLES[value % 8]
        text += " "
    total = 0
    for step in range(size):
        words = text.split()
        counts = {}
        for word in words:
            counts[word] = counts.get(word, 0) + 1
        total = (total + len(counts) + counts[words[step % 1000]]) % 10007
    return total
