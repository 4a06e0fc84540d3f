#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    int key;
    struct Node *left, *right;
} Node;

static Node *new_node(int key) {
    Node *node = malloc(sizeof *node);
    *node = (Node){key, NULL, NULL};
    return node;
}

static void insert(Node *node, int key) {
    if (key < node->key) {
        if (node->left) insert(node->left, key);
        else node->left = new_node(key);
    } else if (node->right) {
        insert(node->right, key);
    } else {
        node->right = new_node(key);
    }
}

static int depths(const Node *node, int depth) {
    int total = depth;
    if (node->left) total += depths(node->left, depth + 1);
    if (node->right) total += depths(node->right, depth + 1);
    return total;
}

static void free_tree(Node *node) {
    if (!node) return;
    free_tree(node->left);
    free_tree(node->right);
    free(node);
}

int main(void) {
    int size, total = 0, key = 1;
    if (scanf("%d", &size) != 1) return 1;
    for (int i = 0; i < size; i++) {
        Node *root = new_node(15000);
        for (int j = 0; j < 100; j++) {
            key = key * 171 % 30269;
            insert(root, key);
        }
        total += depths(root, 0);
        free_tree(root);
    }
    printf("%d\n", total);
}
