"""Fills binary search trees, and adds up the depths of their nodes."""


class Node:
    def __init__(self, key):
        self.key = key
        self.left = None
        self.right = None

    def insert(self, key):
        if key < self.key:
            if self.left is None:
                self.left = Node(key)
            else:
                self.left.insert(key)
        elif self.right is None:
            self.right = Node(key)
        else:
            self.right.insert(key)

    def depths(self, depth):
        total = depth
        if self.left is not None:
            total += self.left.depths(depth + 1)
        if self.right is not None:
            total += self.right.depths(depth + 1)
        return total


def main(size):
    total = 0
    key = 1
    for _ in range(size):
        root = Node(15000)
        for _ in range(100):
            key = key * 171 % 30269
            root.insert(key)
        total += root.depths(0)
    return total
