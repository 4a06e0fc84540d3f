#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    int key;
    struct Node *left, *right;
} Node;

static Node *inserted(Node *node, int key) {
    if (!node) {
        node = malloc(sizeof *node);
        *node = (Node){key, NULL, NULL};
    } else if (key < node->key) {
        node->left = inserted(node->left, key);
    } else if (key > node->key) {
        node->right = inserted(node->right, key);
    }
    return node;
}

static int depth_of(const Node *node, int key) {
    for (int depth = 1; node; depth++) {
        if (key == node->key) return depth;
        node = key < node->key ? node->left : node->right;
    }
    return 0;
}

int main(void) {
    int size, total = 0, value = 1;
    Node *root = NULL;
    if (scanf("%d", &size) != 1) return 1;
    for (int step = 0; step < size; step++) {
        for (int i = 0; i < 50; i++) {
            value = value * 171 % 30269;
            root = inserted(root, value % 20011);
        }
        for (int i = 0; i < 450; i++) {
            value = value * 171 % 30269;
            total = (total + depth_of(root, value % 20011)) % 10007;
        }
    }
    printf("%d\n", total);
}
