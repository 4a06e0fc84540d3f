"""Grows one large search tree, and adds up the depths of the keys that it finds there."""


class Node:
    def __init__(self, key):
        self.key = key
        self.left = None
        self.right = None


def inserted(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = inserted(node.left, key)
    elif key > node.key:
        node.right = inserted(node.right, key)
    return node


def depth_of(node, key):
    depth = 1
    while node is not None:
        if key == node.key:
            return depth
        node = node.left if key < node.key else node.right
        depth += 1
    return 0


def main(size):
    root, total, value = None, 0, 1
    for _ in range(size):
        for _ in range(50):
            value = value * 171 % 30269
            root = inserted(root, value % 20011)
        for _ in range(450):
            value = value * 171 % 30269
            total = (total + depth_of(root, value % 20011)) % 10007
    return total
